"""Matches the left side of an `equiv` rule against a concept graph."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.knowledge.definitions import Facets
from shalt.knowledge.equivalences import NONE, Condition, Equivalence, Pattern, SlotPattern
from shalt.knowledge.membership import LITERAL, SET, SYNTACTIC, Membership
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import FEATURES, read_form
from shalt.structures.graph import Instance
from shalt.transfer.sieve import Sieve

HUMANIZES = ":humanizes"
_PLAIN = (NONE, "*sg", "*pres", "*dec", "*active")
"""The fillers that a DS shows by having no feature."""


@dataclass(slots=True)
class Match:
    nodes: dict[str, Instance] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    """Of the variables that stand for features."""
    derived: dict[str, tuple[str, Instance]] = field(default_factory=dict)
    """For a variable that only a relation binds: its word, and the node that it comes from."""


def feature_of(graph: Membership, slot: SlotPattern) -> str:
    """The feature that says a slot, or nothing if an arc does."""
    return slot.name if slot.name in FEATURES else graph.features.get(slot.name, "")


def value_of(filler: Pattern) -> str:
    """The value of a feature that a constant stands for."""
    return "" if filler.name in _PLAIN else "T" if filler.name == "*true" else filler.name[1:]


class _Need(NamedTuple):
    """A class that a node must have."""

    concept: str
    constant: bool


@dataclass(slots=True)
class _Word:
    """What a word meets of the sieve's requirements, in each place of a pattern."""

    as_root: int
    as_filler: int
    as_inner_filler: int


def _requirements(graph: Membership, left: Pattern) -> set[tuple[str, object]]:
    """What every match of a left side has."""
    arcs = _required_arcs(graph, left)
    inner_arcs = [each for slot in arcs for each in _required_arcs(graph, slot.filler)]
    features = [
        (feature, value_of(slot.filler))
        for slot in left.slots
        if not slot.optional and slot.filler.constant and value_of(slot.filler)
        if (feature := feature_of(graph, slot)) not in ("", "NUM")  # A set is plural too.
    ]
    return {
        ("root", _Need(left.concept, left.constant)),
        *[("predicative", True)] * left.predicative,
        *(("feature", feature) for feature in features),
        *(("arc", slot.name) for slot in arcs),
        *(("filler", need) for need in _needs(arcs)),
        *(("inner", need) for need in _needs(inner_arcs)),
    }


def _required_arcs(graph: Membership, pattern: Pattern) -> list[SlotPattern]:
    return [
        slot
        for slot in pattern.slots
        if not (slot.optional or slot.filler.name == NONE or feature_of(graph, slot))
    ]


def _needs(arcs: Iterable[SlotPattern]) -> frozenset[_Need]:
    fillers = (slot.filler for slot in arcs)
    return frozenset(_Need(each.concept, each.constant) for each in fillers if each.concept)


