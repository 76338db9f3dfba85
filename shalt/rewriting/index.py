"""Which rules could match: flags for the kinds of node that patterns require.

A flag stands for a category with a test of one property. So a rule that sets a property knows,
when it is compiled, which flags that can raise, and need not look at the rest of the node.
"""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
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
NOTHING = Values(frozenset())
Kind = Mapping[str, Values]
Accepts = Callable[[Tree], bool]
Flags = tuple[int, ...]


class Either(NamedTuple):
    """A rule requires all that one of the alternatives does."""

    alternatives: Sequence[Sequence["Kind | Either"]]


class Needs(NamedTuple):
    """The flags without which a rule cannot match, and the choices of which it needs one each."""

    flags: Flags = ()
    choices: Sequence[Sequence["Needs"]] = ()

    def are_met(self, flags: Sequence[int]) -> bool:
        return all(flags[flag] for flag in self.flags) and all(
            any(each.are_met(flags) for each in choice) for choice in self.choices
        )

    def tests(self) -> list[str]:
        """As `are_met`, in Python expressions over the variable `flags`."""
        return [f"flags[{flag:d}]" for flag in self.flags] + [
            f"({' or '.join([' and '.join(each.tests()) for each in choice])})"
            for choice in self.choices
        ]


def by_selectivity(kind: Kind) -> list[str]:
    """The tested properties: first those that must be present, the word before all others."""
    names = (name for name in kind if name != CATEGORY)
    return sorted(names, key=lambda name: _commonness(name, kind[name]))


def _commonness(name: str, values: Values) -> tuple[bool, bool, int]:
    return name == CATEGORY or values.admits(None), name != "LEX", len(values.words)


def acceptor(kind: Kind) -> Accepts:
    return lambda tree: all(
        values.admits(tree.category if name == CATEGORY else tree.properties.get(name))
        for name, values in kind.items()
    )


class Index:
    """Rules register what they need. It then tells which flags a node, or a change, raises."""

    def __init__(self) -> None:
        self._flags: dict[tuple[Values, str, Values], int] = {}
        self._tests: dict[str, list[tuple[int, Values, Values]]] = {}
        self.raised_by_words = functools.cache(self._raised_by_words)
        self.raised_by_new = functools.cache(self._raised_by_new)

    def __len__(self) -> int:
        return len(self._flags)

    def needs(self, required: Sequence[Kind | Either]) -> Needs:
        """The rarest flags come first."""
        tests = [
            (kind.get(CATEGORY, ANYTHING), name, kind[name])
            for kind in required
            if not isinstance(kind, Either)
            for name in by_selectivity(kind) or [CATEGORY]
        ]
        tests.sort(key=lambda test: _commonness(*test[1:]))
        for categories, name, values in tests:
            if (categories, name, values) not in self._flags:
                flag = self._flags[categories, name, values] = len(self._flags)
                self._tests.setdefault(name, []).append((flag, categories, values))
        return Needs(
            tuple(dict.fromkeys(self._flags[test] for test in tests)),
            [
                [*map(self.needs, each.alternatives)]
                for each in required
                if isinstance(each, Either)
            ],
        )

    def raised_by(self, categories: Values, name: str, word: str | None) -> Flags:
        """When a property takes this word, on a node of one of these categories."""
        table, other = self.raised_by_words(categories, name)
        return table.get(word, other)

    def _raised_by_words(
        self, categories: Values, name: str
    ) -> tuple[dict[str | None, Flags], Flags]:
        """As `raised_by`, for each word that is tested for, and for any other."""
        tests = [
            (flag, values)
            for flag, tested, values in self._tests.get(name, ())
            if tested.intersection(categories) != NOTHING
        ]
        other = frozenset(flag for flag, values in tests if not values.among)
        table: dict[str | None, frozenset[int]] = {}
        for flag, values in tests:
            for word in values.words:
                table[word] = table.get(word, other) ^ {flag}
        return {word: tuple(sorted(flags)) for word, flags in table.items()}, tuple(sorted(other))

    def _raised_by_new(self, category: str) -> Flags:
        """By a node with no properties."""
        return tuple(
            flag
            for (categories, name, values), flag in self._flags.items()
            if categories.admits(category) and (name == CATEGORY or values.admits(None))
        )

    def classifier(self) -> Callable[[Tree], int]:
        """Gives the flags that a node raises, as the bits of a number."""
        every = (1 << len(self)) - 1
        tests: dict[str, list[tuple[Values, int]]] = {CATEGORY: []}
        for (categories, name, values), flag in self._flags.items():
            for tested, wanted in {CATEGORY: categories, name: values}.items():
                tests.setdefault(tested, []).append((wanted, 1 << flag))
        tables = {name: _table(tested, every) for name, tested in tests.items()}
        by_category, other_category = tables.pop(CATEGORY)

        testing = {name: sum(bit for _, bit in each) for name, each in tests.items()}
        marks = {name: 1 << number for number, name in enumerate(tables)}

        @functools.lru_cache(maxsize=256)
        def plan(category: str) -> tuple[int, dict[str, tuple[dict[str | None, int], int, int]]]:
            """The kinds that a category leaves open, and the look-ups that decide among them."""
            kinds = by_category.get(category, other_category)
            return kinds, {n: (*tables[n], marks[n]) for n in tables if testing[n] & kinds}

        @functools.lru_cache(maxsize=4096)
        def lacking_all_but(present: int) -> int:
            kinds = every
            for mark, allowed in if_absent:
                if not present & mark:
                    kinds &= allowed
            return kinds

        if_absent = [(marks[n], table.get(None, other)) for n, (table, other) in tables.items()]

        def classify(tree: Tree) -> int:
            (kinds, lookups), present = plan(tree.category), 0
            for name, word in tree.properties.items():
                if name in lookups:
                    table, other, mark = lookups[name]
                    kinds &= table.get(word, other)
                    present |= mark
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
