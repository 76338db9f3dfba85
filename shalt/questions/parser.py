"""Parses a question with the productions, keeping every reading of its words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from shalt.questions import ks
from shalt.questions.networks import Networks

MAX_READINGS = 24


class ParseTree(NamedTuple):
    symbol: str
    daughters: tuple[ParseTree, ...] = ()
    constant: ks.Constant | None = None
    """What a word from the data stands for."""

    def __str__(self) -> str:
        inner = "".join(f" {daughter}" for daughter in self.daughters)
        return f"({self.symbol}{inner})" if inner else self.symbol


class Reading(NamedTuple):
    """A tree, the token after it, and how many of its tokens were taken for names."""

    tree: ParseTree
    end: int
    cost: int = 0


class Parser:
    """Top-down with a memo. `words` holds the word-class trees that start at each token."""

    def __init__(self, networks: Networks, words: Sequence[Sequence[Reading]]) -> None:
        self._networks, self._words = networks, words
        self._memo: dict[tuple[str, int], list[Reading]] = {}
        self.expected: dict[int, set[str]] = {}
        """The word classes that were sought at each token."""

    def parse(self, starts: Sequence[str]) -> list[ParseTree]:
        """The trees of the whole question, those that lean least on names first."""
        whole = [r for start in starts for r in self._read(start, 0) if r.end == len(self._words)]
        return [reading.tree for reading in sorted(whole, key=lambda reading: reading.cost)]

    def _read(self, symbol: str, at: int) -> list[Reading]:
        if (symbol, at) not in self._memo:
            by_end: dict[int, list[Reading]] = {}
            for reading in sorted(self._readings(symbol, at), key=lambda reading: reading.cost):
                by_end.setdefault(reading.end, []).append(reading)
            self._memo[symbol, at] = [r for same in by_end.values() for r in same[:MAX_READINGS]]
        return self._memo[symbol, at]

    def _readings(self, symbol: str, at: int) -> Iterator[Reading]:
        if symbol not in self._networks.productions:
            self.expected.setdefault(at, set()).add(symbol)
            words = self._words[at] if at < len(self._words) else ()
            yield from (word for word in words if word.tree.symbol == symbol)
            return
        for production in self._networks.productions[symbol]:
            partial = [Reading(ParseTree(symbol), at)]
            for part in production:
                partial = [
                    Reading(ParseTree(symbol, (*tree.daughters, r.tree)), r.end, cost + r.cost)
                    for tree, end, cost in partial
                    for r in self._read(part, end)
                    # A list ends in its last item: the empty tail would only repeat that tree.
                    if r.end > end or part != symbol
                ]
            yield from partial


def left_recursion(productions: Mapping[str, Sequence[Sequence[str]]]) -> str | None:
    """A symbol that can reach itself without reading a word."""
    empty: set[str] = set()
    while more := {s for s, ps in productions.items() if any(empty >= set(p) for p in ps)} - empty:
        empty |= more
    for symbol in productions:
        first, pending = set(), [symbol]
        while pending:
            for production in productions.get(pending.pop(), ()):
                for part in production:
                    if part not in first:
                        first.add(part)
                        pending.append(part)
                    if part not in empty:
                        break
        if symbol in first:
            return symbol
    return None
