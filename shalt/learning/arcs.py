"""Learns which head wins where several are possible."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from shalt.analysis.attachments import possible_heads
from shalt.cases.counts import Counts
from shalt.cases.distance import LOST, WEIGHT, WON, Choice, Distance
from shalt.structures.dependency import Node

ROUNDS = 80
RATE = 0.25
SHRINKAGE = 1.2


def arc_choices(
    nodes: Sequence[Node], aligned: Mapping[Node, list[Node]], distance: Distance
) -> Iterator[tuple[Node, list[Node], Choice]]:
    """The ambiguous nodes whose translation hangs from that of just one possible head."""
    for root in (node for node in nodes if node.head is None):
        for node, heads in possible_heads(root).items():
            partners = aligned.get(node, ())
            above = {each.head for each in partners}.difference(partners)
            winners = [
                i for i, head in enumerate(heads) if not above.isdisjoint(aligned.get(head, ()))
            ]
            if len(above) == 1 and len(winners) == 1:
                yield node, heads, Choice(distance.contexts(node, heads), winners[0])


def learn_weights(choices: Sequence[Choice], smallest: float = 0.0) -> tuple[Counts, list[int]]:
    """Fits a conditional logit model. Returns its rows, and its pick in each choice."""
    names: dict[str, int] = {}
    keys = np.array(
        [[names.setdefault(key, len(names)) for key in head] for c in choices for head in c.heads],
        np.int32,
    )
    sizes = np.array([len(choice.heads) for choice in choices])
    starts = np.cumsum(sizes) - sizes
    won = np.zeros(len(keys))
    won[starts + [choice.winner for choice in choices]] = 1

    def per_context(values: np.ndarray) -> np.ndarray:
        return np.bincount(keys.ravel(), np.repeat(values, keys.shape[1]), len(names))

    weights, squares = np.zeros(len(names)), np.full(len(names), 1e-8)
    for _ in range(ROUNDS):
        odds = np.exp(weights[keys].sum(axis=1))
        chances = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
        gradient = per_context(won - chances) - SHRINKAGE * weights
        squares += gradient**2
        weights += RATE * gradient / np.sqrt(squares)

    record = zip(
        names,
        weights.tolist(),
        per_context(won).tolist(),
        per_context(1 - won).tolist(),
        strict=True,
    )
    rows: Counts = {
        name: {WEIGHT: round(weight, 2), WON: int(wins), LOST: int(losses)}
        for name, weight, wins, losses in record
        if abs(weight) >= smallest
    }
    picks = [
        int(odds[start : start + size].argmax()) for start, size in zip(starts, sizes, strict=True)
    ]
    return rows, picks
