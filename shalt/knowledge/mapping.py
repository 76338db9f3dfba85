"""Lexical and structural mapping rules. Each is read in both directions."""

import functools
from collections import defaultdict
from collections.abc import Mapping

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


def class_of_kind(kind: str) -> str:
    """What a word's concept is an instance of, judging by its syntax alone."""
    if kind == "V" or kind.endswith("*"):
        return PREDICATE
    return THING if kind in ("ADJ", "ADV", "DET") else OBJECT


class MappingRules:
    def __init__(self, definitions: Definitions, classes: Classes) -> None:
        self._classes = classes
        self._by_spelling: dict[tuple[str, str], list[LexicalRule]] = defaultdict(list)
        self._by_concept: dict[tuple[str, str], list[LexicalRule]] = defaultdict(list)
        for rule in definitions.lexical_rules:
            self._by_concept[rule.language, rule.concept].append(rule)
            if rule.word:
                self._by_spelling[rule.language, spelling_key(lexeme_of(rule.word))].append(rule)
        self._structural: dict[str, list[StructuralRule]] = defaultdict(list)
        for structural in reversed(definitions.structural_rules):
            self._structural[structural.concept].append(structural)
        self._likenesses = definitions.likenesses
        self.strict_slots = frozenset(definitions.strict_slots)
        self.feature_slots: Mapping[str, str] = {
            mapping.link: mapping.slot
            for rule in definitions.structural_rules
            for mapping in rule.slots
            if mapping.link in FEATURES
        }
        self._kept = {
            name for name, slot in self.feature_slots.items() if slot in self.strict_slots
        }
        self.slot_mappings = functools.lru_cache(1 << 13)(self._slot_mappings)
        self.kept = functools.lru_cache(1 << 13)(self._kept_features)
        self.meaning = functools.lru_cache(1 << 13)(self._meaning)

    def spelled(self, language: str, text: str) -> list[LexicalRule]:
        """The rules for a word or term, in any category."""
        return self._by_spelling.get((language, spelling_key(text)), [])

    def words(self, language: str, concept: str) -> list[LexicalRule]:
        return self._by_concept.get((language, concept), [])

    def rules_for(self, language: str, word: str) -> list[LexicalRule]:
        category = word[: word.index(":") + 1]
        return [r for r in self.spelled(language, lexeme_of(word)) if r.word.startswith(category)]

    def slots_of(
        self, language: str, rule: LexicalRule | None, kind: str, relation: str, category: str
    ) -> list[str]:
        """The slots that an arc can map to, from its head's rule and kind. Nearest rule first."""
        slots = [
            mapping.slot
            for mapping in self.slot_mappings(language, rule, kind)
            if read_link(mapping.link).relation == relation and mapping.category in ("", category)
        ]
        return list(dict.fromkeys(slots))

    def links_of(
        self, language: str, rule: LexicalRule | None, kind: str, slot: str
    ) -> list[SlotMapping]:
        """The same rules inversely: the arcs that can say a slot."""
        return [each for each in self.slot_mappings(language, rule, kind) if each.slot == slot]

    def carried(self, language: str, kind: str, form: str) -> str:
        """The features of a form that the language maps for this kind of word."""
        mapped = {mapping.link for mapping in self.slot_mappings(language, None, kind)}
        features = read_form(form)
        return form_of({name: features[name] for name in features.keys() & (mapped | self._kept)})

    def _slot_mappings(
        self, language: str, rule: LexicalRule | None, kind: str
    ) -> tuple[SlotMapping, ...]:
        """A word's own mappings, then those of its classes. A nearer one hides a slot's others."""
        role = class_of_kind(kind)
        line = self._classes.lineage(role)
        if rule is not None:
            own = self._classes.lineage(rule.concept, rule.role or role)
            other = {PREDICATE, OBJECT} - {role}
            line = (*(name for name in own if name not in line and name not in other), *line)
        mappings = list(rule.slots if rule else ())
        for name in line:
            hidden = {mapping.slot for mapping in mappings}
            mappings += [
                mapping
                for structural in self._structural.get(name, ())
                if structural.language in ("", language)
                for mapping in structural.slots
                if mapping.slot not in hidden
            ]
        return tuple(mappings)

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
