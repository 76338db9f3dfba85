"""Matches the left side of an `equiv` rule against the concept view of a DS."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.knowledge.definitions import Facets
from shalt.knowledge.equivalences import NONE, Condition, Equivalence, Pattern, SlotPattern
from shalt.knowledge.view import LITERAL, SET, SYNTACTIC, ConceptView
from shalt.structures.dependency import FEATURES, Node, read_form
from shalt.transfer.sieve import Sieve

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


@dataclass(slots=True)
class _Word:
    """What a word meets of the sieve's requirements, in each place of a pattern."""

    as_root: int
    as_filler: int
    as_inner_filler: int


def _requirements(view: ConceptView, left: Pattern) -> set[tuple[str, object]]:
    """What every match of a left side has."""
    arcs = _required_arcs(view, left)
    inner_arcs = [each for slot in arcs for each in _required_arcs(view, slot.filler)]
    features = [
        (feature, value_of(slot.filler))
        for slot in left.slots
        if not slot.optional and slot.filler.constant and value_of(slot.filler)
        if (feature := feature_of(view, slot)) not in ("", "NUM")  # A set is plural too.
    ]
    return {
        ("root", _Need(left.concept, left.constant)),
        *[("predicative", True)] * left.predicative,
        *(("feature", feature) for feature in features),
        *(("arc", slot.name) for slot in arcs),
        *(("filler", need) for need in _needs(arcs)),
        *(("inner", need) for need in _needs(inner_arcs)),
    }


def _required_arcs(view: ConceptView, pattern: Pattern) -> list[SlotPattern]:
    return [
        slot
        for slot in pattern.slots
        if not (slot.optional or slot.filler.name == NONE or feature_of(view, slot))
    ]


def _needs(arcs: Iterable[SlotPattern]) -> frozenset[_Need]:
    fillers = (slot.filler for slot in arcs)
    return frozenset(_Need(each.concept, each.constant) for each in fillers if each.concept)


class Matcher:
    """Sieves rules by what they require, so that most nodes cost a few look-ups."""

    def __init__(self, view: ConceptView, rules: Iterable[Equivalence]) -> None:
        self._view, self._rules = view, list(rules)
        required = [_requirements(view, rule.left) for rule in self._rules]
        needs = {need for each in required for _, need in each if isinstance(need, _Need)}
        self._always = {need for need in needs if need.concept in ("", SET, LITERAL)}
        self._tested = [
            need
            for need in needs - self._always
            if need.concept in SYNTACTIC or view.knowledge.classes.has_condition(need.concept)
        ]
        self._looked_up = needs - self._always - {*self._tested}
        self._sieve = sieve = Sieve(required)
        self._any_arc = sieve.met_by({r for each in required for r in each if r[0] == "arc"})
        self._word = functools.lru_cache(1 << 12)(self._word_of)
        self._meeting = functools.lru_cache(1 << 10)(self._word_meeting)
        self._facts = functools.lru_cache(1 << 8)(self._met_by)
        self._form = functools.lru_cache(1 << 8)(
            lambda form: self._met_by("feature", read_form(form).items())
        )

    def matches(self, node: Node) -> Iterator[tuple[Equivalence, Match]]:
        met = self._word(node.word, node.kind).as_root | self._form(node.form)
        for each in node.dependents:
            met |= self._word(each.word, each.kind).as_filler
            for inner in each.dependents:
                met |= self._word(inner.word, inner.kind).as_inner_filler
        # The slots of the arcs cost the most to find.
        if next(self._sieve.passing(met | self._any_arc), None) is None:
            return
        for each in node.dependents:
            met |= self._facts("arc", self._view.slots(each))
        for rule in map(self._rules.__getitem__, self._sieve.passing(met)):
            for nodes, values in self._match(rule.left, node, {}, {}):
                match = Match(nodes, values)
                if all(self._holds(each, match) for each in rule.conditions):
                    yield rule, match
                    break

    def _met_by(self, place: str, facts: Iterable[object]) -> int:
        return self._sieve.met_by([(place, fact) for fact in facts])

    def _word_of(self, word: str, kind: str) -> _Word:
        view, node = self._view, Node(word, form="PRED=T" * kind.endswith("*"))
        own = [(concept, True) for concept in view.concepts(word)]
        classes = view.classes(word)
        own += [(name, False) for name in classes]
        own += [(name, True) for name in classes & view.knowledge.classes.virtual.keys()]
        tested = [need for need in self._tested if self._is(node, *need)]
        met = frozenset((*self._always, *self._looked_up.intersection(own), *tested))
        return self._meeting(met, kind.endswith("*"))

    def _word_meeting(self, needs: frozenset[_Need], predicative: bool) -> _Word:
        """Many words meet the same needs."""
        as_root = self._met_by("root", needs) | self._met_by("predicative", [predicative])
        return _Word(as_root, self._met_by("filler", needs), self._met_by("inner", needs))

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
