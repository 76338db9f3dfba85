"""Matches the left side of an `equiv` rule against the concept view of a DS."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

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


class Matcher:
    """Holds rules by the words that can be their root, so that most nodes cost one look-up."""

    def __init__(self, view: ConceptView, rules: Iterable[Equivalence]) -> None:
        self._view, self._rules = view, [(rule, self._key(view, rule.left)) for rule in rules]
        self.rules_at = functools.lru_cache(1 << 12)(self._rules_at)
        self._rules_for = functools.lru_cache(1 << 12)(self._rules_for_word)
        self._can_fill = functools.lru_cache(1 << 12)(self._can_fill_key)

    def matches(self, node: Node) -> Iterator[tuple[Equivalence, Match]]:
        for rule, key in self.rules_at(node.word, node.kind):
            if key is None or any(
                self._can_fill(each.word, each.kind, key) for each in node.dependents
            ):
                for nodes, values in self._match(rule.left, node, {}, {}):
                    match = Match(nodes, values)
                    if all(self._holds(each, match) for each in rule.conditions):
                        yield rule, match
                        break

    @staticmethod
    def _key(view: ConceptView, left: Pattern) -> tuple[str, bool] | None:
        """A class that some dependent must have: a quick test before the whole match."""
        fillers = [
            slot.filler
            for slot in left.slots
            if not slot.optional and not feature_of(view, slot) and slot.filler.name != NONE
        ]
        typed = [(each.concept, each.constant) for each in fillers if each.concept]
        return min(typed, key=lambda key: key[0] in SYNTACTIC, default=None)

    def _rules_at(self, word: str, kind: str) -> list[tuple[Equivalence, tuple[str, bool] | None]]:
        return [
            (rule, key)
            for rule, key in self._rules_for(word)
            if (kind.endswith("*") or not rule.left.predicative)
            and self._can_fill(word, kind, (rule.left.concept, rule.left.constant))
        ]

    def _rules_for_word(self, word: str) -> list[tuple[Equivalence, tuple[str, bool] | None]]:
        virtual, concepts = self._view.knowledge.classes.virtual, self._view.concepts(word)
        return [
            (rule, key)
            for rule, key in self._rules
            if not rule.left.constant or rule.left.name in virtual or rule.left.name in concepts
        ]

    def _can_fill_key(self, word: str, kind: str, key: tuple[str, bool]) -> bool:
        concept, constant = key
        if concept in (SET, LITERAL):
            return True
        return self._is(Node(word, form="PRED=T" * kind.endswith("*")), concept, constant)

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