class Matcher:
    """Sieves rules by what they require, so that most nodes cost a few look-ups."""

    def __init__(self, view: ConceptView, rules: Iterable[Equivalence]) -> None:
        """`view` is that of the graph's wording, from which a relation derives a word."""
        self._view, self._graph, self._rules = view, Membership(view.knowledge), list(rules)
        required = [_requirements(self._graph, rule.left) for rule in self._rules]
        needs = {need for each in required for _, need in each if isinstance(need, _Need)}
        self._always = {need for need in needs if need.concept in ("", SET, LITERAL)}
        self._tested = [
            need
            for need in needs - self._always
            if need.concept in SYNTACTIC or view.knowledge.classes.has_condition(need.concept)
        ]
        self._looked_up = needs - self._always - {*self._tested}
        self._sieve = Sieve(required)
        self._word = functools.lru_cache(1 << 12)(self._word_of)
        self._meeting = functools.lru_cache(1 << 10)(self._word_meeting)
        self._facts = functools.lru_cache(1 << 10)(self._met_by)
        self._form = functools.lru_cache(1 << 8)(
            lambda form: self._met_by("feature", read_form(form).items())
        )

    def matches(self, node: Instance) -> Iterator[tuple[Equivalence, Match]]:
        met = self._word(node.concepts, node.genus, node.kind).as_root | self._form(node.form)
        for each in node.dependents:
            met |= self._facts("arc", each.slots)
            met |= self._word(each.concepts, each.genus, each.kind).as_filler
            for inner in each.dependents:
                met |= self._word(inner.concepts, inner.genus, inner.kind).as_inner_filler
        for rule in map(self._rules.__getitem__, self._sieve.passing(met)):
            for nodes, values in self._match(rule.left, node, {}, {}):
                match = Match(nodes, values)
                if all(self._holds(each, match) for each in rule.conditions):
                    yield rule, match
                    break

    def _met_by(self, place: str, facts: Iterable[object]) -> int:
        return self._sieve.met_by([(place, fact) for fact in facts])

    def _word_of(self, concepts: tuple[str, ...], genus: str, kind: str) -> _Word:
        form, above = "PRED=T" * kind.endswith("*"), self._graph.classes.memberships
        node = Instance(kind.rstrip("*") + ":", form=form, concepts=concepts, genus=genus)
        own = [(concept, True) for concept in concepts]
        classes = frozenset[str]().union(*map(above, concepts or (genus,)))
        own += [(name, False) for name in classes]
        own += [(name, True) for name in classes & self._graph.classes.virtual.keys()]
        tested = [need for need in self._tested if self._is(node, *need)]
        met = frozenset((*self._always, *self._looked_up.intersection(own), *tested))
        return self._meeting(met, kind.endswith("*"))

    def _word_meeting(self, needs: frozenset[_Need], predicative: bool) -> _Word:
        """Many words meet the same needs."""
        as_root = self._met_by("root", needs) | self._met_by("predicative", [predicative])
        return _Word(as_root, self._met_by("filler", needs), self._met_by("inner", needs))

    def _is(self, node: Instance, concept: str, constant: bool) -> bool:
        """A constant does not match its subclasses, since replacing one would lose meaning."""
        if constant and concept not in self._graph.classes.virtual:
            return concept in node.concepts
        return not concept or self._graph.is_a(node, concept)

    def _match(
        self, pattern: Pattern, node: Instance, nodes: dict[str, Instance], values: dict[str, str]
    ) -> Iterator[tuple[dict[str, Instance], dict[str, str]]]:
        if pattern.predicative and "PRED" not in node.form:
            return
        if self._is(node, pattern.concept, pattern.constant):
            yield from self._slots(pattern.slots, node, {**nodes, pattern.name: node}, values)

    def _slots(
        self,
        slots: Sequence[SlotPattern],
        node: Instance,
        nodes: dict[str, Instance],
        values: dict[str, str],
    ) -> Iterator[tuple[dict[str, Instance], dict[str, str]]]:
        if not slots:
            yield nodes, values
            return
        slot, rest, filler = slots[0], slots[1:], slots[0].filler
        if feature := feature_of(self._graph, slot):
            value = self._graph.feature(node, feature)
            wanted = value_of(filler) if filler.constant else values.get(filler.name, value)
            if value == wanted or (slot.optional and not value):
                bound = values if filler.constant else {**values, filler.name: value}
                yield from self._slots(rest, node, nodes, bound)
            return
        fillers = [
            each
            for each in node.dependents
            if slot.name in each.slots and each not in nodes.values()
        ]
        if not fillers and (slot.optional or filler.name == NONE):
            yield from self._slots(rest, node, nodes, values)
        for each in fillers if filler.name != NONE else ():
            for more in self._match(filler, each, nodes, values):
                yield from self._slots(rest, node, *more)

    def _holds(self, condition: Condition, match: Match) -> bool:
        """Tests a relation, or uses it to bind the variable that the left side did not."""
        relation, (first, *rest), pairs = condition
        node = match.nodes.get(first)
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
            words = self._related(relation, pairs, given, forward=node is not None)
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
            return not set(rest).isdisjoint(node.slots)
        return any(self._graph.is_a(node, name) for name in rest) == (relation == "is-a")

    def _related(
        self, relation: str, pairs: Sequence[Sequence[str]], given: Instance, forward: bool
    ) -> list[str]:
        """The words for a relation's second argument, given its first; or the other way."""
        view = self._view
        category = "N" if forward else "V"
        if relation == "nominalization":
            return list(filter(None, [view.converted(given.word, category)]))
        if relation == "humanization":
            pairs = self._humanizations
        ordered = [pair if forward else pair[::-1] for pair in pairs]
        concepts = [other for one, other in ordered if one in given.concepts]
        categories = (category,) if relation == "humanization" else ()
        return [each for concept in concepts for each in view.words(concept, *categories)]

    @functools.cached_property
    def _humanizations(self) -> list[tuple[str, str]]:
        return [
            (action, name)
            for name, written in self._view.knowledge.classes.written.items()
            for action in written.slots.get(HUMANIZES, Facets()).value
        ]

    def _are_siblings(self, one: Instance | None, other: Instance | None) -> bool:
        if one is None or other is None:
            return False
        above = self._graph.classes.superclasses
        ours, theirs = (
            {parent for concept in each.concepts for parent in above(concept)}
            for each in (one, other)
        )
        return not ours.isdisjoint(theirs)
