"""The concept view of a DS: what its nodes are instances of, and which slots its arcs fill.

Senses are still packed, so a node is an instance of every concept that its word can map to.
"""

import functools

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import OBJECT, PREDICATE, THING, SlotMapping
from shalt.structures.dependency import Node, category_of

SET, PROPERTY, LITERAL, PLURALITY = "*set", "*property", "*protected-span", "*plurality"
NOMINAL = ("N", "PRON", "NUM", "LIT")
SYNTACTIC = (THING, PREDICATE, OBJECT, PROPERTY, SET, LITERAL)
"""The classes that a node's place decides. This is exclusive inheritance: "insertion" is an
*action and an *object, but no *predicate."""


def is_predicate(node: Node) -> bool:
    return node.word.startswith("V:") or "PRED" in node.form


class ConceptView:
    def __init__(self, language: str, knowledge: Knowledge) -> None:
        self.language, self.knowledge = language, knowledge
        self.features = {slot: name for name, slot in knowledge.rules.feature_slots.items()}
        """By slot, the feature that says it."""
        self.rules = functools.partial(knowledge.rules.rules_for, language)
        self.word_is_a = functools.lru_cache(1 << 11)(self._word_is_a)
        self._slots = functools.lru_cache(1 << 11)(self._slots_of)

    def concepts(self, word: str) -> list[str]:
        return [rule.concept for rule in self.rules(word)]

    def classes(self, word: str) -> frozenset[str]:
        """All that it is an instance of, but for syntactic ones and those with a condition."""
        return frozenset().union(*map(self.knowledge.classes.memberships, self._senses(word)))

    def is_a(self, node: Node, name: str) -> bool:
        if name not in SYNTACTIC:
            return self.word_is_a(node.word, name)
        if name == SET:
            return any(each.role == "COORD" for each in node.dependents)
        if name == LITERAL:
            return node.protected
        if name == PROPERTY:
            return node.category == "ADJ"
        if name == OBJECT:
            return node.kind in NOMINAL
        return name == THING or is_predicate(node)

    def feature(self, node: Node, name: str) -> str:
        if name == "NUM" and (self.is_a(node, SET) or self.is_a(node, PLURALITY)):
            return "pl"
        return node.features.get(name, "")

    def slots(self, node: Node) -> tuple[str, ...]:
        """Those of its head that a node can fill, likeliest first."""
        if (head := node.head) is None:
            return ()
        return self._slots(head.word, head.kind, node.relation, node.category)

    def links(self, head: Node, slot: str) -> list[SlotMapping]:
        """The same mapping rules inversely."""
        rule = next(iter(self.rules(head.word)), None)
        return self.knowledge.rules.links_of(self.language, rule, head.kind, slot)

    def words(self, concept: str, *categories: str) -> list[str]:
        """The words for a concept, or for the members of a virtual class, in these categories."""
        virtual = self.knowledge.classes.virtual.get(concept)
        words = [
            rule.word
            for each in (virtual.members if virtual else (concept,))
            for rule in self.knowledge.rules.words(self.language, each)
            if rule.word and not rule.implied
        ]
        if not categories:
            return words
        return [word for each in categories for word in words if category_of(word) == each]

    def converted(self, word: str, category: str) -> str | None:
        """The word of another category for the same concept, as "insert" is for "insertion"."""
        knowledge, language = self.knowledge, self.language
        stem = knowledge.stem(language, word)
        derived = knowledge.derive(language, category, stem) or f"{category}:{stem}"
        listed = knowledge.lexicon.pairs(language, derived.partition(":")[2])
        if self.rules(derived):
            return derived
        shared = (each for name in self.concepts(word) for each in self.words(name, category))
        return next(shared, derived if any(pair.word == derived for pair in listed) else None)

    def _senses(self, word: str) -> list[str]:
        return self.concepts(word) or [self.knowledge.class_of(self.language, word)]

    def _word_is_a(self, word: str, name: str) -> bool:
        return any(self.knowledge.classes.is_a(concept, name) for concept in self._senses(word))

    def _slots_of(self, head: str, kind: str, relation: str, category: str) -> tuple[str, ...]:
        rules = self.knowledge.rules
        found = [
            slot
            for rule in (*self.rules(head)[:1], None)
            for slot in rules.slots_of(self.language, rule, kind, relation, category)
        ]
        return tuple(dict.fromkeys(found))
