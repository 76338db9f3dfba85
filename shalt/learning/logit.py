"""The one trainer: a conditional logit model, fitted by AdaGrad a batch at a time."""

from array import array
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shalt.cases.clues import Fitted
from shalt.runtime.keyed import hash_of

Array = NDArray[Any]

ROUNDS = 4
RATE = 0.22
BATCH = 15_000
MAX_OPTIONS = 12


class Batch(NamedTuple):
    """A cell is one option of one choice. An entry joins a cell to a weight."""

    choice: Array
    prior: Array
    won: Array
    """Each by cell."""
    cell: Array
    weight: Array
    value: Array | float = 1.0
    """Each by entry."""

    def chances(self, weights: Array) -> Array:
        scores = np.bincount(self.cell, weights[self.weight] * self.value, len(self.choice))
        odds: Array = self.prior * np.exp(scores.clip(-30, 30))
        return odds / np.bincount(self.choice, odds)[self.choice]


def fit(batches: Sequence[Batch], size: int, shrinkage: float, rounds: int = ROUNDS) -> Array:
    weights, squares = np.zeros(size), np.full(size, 0.1)
    # Each batch that has a weight shrinks it by its share.
    used = [np.flatnonzero(np.bincount(each.weight, minlength=size)) for each in batches]
    shares = shrinkage / np.bincount(np.concatenate([np.arange(0), *used]), minlength=size).clip(1)
    for _ in range(rounds):
        for batch, own in zip(batches, used, strict=True):
            surprise = (batch.won - batch.chances(weights))[batch.cell] * batch.value
            gradient = np.bincount(batch.weight, surprise, size)[own] - shares[own] * weights[own]
            squares[own] += gradient**2
            weights[own] += RATE * gradient / np.sqrt(squares[own])
    return weights


class Choices:
    """A log of choices. The situation of each decides its options and their prior chances."""

    def __init__(self) -> None:
        self._situations: dict[Hashable, int] = {}
        self._options: dict[str, int] = {}
        self._situation, self._chosen = array("i"), array("i")
        self._clues, self._clue_counts = array("I"), array("i")

    def add(self, situation: Hashable, clues: Sequence[str], option: str) -> None:
        self._situation.append(self._situations.setdefault(situation, len(self._situations)))
        self._chosen.append(self._options.setdefault(option, len(self._options)))
        self._clues.extend(map(hash_of, clues))
        self._clue_counts.append(len(clues))

    def fit(
        self, prior: Callable[[Any], Mapping[str, float]], shrinkage: float, smallest: float
    ) -> Fitted:
        """A clue gets a weight for each option that it was seen with, unless it was seen once."""
        options, chances = self._offered(prior)
        situation, chosen = np.array(self._situation, int), np.array(self._chosen, int)
        counts, width = np.array(self._clue_counts, int), len(self._options) + 1
        teaches = (options[situation] == chosen[:, None]).any(1) & (options[situation, 1] >= 0)
        clues = np.array(self._clues, np.uint32)[np.repeat(teaches, counts)]
        situation, chosen, counts = situation[teaches], chosen[teaches], counts[teaches]
        hashes, clue, seen = np.unique(clues, return_inverse=True, return_counts=True)
        pairs = np.unique((clue * width + np.repeat(chosen, counts))[seen[clue] > 1])
        pair_clue, pair_option = np.divmod(pairs, width)
        sizes = np.bincount(pair_clue, minlength=len(hashes))
        firsts, starts = np.cumsum(sizes) - sizes, np.append(0, np.cumsum(counts))

        def batches() -> Iterator[Batch]:
            step = min(BATCH, len(chosen) // 20 + 1)
            for at in range(0, len(chosen), step):
                part = slice(at, min(at + step, len(chosen)))
                choice, place = np.nonzero(options[situation[part]] >= 0)
                option = options[situation[part][choice], place]
                own = clue[starts[part.start] : starts[part.stop]]
                pair = _ranges(firsts[own], sizes[own])
                whose = np.repeat(np.repeat(np.arange(len(counts[part])), counts[part]), sizes[own])
                cells, wanted = choice * width + option, whose * width + pair_option[pair]
                cell = np.searchsorted(cells, wanted).clip(max=len(cells) - 1)
                found = cells[cell] == wanted
                entries = cell[found].astype(np.int32), pair[found].astype(np.int32)
                prior = chances[situation[part][choice], place]
                yield Batch(
                    choice.astype(np.int32), prior, option == chosen[part][choice], *entries
                )

        weights = fit(list(batches()), len(pairs), shrinkage)
        kept = np.abs(weights) >= smallest
        return Fitted(hashes[pair_clue[kept]], pair_option[kept], weights[kept], [*self._options])

    def _offered(self, prior: Callable[[Any], Mapping[str, float]]) -> tuple[Array, Array]:
        """For each situation, its likeliest options in order of number, and their chances."""
        options = np.full((len(self._situations), MAX_OPTIONS), -1, np.int32)
        chances = np.zeros(options.shape, np.float32)
        for number, situation in enumerate(self._situations):
            likely = sorted(prior(situation).items(), key=lambda item: -item[1])[:MAX_OPTIONS]
            known = sorted(
                (self._options[option], chance)
                for option, chance in likely
                if option in self._options and chance > likely[0][1] / 500
            )
            options[number, : len(known)] = [option for option, _ in known]
            chances[number, : len(known)] = [chance for _, chance in known]
        return options, chances


def _ranges(starts: Array, sizes: Array) -> Array:
    """All of range(start, start + size), one after another."""
    ranges: Array = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return ranges + np.arange(len(ranges))
