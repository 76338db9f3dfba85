"""Lexical and structural mapping rules. Each is read in both directions."""

import functools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

from shalt.knowledge.classes import Classes
from shalt.knowledge.definitions import (
    OBJECT,
    PREDICATE,
    THING,
    Definitions,
    LexicalRule,
    SlotMapping,
    StructuralRule,
)
from shalt.knowledge.lexicon import spelling_key
from shalt.structures.dependency import FEATURES, form_of, lexeme_of, read_form, read_link

READ_IN = "*read-in-"
"""With a language, the class of the concepts whose words in the others are only generated."""

_Index = dict[str, list[SlotMapping]]


def class_of_kind(kind: str) -> str:
    """What a word's concept is an instance of, judging by its syntax alone."""
    if kind == "V" or kind.endswith("*"):
        return PREDICATE
    return THING if kind in ("ADJ", "ADV", "DET") else OBJECT


def _put_first(concepts: Sequence[str], rules: list[LexicalRule]) -> None:
    ranks = {concept: rank for rank, concept in enumerate(concepts)}
    rules.sort(key=lambda rule: ranks.get(rule.concept, len(ranks)))


class MappingRules:
    def __init__(self, definitions: Definitions, classes: Classes) -> None:
        self._classes = classes
        self._by_spelling: dict[tuple[str, str], list[LexicalRule]] = defaultdict(list)
        self._by_concept: dict[tuple[str, str], list[LexicalRule]] = defaultdict(list)
        read_in = {
            each.name: name.removeprefix(READ_IN)
            for each in definitions.classes
            for name in each.is_a
            if name.startswith(READ_IN)
        }
        for rule in definitions.lexical_rules:
            self._by_concept[rule.language, rule.concept].append(rule)
            if rule.word and read_in.get(rule.concept, rule.language) == rule.language:
                self._by_spelling[rule.language, spelling_key(lexeme_of(rule.word))].append(rule)
        for language, lexeme, concepts in definitions.sense_orders:
            _put_first(concepts, self.spelled(language, lexeme))
        self._structural: dict[str, list[StructuralRule]] = defaultdict(list)
        for structural in reversed(definitions.structural_rules):
            self._structural[structural.concept].append(structural)
        self._likenesses = definitions.likenesses
        self.strict_slots = frozenset(definitions.strict)
        self.strict_classes = frozenset(name for name in definitions.strict if name[0] == "*")
        self.feature_slots: Mapping[str, str] = {
            mapping.link: mapping.slot
            for rule in definitions.structural_rules
            for mapping in rule.slots
            if mapping.link in FEATURES
        }
        self._kept = {
            name for name, slot in self.feature_slots.items() if slot in self.strict_slots
        }
        self._indexed = functools.lru_cache(1 << 12)(self._index_for)
        self._index = functools.lru_cache(1 << 9)(self._index_of)
        self.rules_for = functools.lru_cache(1 << 12)(self._rules_for)
        self.is_strict = functools.lru_cache(1 << 12)(self._is_strict)
        self.kept = functools.lru_cache(1 << 11)(self._kept_features)
        self.meaning = functools.lru_cache(1 << 11)(self._meaning)

    def spelled(self, language: str, text: str) -> list[LexicalRule]:
        """The rules for a word or term, in any category."""
        return self._by_spelling.get((language, spelling_key(text)), [])

    def words(self, language: str, concept: str) -> list[LexicalRule]:
        return self._by_concept.get((language, concept), [])

    def _rules_for(self, language: str, word: str) -> list[LexicalRule]:
        category = word[: word.index(":") + 1]
        return [r for r in self.spelled(language, lexeme_of(word)) if r.word.startswith(category)]

    def slots_of(
        self, language: str, rule: LexicalRule | None, kind: str, relation: str, category: str
    ) -> list[str]:
        """The slots that an arc can map to, from its head's rule and kind. Nearest rule first."""
        ways = self._indexed(language, rule, kind).get(relation, ())
        slots: list[str] = []
        for way in ways:
            if way.category in ("", category) and way.slot not in slots:
                slots.append(way.slot)
        return slots

    def links_of(
        self, language: str, rule: LexicalRule | None, kind: str, slot: str
    ) -> list[SlotMapping]:
        """The same rules inversely: the arcs that can say a slot."""
        return self._indexed(language, rule, kind).get(slot, [])

    def slot_names(self) -> set[str]:
        general = (rule.slots for rule in chain(*self._structural.values()))
        framed = (rule.slots for rule in chain(*self._by_concept.values()))
        return {mapping.slot for mapping in chain(*general, *framed)}

    def own_mappings(self, rule: LexicalRule) -> tuple[SlotMapping, ...]:
        """Its case frame: the mappings that it has beyond those of its category."""
        return self._own_mappings(rule.language, rule, rule.word.partition(":")[0])

    def carried(self, language: str, kind: str, form: str) -> str:
        """The features of a form that the language maps for this kind of word."""
        mapped, features = self._indexed(language, None, kind), read_form(form).items()
        return form_of({k: v for k, v in features if k in mapped or k in self._kept})

    def _index_for(self, language: str, rule: LexicalRule | None, kind: str) -> _Index:
        return self._index(language, self._own_mappings(language, rule, kind), class_of_kind(kind))

    def _index_of(self, language: str, own: tuple[SlotMapping, ...], role: str) -> _Index:
        """All mappings, by slot and by relation. Many words share one set of their own."""
        index: _Index = {}
        for mapping in self._inherited(language, own, self._classes.lineage(role)):
            index.setdefault(mapping.slot, []).append(mapping)
            index.setdefault(read_link(mapping.link).relation, []).append(mapping)
        return index

    def _own_mappings(
        self, language: str, rule: LexicalRule | None, kind: str
    ) -> tuple[SlotMapping, ...]:
        """A word's own mappings, then those of its classes below the class of its kind."""
        if rule is None:
            return ()
        role = class_of_kind(kind)
        line = self._classes.lineage(rule.concept, rule.role or role)
        return self._inherited(
            language, rule.slots, [n for n in line if n not in (THING, PREDICATE, OBJECT)]
        )

    def _inherited(
        self, language: str, own: tuple[SlotMapping, ...], line: Sequence[str]
    ) -> tuple[SlotMapping, ...]:
        """A nearer mapping of a slot hides those further up the line."""
        for name in filter(self._structural.__contains__, line):
            hidden = {mapping.slot for mapping in own}
            own += tuple(
                mapping
                for structural in self._structural[name]
                if structural.language in ("", language)
                for mapping in structural.slots
                if mapping.slot not in hidden
            )
        return own

    def _is_strict(self, language: str, head_kind: str, relation: str) -> bool:
        """Whether an arc says something, such as "without", that may not be added or dropped."""
        slots = self.slots_of(language, None, head_kind, relation, "")
        return bool(slots) and self.strict_slots.issuperset(slots)

    def _kept_features(self, form: str) -> str:
        """The features of a form that translation must keep."""
        return form_of({k: v for k, v in read_form(form).items() if k in self._kept})

    def _meaning(self, form: str) -> str:
        """The kept features, with values that may translate each other made equal."""
        features = dict(read_form(self.kept(form)))
        for alike in self._likenesses:
            applies = (alike.condition in features) == alike.wanted
            if applies and features.get(alike.feature) in alike.values:
                features[alike.feature] = alike.values[0]
        return form_of(features)
