"""What an instance of the concept graph is an instance of, in no language in particular.

Its senses are still packed, so it is an instance of each of its concepts.
"""

import functools

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import OBJECT, PREDICATE, THING
from shalt.structures.dependency import is_predicate
from shalt.structures.graph import Instance

SET, PROPERTY, LITERAL, PLURALITY = "*set", "*property", "*protected-span", "*plurality"
NOMINAL = ("N", "PRON", "NUM", "LIT")
SYNTACTIC = (THING, PREDICATE, OBJECT, PROPERTY, SET, LITERAL)
"""The classes that an instance's place decides. This is exclusive inheritance: "insertion" is an
*action and an *object, but no *predicate."""


class Membership:
    def __init__(self, knowledge: Knowledge) -> None:
        self.classes = knowledge.classes
        self.features = {slot: name for name, slot in knowledge.rules.feature_slots.items()}
        """By slot, the feature that says it."""
        self._below = functools.lru_cache(1 << 11)(self._any_is_a)

    def is_a(self, instance: Instance, name: str) -> bool:
        if name not in SYNTACTIC:
            return self._below(instance.concepts or (instance.genus,), name)
        if name == SET:
            return any(each.role == "COORD" for each in instance.dependents)
        if name == LITERAL:
            return instance.protected
        if name == PROPERTY:
            return instance.category == "ADJ"
        if name == OBJECT:
            return instance.kind in NOMINAL
        return name == THING or is_predicate(instance)

    def feature(self, instance: Instance, name: str) -> str:
        if name == "NUM" and (self.is_a(instance, SET) or self.is_a(instance, PLURALITY)):
            return "pl"
        return instance.features.get(name, "")

    def _any_is_a(self, concepts: tuple[str, ...], name: str) -> bool:
        return any(self.classes.is_a(concept, name) for concept in concepts)
