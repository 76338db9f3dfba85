"""The written and compiled knowledge that one translator uses."""

import functools
from collections.abc import Sequence

from shalt.knowledge.classes import Classes
from shalt.knowledge.definitions import Definitions, LexicalRule
from shalt.knowledge.equivalences import generality
from shalt.knowledge.expressions import SExpression
from shalt.knowledge.lexicon import Lexicon
from shalt.knowledge.mapping import MappingRules, class_of_kind
from shalt.knowledge.notation import read_folder
from shalt.runtime.resources import shipped
from shalt.structures.dependency import category_of

SHIPPED_DOMAINS = ("core", "computing")


@functools.cache
def general_lexicon() -> Lexicon:
    return Lexicon(shipped("kb/general"))


@functools.cache
def shipped_definitions() -> Definitions:
    """The most specific paraphrase comes first, whatever file it is in."""
    definitions = Definitions()
    for name in SHIPPED_DOMAINS:
        definitions.extend(read_folder(shipped(f"kb/{name}")))
    definitions.paraphrasing_rules.sort(key=generality)
    return definitions


class Knowledge:
    """The shipped definitions with any layers over them. It does not change once made."""

    def __init__(self, layers: Sequence[Definitions] = ()) -> None:
        self.definitions = Definitions()
        for layer in [shipped_definitions(), *layers]:
            self.definitions.extend(layer)
        self.lexicon = general_lexicon()
        self.classes = Classes(self.definitions, self.lexicon)
        self.rules = MappingRules(self.definitions, self.classes)
        self._layer_of = {
            rule: number
            for number, layer in enumerate(layers, 1)
            for rule in (*layer.lexical_rules, *layer.paraphrasing_rules)
        }
        self.class_of = functools.lru_cache(1 << 11)(self._class_of)
        self._restriction = functools.lru_cache(1 << 11)(self._restriction_of)
        self.selects = functools.lru_cache(1 << 11)(self._selects)

    def layer_of(self, rule: LexicalRule | SExpression) -> int:
        """0 for a shipped rule. A rule of a higher layer takes precedence."""
        return self._layer_of.get(rule, 0)

    @functools.cached_property
    def names(self) -> frozenset[str]:
        """Those of all written concepts."""
        mapped = (rule.concept for rule in self.definitions.lexical_rules)
        return frozenset([*self.classes.written, *self.classes.virtual, *mapped])

    def derive(self, language: str, category: str, stem: str) -> str | None:
        """The word of a category that a noun or foreign word makes, if the language has one."""
        for derivation in self.definitions.derivations:
            if derivation[:2] == (language, category):
                return f"{category}:{stem}{derivation.ending}"
        return None

    def stem(self, language: str, word: str) -> str:
        """The lexeme without the ending that `derive` adds."""
        category, _, lexeme = word.partition(":")
        for derivation in self.definitions.derivations:
            if derivation[:2] == (language, category):
                return lexeme.removesuffix(derivation.ending) or lexeme
        return lexeme

    def accepts(self, rule: LexicalRule, relation: str, word: str) -> bool | None:
        """Whether a word meets a sense's selectional restriction; None if none can be checked."""
        if not (wanted := self._restriction(rule, relation, category_of(word))):
            return None
        senses = [each.concept for each in self.rules.rules_for(rule.language, word)]
        senses += filter(None, [self.lexicon.class_of(rule.language, word)])
        if not senses:
            return None
        return any(self.classes.is_a(sense, name) for sense in senses for name in wanted)

    def _restriction_of(self, rule: LexicalRule, relation: str, category: str) -> list[str]:
        """The classes of which a filler should have one."""
        kind = category_of(rule.word)
        slots = self.rules.slots_of(rule.language, rule, kind, relation, category)
        facets = self.classes.slots(rule.concept, rule.role or class_of_kind(kind))
        return [name for slot in slots if slot in facets for name in facets[slot].sem]

    def _selects(self, language: str, head: str, relation: str, word: str) -> bool | None:
        """As `accepts`, for any sense of the head."""
        verdicts = {self.accepts(r, relation, word) for r in self.rules.rules_for(language, head)}
        return True if True in verdicts else False if verdicts == {False} else None

    def _class_of(self, language: str, word: str) -> str:
        """The likeliest class of a word out of context."""
        if rules := self.rules.rules_for(language, word):
            return max(rules, key=self.layer_of).concept
        return self.lexicon.class_of(language, word) or class_of_kind(category_of(word))
