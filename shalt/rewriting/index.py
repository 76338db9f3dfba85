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

        @functools.lru_cache(maxsize=2048)
        def plan(
            category: str, *names: str
        ) -> tuple[int, list[tuple[str, dict[str | None, int], int]]]:
            """The kinds that these property names leave open, and the look-ups that decide."""
            kinds = by_category.get(category, other_category)
            for name in tables.keys() - names:
                kinds &= tables[name][0].get(None, tables[name][1])
            deciding = (name for name in names if name in tables and tested[name] & kinds)
            return kinds, [(name, *tables[name]) for name in deciding]

        tested = {name: sum(bit for _, bit in each) for name, each in tests.items()}

        def classify(tree: Tree) -> int:
            properties = tree.properties
            kinds, lookups = plan(tree.category, *properties)
            for name, table, other in lookups:
                kinds &= table.get(properties[name], other)
            return kinds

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
