"""The fitted weights of clues: how far each context speaks for or against each option."""

from collections.abc import Iterable, Sequence
from math import exp
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from shalt.runtime.keyed import Keyed, write_columns

if TYPE_CHECKING:
    from shalt.runtime.keyed import Column

STEP = 0.08
"""Weights are multiples of this."""
_LEVELS, _MOST_ENTRIES = 128, 31
_WEIGHTS = [STEP * (level - _LEVELS // 2) for level in range(_LEVELS)]
_FACTORS = [exp(weight) for weight in _WEIGHTS]


class Fitted(NamedTuple):
    """For each weight: the hash of its clue, and the place of its option among the names."""

    clues: "Column"
    options: "Column"
    weights: "Column"
    names: Sequence[str]


def write_clues(path: Path, parts: Sequence[Fitted]) -> None:
    import numpy as np

    offsets = np.cumsum([0, *(len(part.names) for part in parts)])
    clues, weights = (
        np.concatenate(each) for each in zip(*((p.clues, p.weights) for p in parts), strict=True)
    )
    options = np.concatenate([part.options + at for part, at in zip(parts, offsets, strict=False)])
    # The commonest options get the smallest numbers, which compress best.
    uses = np.bincount(options, minlength=1)
    common = np.argsort(-uses, kind="stable")
    names = [name for part in parts for name in part.names]
    order = np.lexsort((-np.abs(weights), clues))
    hashes, starts, sizes = np.unique(clues[order], return_index=True, return_counts=True)
    order = order[np.arange(len(order)) - np.repeat(starts, sizes) < _MOST_ENTRIES]
    levels = np.clip(np.rint(weights[order] / STEP) + _LEVELS // 2, 0, _LEVELS - 1)
    columns = np.minimum(sizes, _MOST_ENTRIES), np.argsort(common)[options[order]], levels
    write_columns(path, hashes, columns, [names[at] for at in common[: np.count_nonzero(uses)]])


class Clues:
    """Threads and processes may share one."""

    def __init__(self, path: Path) -> None:
        keyed = Keyed(path, _arranged)
        self._stretches, self._entries, self._options = keyed.found, keyed.further, keyed.notes

    def scale(self, odds: dict[str, float], keys: Iterable[str]) -> None:
        """Multiplies each option's odds by the factors that these clues have for it."""
        options, entries = self._options, self._entries
        for stretch in self._stretches(keys):
            start = stretch >> 5
            for entry in entries[start : start + (stretch & 31)]:
                if (option := options[entry >> 7]) in odds:
                    odds[option] *= _FACTORS[entry & 127]

    def weight(self, keys: Iterable[str]) -> float:
        """The sum over clues that have but one option."""
        return sum([_WEIGHTS[self._entries[each >> 5] & 127] for each in self._stretches(keys)])


def _arranged(sizes: "Column", options: "Column", levels: "Column") -> "tuple[Column, Column]":
    return (sizes.cumsum() - sizes) << 5 | sizes, options << 7 | levels
