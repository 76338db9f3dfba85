"""Fits the weights of clues to the choices of a corpus: a conditional logit model."""

from array import array
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from math import exp
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Situation = TypeVar("Situation", bound=Hashable)
Indices = NDArray[np.int64]

ROUNDS = 20
RATE = 0.4
MAX_OPTIONS = 12
SMALLEST = 0.13


class Choices(Generic[Situation]):
    """A log of choices. The situation of each decides its options and their prior chances."""

    def __init__(self, shrinkage: float) -> None:
        self._shrinkage = shrinkage
        self._situations: dict[Situation, int] = {}
        self._clues: dict[str, int] = {}
        self._options: dict[str, int] = {}
        self._situation, self._chosen = array("i"), array("i")
        self._clue, self._clue_counts = array("i"), array("i")

    def add(self, situation: Situation, clues: Sequence[str], option: str) -> None:
        known = self._clues
        self._situation.append(self._situations.setdefault(situation, len(self._situations)))
        self._chosen.append(self._options.setdefault(option, len(self._options)))
        self._clue.extend([known.setdefault(clue, len(known)) for clue in clues])
        self._clue_counts.append(len(clues))

    def fit(
        self, prior: Callable[[Situation], Mapping[str, float]]
    ) -> Iterator[tuple[str, dict[str, float]]]:
        """For each clue, the factors by which it changes the odds of options, unless slightly."""
        choice, option, chance = self._cells(prior)
        chosen, width = np.array(self._chosen), len(self._options)
        won = (option == chosen[choice]).astype(np.float32)
        clue, counts = np.array(self._clue, np.int64), np.array(self._clue_counts)
        pairs = np.unique(clue * width + np.repeat(chosen, counts))

        # An entry joins a cell, which is one option of one choice, to the weight of one clue.
        cell = np.repeat(np.arange(len(choice)), counts[choice])
        codes = (
            clue[_ranges((np.cumsum(counts) - counts)[choice], counts[choice])] * width
            + option[cell]
        )
        pair = np.minimum(np.searchsorted(pairs, codes), len(pairs) - 1)
        seen = pairs[pair] == codes
        cell, pair = cell[seen], pair[seen]

        weights, squares = np.zeros(len(pairs)), np.full(len(pairs), 0.05)
        for _ in range(ROUNDS):
            odds = chance * np.exp(np.bincount(cell, weights[pair], len(choice)))
            surprise = won - odds / np.bincount(choice, odds)[choice]
            gradient = np.bincount(pair, surprise[cell], len(pairs)) - self._shrinkage * weights
            squares += gradient**2
            weights += RATE * gradient / np.sqrt(squares)

        clues, options, rows = list(self._clues), list(self._options), dict[str, dict[str, float]]()
        kept = np.flatnonzero(np.abs(weights) >= SMALLEST)
        for code, weight in zip(pairs[kept].tolist(), weights[kept].tolist(), strict=True):
            rows.setdefault(clues[code // width], {})[options[code % width]] = round(
                exp(round(weight, 1)), 2
            )
        yield from rows.items()

    def _cells(
        self, prior: Callable[[Situation], Mapping[str, float]]
    ) -> tuple[Indices, Indices, NDArray[np.float64]]:
        """The choice, option and prior chance of each cell, for choices that can teach anything."""
        sizes, options, chances = [], [], []
        for each in self._situations:
            likely = sorted(prior(each).items(), key=lambda item: -item[1])[:MAX_OPTIONS]
            likely = [(o, p) for o, p in likely if o in self._options and p > likely[0][1] / 500]
            sizes.append(len(likely) if len(likely) > 1 else 0)
            options += [self._options[option] for option, _ in likely[: sizes[-1]]]
            chances += [chance for _, chance in likely[: sizes[-1]]]
        size, situation = np.array(sizes), np.array(self._situation)
        choice = np.repeat(np.arange(len(situation)), size[situation])
        place = _ranges((np.cumsum(size) - size)[situation], size[situation])
        option = np.array(options, np.int64)[place]
        offered = np.bincount(choice, option == np.array(self._chosen)[choice])[choice] > 0
        return choice[offered], option[offered], np.array(chances)[place][offered]


def _ranges(starts: Indices, sizes: Indices) -> Indices:
    """All of range(start, start + size), one after another."""
    ranges: Indices = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    return ranges + np.arange(len(ranges))
