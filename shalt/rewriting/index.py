"""Which rules could match: one bit for each kind of node that some pattern requires."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from shalt.rewriting.syntax import CATEGORY
from shalt.structures.tree import Tree


class Values(NamedTuple):
    """The values that a property may have: these words, or all but these. None is NIL."""

    words: frozenset[str | None]
    among: bool = True

    def admits(self, word: str | None) -> bool:
        return (word in self.words) == self.among

    def complement(self) -> "Values":
        return Values(self.words, not self.among)

    def intersection(self, other: "Values") -> "Values":
        if self.among:
            return Values(frozenset(filter(other.admits, self.words)))
        return other.intersection(self) if other.among else Values(self.words | other.words, False)

    def union(self, other: "Values") -> "Values":
        return self.complement().intersection(other.complement()).complement()


ANYTHING = Values(frozenset(), among=False)
Kind = Mapping[str, Values]
Accepts = Callable[[Tree], bool]


def by_selectivity(kind: Kind) -> list[str]:
    """The tested properties: first those that must be present, the word before all others."""
    return sorted(
        (name for name in kind if name != CATEGORY),
        key=lambda name: (kind[name].admits(None), name != "LEX", len(kind[name].words)),
    )


def acceptor(kind: Kind) -> Accepts:
    return lambda tree: all(
        values.admits(tree.category if name == CATEGORY else tree.properties.get(name))
        for name, values in kind.items()
    )


class Index:
    """Rules register their kinds as they compile; `classifier` then tells a node's kinds."""

    def __init__(self) -> None:
        self._bits: dict[frozenset[tuple[str, Values]], int] = {}

    def bit(self, kind: Kind) -> int:
        return self._bits.setdefault(frozenset(kind.items()), 1 << len(self._bits))

    def classifier(self) -> Callable[[Tree], int]:
        every = (1 << len(self._bits)) - 1
        tests: dict[str, list[tuple[Values, int]]] = {CATEGORY: []}
        for kind, bit in self._bits.items():
            for name, values in kind:
                tests.setdefault(name, []).append((values, bit))
        tables = {name: _table(tested, every) for name, tested in tests.items()}
        by_category, other_category = tables.pop(CATEGORY)

        tested = {name: sum(bit for _, bit in each) for name, each in tests.items()}
        flags = {name: 1 << number for number, name in enumerate(tables)}

        @functools.lru_cache(maxsize=256)
        def plan(category: str) -> tuple[int, dict[str, tuple[dict[str | None, int], int, int]]]:
            """The kinds that a category leaves open, and the look-ups that decide among them."""
            kinds = by_category.get(category, other_category)
            return kinds, {n: (*tables[n], flags[n]) for n in tables if tested[n] & kinds}

        @functools.lru_cache(maxsize=4096)
        def lacking_all_but(present: int) -> int:
            kinds = every
            for flag, allowed in if_absent:
                if not present & flag:
                    kinds &= allowed
            return kinds

        if_absent = [(flags[n], table.get(None, other)) for n, (table, other) in tables.items()]

        def classify(tree: Tree) -> int:
            (kinds, lookups), present = plan(tree.category), 0
            for name, word in tree.properties.items():
                if name in lookups:
                    table, other, flag = lookups[name]
                    kinds &= table.get(word, other)
                    present |= flag
            return kinds & lacking_all_but(present)

        return classify


def _table(tests: Iterable[tuple[Values, int]], every: int) -> tuple[dict[str | None, int], int]:
    """The kinds that each word of one property allows, and those that any other word allows."""
    exceptions: dict[str | None, int] = {}
    other = every
    for values, bit in tests:
        if values.among:
            other ^= bit
        for word in values.words:
            exceptions[word] = exceptions.get(word, 0) | bit
    return {word: other ^ bits for word, bits in exceptions.items()}, other
