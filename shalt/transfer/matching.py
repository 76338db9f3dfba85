"""Matches the left side of an `equiv` rule against the concept view of a DS."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.knowledge.definitions import Facets
from shalt.knowledge.equivalences import NONE, Condition, Equivalence, Pattern, SlotPattern
from shalt.knowledge.view import LITERAL, SET, SYNTACTIC, ConceptView
from shalt.structures.dependency import FEATURES, Node

HUMANIZES = ":humanizes"
_PLAIN = (NONE, "*sg", "*pres", "*dec", "*active")
"""The fillers that a DS shows by having no feature."""


@dataclass(slots=True)
class Match:
    nodes: dict[str, Node] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    """Of the variables that stand for features."""
    derived: dict[str, tuple[str, Node]] = field(default_factory=dict)
    """For a variable that only a relation binds: its word, and the node that it comes from."""


def feature_of(view: ConceptView, slot: SlotPattern) -> str:
    """The feature that says a slot, or nothing if an arc does."""
    return slot.name if slot.name in FEATURES else view.features.get(slot.name, "")


def value_of(filler: Pattern) -> str:
    """The value of a feature that a constant stands for."""
    return "" if filler.name in _PLAIN else "T" if filler.name == "*true" else filler.name[1:]


class _Need(NamedTuple):
    """A class that a node must have."""

    concept: str
    constant: bool


class _Entry(NamedTuple):
    """A rule with what its match requires, in the order in which that is tested."""

    rule: Equivalence
    root: _Need
    below: frozenset[_Need]
    features: frozenset[tuple[str, str]]
    arcs: frozenset[str]
    further_below: frozenset[_Need]


def _entry(view: ConceptView, rule: Equivalence) -> _Entry:
    arcs = _required_arcs(view, rule.left)
    features = {
        (feature, value_of(slot.filler))
        for slot in rule.left.slots
        if not slot.optional and slot.filler.constant and value_of(slot.filler)
        if (feature := feature_of(view, slot)) not in ("", "NUM")  # A set is plural too.
    }
    return _Entry(
        rule,
        _Need(rule.left.concept, rule.left.constant),
        _needs(arcs),
        frozenset(features),
        frozenset(slot.name for slot in arcs),
        _needs(each for slot in arcs for each in _required_arcs(view, slot.filler)),
    )


def _required_arcs(view: ConceptView, pattern: Pattern) -> list[SlotPattern]:
    return [
        slot
        for slot in pattern.slots
        if not (slot.optional or slot.filler.name == NONE or feature_of(view, slot))
    ]


def _needs(arcs: Iterable[SlotPattern]) -> frozenset[_Need]:
    fillers = (slot.filler for slot in arcs)
    return frozenset(_Need(each.concept, each.constant) for each in fillers if each.concept)


@functools.lru_cache(1 << 10)
def _shared(needs: frozenset[_Need]) -> frozenset[_Need]:
    """One set for the many words that meet the same needs."""
    return needs


class Matcher:
    """Holds rules by the classes that they need, so that most nodes cost a look-up or two."""

    def __init__(self, view: ConceptView, rules: Iterable[Equivalence]) -> None:
        self._view, self._entries = view, [_entry(view, rule) for rule in rules]
        needs = {need for e in self._entries for need in (e.root, *e.below, *e.further_below)}
        self._always = {need for need in needs if need.concept in ("", SET, LITERAL)}
        self._tested = [
            need
            for need in needs - self._always
            if need.concept in SYNTACTIC or view.knowledge.classes.has_condition(need.concept)
        ]
        self._looked_up = needs - self._always - {*self._tested}
        self._met = functools.lru_cache(1 << 12)(self._needs_met)
        self._rooted = functools.lru_cache(1 << 10)(self._entries_at)

    def matches(self, node: Node) -> Iterator[tuple[Equivalence, Match]]:
        kind = node.kind
        if not (entries := self._rooted(self._met(node.word, kind), kind[-1] == "*")):
            return
        below, shown = self._met_by(node.dependents), node.features.items()
        entries = [each for each in entries if each.below <= below and each.features <= shown]
        if entries:
            arcs = {slot for each in node.dependents for slot in self._view.slots(each)}
            entries = [each for each in entries if each.arcs <= arcs]
        for rule, *_, further_below in entries:
            if further_below and not further_below <= self._met_by(
                [inner for each in node.dependents for inner in each.dependents]
            ):
                continue
            for nodes, values in self._match(rule.left, node, {}, {}):
                match = Match(nodes, values)
                if all(self._holds(each, match) for each in rule.conditions):
                    yield rule, match
                    break

    def _met_by(self, nodes: list[Node]) -> set[_Need]:
        met: set[_Need] = set()
        for node in nodes:
            met |= self._met(node.word, node.kind)
        return met

    def _entries_at(self, met: frozenset[_Need], is_predicate: bool) -> list[_Entry]:
        return [
            entry
            for entry in self._entries
            if entry.root in met and (is_predicate or not entry.rule.left.predicative)
        ]

    def _needs_met(self, word: str, kind: str) -> frozenset[_Need]:
        """Those that a word of this kind can meet."""
        view, node = self._view, Node(word, form="PRED=T" * kind.endswith("*"))
        own = [(concept, True) for concept in view.concepts(word)]
        classes = view.classes(word)
        own += [(name, False) for name in classes]
        own += [(name, True) for name in classes & view.knowledge.classes.virtual.keys()]
        tested = [need for need in self._tested if self._is(node, *need)]
        return _shared(frozenset((*self._always, *self._looked_up.intersection(own), *tested)))

    def _is(self, node: Node, concept: str, constant: bool) -> bool:
        """A constant does not match its subclasses, since replacing one would lose meaning."""
        view = self._view
        if constant and concept not in view.knowledge.classes.virtual:
            return concept in view.concepts(node.word)
        return not concept or view.is_a(node, concept)

    def _match(
        self, pattern: Pattern, node: Node, nodes: dict[str, Node], values: dict[str, str]
    ) -> Iterator[tuple[dict[str, Node], dict[str, str]]]:
        if pattern.predicative and "PRED" not in node.form:
            return
        if self._is(node, pattern.concept, pattern.constant):
            yield from self._slots(pattern.slots, node, {**nodes, pattern.name: node}, values)

    def _slots(
        self,
        slots: Sequence[SlotPattern],
        node: Node,
        nodes: dict[str, Node],
        values: dict[str, str],
    ) -> Iterator[tuple[dict[str, Node], dict[str, str]]]:
        if not slots:
            yield nodes, values
            return
        slot, rest, filler = slots[0], slots[1:], slots[0].filler
        if feature := feature_of(self._view, slot):
            value = self._view.feature(node, feature)
            wanted = value_of(filler) if filler.constant else values.get(filler.name, value)
            if value == wanted or (slot.optional and not value):
                bound = values if filler.constant else {**values, filler.name: value}
                yield from self._slots(rest, node, nodes, bound)
            return
        fillers = [
            each
            for each in node.dependents
            if slot.name in self._view.slots(each) and each not in nodes.values()
        ]
        if not fillers and (slot.optional or filler.name == NONE):
            yield from self._slots(rest, node, nodes, values)
        for each in fillers if filler.name != NONE else ():
            for more in self._match(filler, each, nodes, values):
                yield from self._slots(rest, node, *more)

    def _holds(self, condition: Condition, match: Match) -> bool:
        """Tests a relation, or uses it to bind the variable that the left side did not."""
        relation, (first, *rest), pairs = condition
        view, node = self._view, match.nodes.get(first)
        if relation == "sibling":
            known = [match.values[name] for name in (first, rest[0]) if name in match.values]
            for name in (first, rest[0]) if known else ():
                match.values.setdefault(name, known[0])
            return bool(known) or self._are_siblings(node, match.nodes.get(rest[0]))
        if relation == "precedes":
            later = match.nodes.get(rest[0])
            return node is None or later is None or node.at < later.at
        if relation in ("humanization", "nominalization", "pair"):
            other = match.nodes.get(rest[0])
            if (given := node or other) is None:
                return False
            words = self._related(relation, pairs, given.word, forward=node is not None)
            if node and other:
                return other.word in words
            if words:
                match.derived[rest[0] if node else first] = words[0], given
            return bool(words)
        if node is None:
            return True
        if relation == "main":
            return node.head is None
        if relation == "topic":
            return "+TOPIC" in node.link
        if relation == "fills":
            return not set(rest).isdisjoint(view.slots(node))
        return any(view.is_a(node, name) for name in rest) == (relation == "is-a")

    def _related(
        self, relation: str, pairs: Sequence[Sequence[str]], word: str, forward: bool
    ) -> list[str]:
        """The words for a relation's second argument, given its first; or the other way."""
        view = self._view
        category = "N" if forward else "V"
        if relation == "nominalization":
            return list(filter(None, [view.converted(word, category)]))
        if relation == "humanization":
            pairs = self._humanizations
        ordered = [pair if forward else pair[::-1] for pair in pairs]
        concepts = [other for one, other in ordered if one in view.concepts(word)]
        categories = (category,) if relation == "humanization" else ()
        return [each for concept in concepts for each in view.words(concept, *categories)]

    @functools.cached_property
    def _humanizations(self) -> list[tuple[str, str]]:
        return [
            (action, name)
            for name, written in self._view.knowledge.classes.written.items()
            for action in written.slots.get(HUMANIZES, Facets()).value
        ]

    def _are_siblings(self, one: Node | None, other: Node | None) -> bool:
        if one is None or other is None:
            return False
        view, above = self._view, self._view.knowledge.classes.superclasses
        ours, theirs = (
            {parent for concept in view.concepts(each.word) for parent in above(concept)}
            for each in (one, other)
        )
        return not ours.isdisjoint(theirs)
