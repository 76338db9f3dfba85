"""Finds, among many rules, those whose every requirement is met, without looking at each rule."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence


class Sieve:
    """Each requirement of each rule is a bit. A rule's bits stand together, below a bit of its own.

    Adding one to a rule's bits carries into that last bit only if all of them are set.
    """

    def __init__(self, rules: Sequence[Collection[Hashable]]) -> None:
        self._bits: dict[Hashable, int] = defaultdict(int)
        self._ranks: dict[int, int] = {}
        self._ones = self._carries = place = 0
        for rank, requirements in enumerate(rules):
            self._ones |= 1 << place
            for requirement in requirements:
                self._bits[requirement] |= 1 << place
                place += 1
            self._carries |= 1 << place
            self._ranks[place] = rank
            place += 1

    def met_by(self, facts: Iterable[Hashable]) -> int:
        """The requirements that these facts meet. Such numbers combine by `|`."""
        met = 0
        for fact in facts:
            if fact in self._bits:
                met |= self._bits[fact]
        return met

    def passing(self, met: int) -> Iterator[int]:
        """The place of each rule that lacks nothing, in order."""
        passed = (met + self._ones) & self._carries
        while passed:
            lowest = passed & -passed
            yield self._ranks[lowest.bit_length() - 1]
            passed ^= lowest
