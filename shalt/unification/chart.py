"""A bottom-up chart parser with local ambiguity packing."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.dependency import category_of
from shalt.structures.errors import LimitError
from shalt.unification.fstructure import FStructure
from shalt.unification.lexicon import Entry
from shalt.unification.rules import START, Features, Rule, satisfies

MAX_STEPS = 150_000
MAX_READINGS = 12
"""Unpacked from one edge, cheapest first."""
DISTANCE_COST = 0.004
"""For each character between a word and its head: of two attachments, the nearer comes first."""

Key = tuple[str, bool]
"""A symbol's name, and whether it is a function word."""


class Reading(NamedTuple):
    cost: float
    structure: FStructure


@dataclass(slots=True, eq=False)
class Edge:
    """All analyses of a stretch that no rule can tell apart."""

    key: Key
    start: int
    end: int
    syntax: Features = ()
    defined: frozenset[str] = frozenset()
    """The features and functions that its f-structure has, and so cannot take again."""
    entries: list[Entry] = field(default_factory=list)
    packed: list[tuple[Rule, tuple[Edge, ...]]] = field(default_factory=list)


class Chart:
    def __init__(
        self,
        rules: Mapping[Key, Sequence[Rule]],
        size: int,
        entries: Iterable[Entry],
        words: Iterable[tuple[int, int, str]],
    ) -> None:
        """`rules` is by last daughter. `words` has each function word's start, end and name."""
        self._rules, self._size, self._steps = rules, size, 0
        self._ending: list[dict[Key, list[Edge]]] = [{} for _ in range(size + 1)]
        self.leaves = [Edge((word, True), start, end) for start, end, word in words]
        for entry in entries:
            key = category_of(entry.structure.word), False
            self.leaves.append(Edge(key, entry.start, entry.end, entry.syntax, entries=[entry]))
        agendas = defaultdict(list)
        for leaf in self.leaves:
            agendas[leaf.end].append(leaf)
        for end in sorted(agendas):
            self._complete(agendas[end])

    def edges(self) -> Iterator[Edge]:
        return (edge for ending in self._ending for edges in ending.values() for edge in edges)

    def roots(self, stop: str) -> list[Edge]:
        whole = self._ending[self._size].get((START, False), ())
        return [e for e in whole if e.start == 0 and dict(e.syntax).get("stop", stop) == stop]

    def readings(
        self, stop: str, admits: Callable[[FStructure], bool] | None = None
    ) -> list[Reading]:
        """The cheapest f-structures. `admits` may rule out a word with what it has so far."""
        known: dict[Edge, list[Reading]] = {}

        def unpack(edge: Edge) -> list[Reading]:
            if edge not in known:
                found = [Reading(entry.cost, entry.structure) for entry in edge.entries]
                for rule, daughters in edge.packed:
                    found += _built(rule, daughters, unpack)
                known[edge] = _cheapest(r for r in found if not admits or admits(r.structure))
            return known[edge]

        try:
            return _cheapest(reading for root in self.roots(stop) for reading in unpack(root))
        except RecursionError:
            raise LimitError("its phrases are nested too deeply to unpack") from None

    def has_reading(self, structure: FStructure, stop: str) -> bool:
        """Unpacks only what can grow into it, so it is found however many others are cheaper."""
        wanted = [part.canonical() for part in structure.walk()]

        def admits(partial: FStructure) -> bool:
            word, features, functions, literal, _ = partial.canonical()
            return any(
                (word, literal) == (each.word, each.literal)
                and set(features) <= set(each.features)
                and set(functions) <= set(each.functions)
                for each in wanted
            )

        return any(each.canonical() == wanted[0] for _, each in self.readings(stop, admits))

    def rules_used(self, stop: str) -> set[str]:
        """The names of the rules in any reading."""
        pending = self.roots(stop)
        seen = set(pending)
        while pending:
            below = {each for _, daughters in pending.pop().packed for each in daughters}
            pending += below - seen
            seen |= below
        return {rule.name for edge in seen for rule, _ in edge.packed}

    def _complete(self, agenda: list[Edge]) -> None:
        """Builds every edge that ends where these do. All that end earlier are there already."""
        made: dict[object, Edge] = {}
        while agenda:
            edge = agenda.pop()
            self._ending[edge.end].setdefault(edge.key, []).append(edge)
            for rule in self._rules.get(edge.key, ()):
                if not satisfies(edge.syntax, rule.daughters[-1].symbol):
                    continue
                for daughters in self._sequences(rule, (edge,)):
                    syntax = rule.unify([each.syntax for each in daughters])
                    if syntax is None or (defined := _defined(rule, daughters)) is None:
                        continue
                    signature = (rule.mother.name, False), daughters[0].start, edge.end, syntax
                    if (mother := made.get((signature, defined))) is None:
                        mother = made[signature, defined] = Edge(*signature, defined)
                        agenda.append(mother)
                    mother.packed.append((rule, daughters))

    def _sequences(self, rule: Rule, found: tuple[Edge, ...]) -> Iterator[tuple[Edge, ...]]:
        if len(found) == len(rule.daughters):
            yield found
            return
        symbol = rule.daughters[-len(found) - 1].symbol
        for edge in self._ending[found[0].start].get((symbol.name, symbol.is_word), ()):
            self._steps += 1
            if self._steps > MAX_STEPS:
                cause = f"too ambiguous: the parser stopped after {MAX_STEPS:,} steps"
                raise LimitError(f"{cause}, in rule {rule.name}")
            if satisfies(edge.syntax, symbol):
                yield from self._sequences(rule, (edge, *found))


def _defined(rule: Rule, edges: Sequence[Edge]) -> frozenset[str] | None:
    """What the mother's f-structure has; None if an equation would give anything twice."""
    if rule.head < 0:
        return frozenset()
    added = [each.feature for each in rule.daughters[rule.head].assignments]
    for daughter, edge in zip(rule.daughters, edges, strict=True):
        if any(each.feature in edge.defined for each in daughter.assignments):
            return None
        if daughter.function and not daughter.is_member:
            added.append(daughter.function)
    defined = edges[rule.head].defined
    return defined.union(added) if defined.isdisjoint(added) else None


def _built(
    rule: Rule, edges: Sequence[Edge], unpack: Callable[[Edge], list[Reading]]
) -> list[Reading]:
    head = rule.daughters[rule.head]
    found = [
        Reading(cost + rule.cost, each.assigned(head.assignments))
        for cost, each in unpack(edges[rule.head])
    ]
    for daughter, edge in zip(rule.daughters, edges, strict=True):
        if daughter.function and found:
            fillers = [
                Reading(cost, each.assigned(daughter.assignments)) for cost, each in unpack(edge)
            ]
            found = [
                _attached(mother, daughter.function, filler)
                for rank, mother in enumerate(found, 1)
                for filler in fillers[: MAX_READINGS // rank]
            ]
            found.sort()
    return found


def _attached(mother: Reading, function: str, filler: Reading) -> Reading:
    head = mother.structure
    functions = sorted([*head.functions, (function, filler.structure)], key=lambda f: f[1].span)
    distance = abs(head.span[0] - filler.structure.span[0])
    cost = mother.cost + filler.cost + DISTANCE_COST * distance
    return Reading(cost, head._replace(functions=tuple(functions)))


def _cheapest(readings: Iterable[Reading]) -> list[Reading]:
    costs: dict[FStructure, float] = {}
    for cost, structure in readings:
        costs[structure] = min(cost, costs.get(structure, cost))
    return heapq.nsmallest(MAX_READINGS, (Reading(cost, each) for each, cost in costs.items()))
