"""Learns which head wins where several are possible."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from shalt.analysis.attachments import possible_heads
from shalt.cases.clues import Fitted
from shalt.cases.distance import WON, Choice, Distance
from shalt.learning.logit import BATCH, Batch, fit
from shalt.runtime.keyed import hash_of
from shalt.structures.dependency import Node

ROUNDS = 8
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


def learn_weights(choices: Iterable[Choice], smallest: float = 0.0) -> tuple[Fitted, list[int]]:
    """The weight of each context, and the head that those weights pick in each choice."""
    hashed, sizes, winners = array("I"), list[int](), list[int]()
    for heads, winner in choices:
        for keys in heads:
            hashed.extend(map(hash_of, keys))
        sizes.append(len(heads))
        winners.append(winner)
    hashes, weight = np.unique(np.array(hashed, np.uint32), return_inverse=True)
    starts, width = np.cumsum([0, *sizes]), len(hashed) // (sum(sizes) or 1)
    batches, step = [], min(BATCH, len(sizes) // 20 + 1)
    for at in range(0, len(sizes), step):
        own, edges = sizes[at : at + step], starts[at : at + step + 1]
        won = np.zeros(sum(own))
        won[edges[:-1] - edges[0] + winners[at : at + step]] = 1
        cell = np.repeat(np.arange(len(won), dtype=np.int32), width)
        entries = cell, weight[edges[0] * width : edges[-1] * width].astype(np.int32)
        batches.append(Batch(np.repeat(np.arange(len(own)), own), np.ones(len(won)), won, *entries))
    weights = fit(batches, len(hashes), SHRINKAGE, ROUNDS)
    chances = [chance for batch in batches for chance in batch.chances(weights).tolist()]
    spans = (chances[start : start + size] for start, size in zip(starts, sizes, strict=False))
    kept = np.abs(weights) >= smallest
    fitted = Fitted(hashes[kept], np.zeros(kept.sum(), int), weights[kept], [WON])
    return fitted, [span.index(max(span)) for span in spans]
