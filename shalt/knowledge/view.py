"""The concepts and slots that one language's words and links map to, and the way back."""

import functools

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import LexicalRule, SlotMapping
from shalt.structures.dependency import CLAUSAL_ROLES, CORE_ROLES, Vertex, category_of, read_link
from shalt.structures.graph import Instance


def suits(way: SlotMapping, kind: str) -> bool:
    """Whether a mapping can link a filler of this kind."""
    if way.category:
        return way.category == kind.rstrip("*")
    role = read_link(way.link).role
    is_clause = kind == "V" or kind.endswith("*")
    if kind == "ADV" and role == "PPADJUNCT":
        return False  # It has its marker in it: これにより.
    return role in ("COORD", "MODIFIER", *CORE_ROLES) or (role in CLAUSAL_ROLES) == is_clause


class ConceptView:
    def __init__(self, language: str, knowledge: Knowledge) -> None:
        self.language, self.knowledge = language, knowledge
        self.rules = functools.partial(knowledge.rules.rules_for, language)
        self._meaning = functools.lru_cache(1 << 12)(self._meaning_of)
        self._slots = functools.lru_cache(1 << 11)(self._slots_of)

    def concepts(self, word: str) -> list[str]:
        return [rule.concept for rule in self.rules(word)]

    def classify(self, instance: Instance) -> None:
        """Gives it the concepts of its word."""
        instance.concepts, instance.genus = self._meaning(instance.word)

    def slots(self, node: Vertex) -> tuple[str, ...]:
        """Those of its head that a node can fill, likeliest first."""
        if (head := node.head) is None:
            return ()
        return self._slots(head.word, head.kind, node.relation, node.category)

    def links(self, head: Vertex, slot: str) -> list[SlotMapping]:
        """The same mapping rules inversely."""
        return self.knowledge.rules.links_of(self.language, self.frame(head.word), head.kind, slot)

    def link(self, head: Vertex, slot: str, filler: Vertex) -> str:
        """The first of them that suits the filler, or nothing."""
        return next((way.link for way in self.links(head, slot) if suits(way, filler.kind)), "")

    def frame(self, word: str) -> LexicalRule | None:
        """The rule whose case frame a word has: the user's, or else the first."""
        return max(self.rules(word), key=self.knowledge.layer_of, default=None)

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

    def _meaning_of(self, word: str) -> tuple[tuple[str, ...], str]:
        concepts = tuple(self.concepts(word))
        return concepts, "" if concepts else self.knowledge.class_of(self.language, word)

    def _slots_of(self, head: str, kind: str, relation: str, category: str) -> tuple[str, ...]:
        rules = self.knowledge.rules
        found = [
            slot
            for rule in (self.frame(head), None)
            for slot in rules.slots_of(self.language, rule, kind, relation, category)
        ]
        # A marker that no rule maps names a slot of its own.
        link = read_link(relation)
        return tuple(dict.fromkeys(found)) or (
            ":" + "-".join((link.marker or link.role.lower()).split()),
        )


@functools.lru_cache(8)
def view_of(language: str, knowledge: Knowledge) -> ConceptView:
    """The same one each time, so that what is worked out from it outlasts a new lesson."""
    return ConceptView(language, knowledge)
