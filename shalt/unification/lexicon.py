"""The grammar's view of the shared lexicon: words in their forms, with syntactic features."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from shalt.knowledge.base import Knowledge
from shalt.languages import adapter
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.structures.dependency import LITERAL, NUMBER, ONE, category_of, lexeme_of
from shalt.unification.fstructure import FStructure
from shalt.unification.morphology import MORPHOLOGIES, Token
from shalt.unification.rules import ABSENT, Definitions, Features

WORD_COST = 1.0
"""So that a function word of the grammar is not read as a word of the lexicon."""
LISTED_COST = 2.0
TITLE = "title"

Rarity = Callable[[str], float | None]
"""How rare a word is, or None if the lexicon lacks it. Only differences count."""


class Entry(NamedTuple):
    """A word in one of its forms, between two places of the chart."""

    start: int
    end: int
    structure: FStructure
    syntax: Features
    cost: float


def listed_rarity(language: str, knowledge: Knowledge) -> Rarity:
    """By the written rules and the general lexicon alone."""

    def rarity(word: str) -> float | None:
        if knowledge.rules.rules_for(language, word):
            return 0.0
        pairs = knowledge.lexicon.pairs(language, lexeme_of(word))
        return LISTED_COST if any(pair.word == word for pair in pairs) else None

    return rarity


class Lexicon:
    def __init__(self, language: str, definitions: Definitions) -> None:
        self.adapter, self.morphology = adapter(language), MORPHOLOGIES[language]
        self._definitions = definitions
        self.forms = functools.lru_cache(1 << 13)(self._forms)
        self.spelling = functools.lru_cache(1 << 14)(self._spelling)

    def entries(
        self,
        text: str,
        tokens: list[Token],
        rarity: Rarity,
        masks: Mapping[int, FStructure],
        expected: Iterable[str] = (),
    ) -> Iterator[Entry]:
        """`masks` is by offset. The `expected` words are looked for, however the text is cut."""
        spelled = tuple(token.text for token in tokens)
        found = {
            (start, word, False): 0.0
            for word in (*self._definitions.words, *expected)
            for start in range(len(tokens))
        }
        for start, word, is_name, is_titled in self.morphology.guesses(text, tokens):
            if lexeme_of(word) in self._definitions.reserved:
                continue
            if (cost := 0.0 if is_name else rarity(word)) is not None:
                found.setdefault((start, word, is_titled), cost)
        entries = []
        for (start, word, is_titled), cost in found.items():
            for written, syntax in self.forms(word):
                end = start + len(spelling := self.spelling(written))
                if spelling and spelled[start:end] == spelling:
                    titled = dict(syntax).get("form", "").endswith(TITLE)
                    if titled == is_titled or word in expected:
                        span = tokens[start].at, tokens[end - 1].to
                        entries.append(Entry(start, end, FStructure(word, span=span), syntax, cost))
        for entry in entries:
            least = min(each.cost for each in entries if each[:2] == entry[:2])
            yield entry._replace(cost=WORD_COST + entry.cost - least)
        for start, (char, at, to) in enumerate(tokens):
            if char in (NAME_MASK, NUMBER_MASK):
                plain = FStructure(NUMBER if char == NUMBER_MASK else LITERAL, literal=char)
                structure = masks.get(at, plain)._replace(span=(at, to))
                yield Entry(start, start + 1, structure, self.mask_syntax(structure), WORD_COST)

    def mask_syntax(self, structure: FStructure) -> Features:
        if category_of(structure.word) != "NUM":
            return ()
        value = "1" if structure.word == ONE else structure.literal
        return tuple(sorted(self._word_class("NUM", value).items()))

    def _forms(self, word: str) -> list[tuple[str, Features]]:
        category, lexeme = category_of(word), lexeme_of(word)
        shared = self._word_class(category, lexeme)
        shared.update(dict.fromkeys(self._definitions.classes.get(word, ()), "T"))
        return [
            (lexeme, tuple(sorted(shared.items())))
            if form == ABSENT
            else (
                self.adapter.inflect(category, lexeme, form),
                tuple(sorted({**shared, "form": form}.items())),
            )
            for form in self._definitions.forms.get(category, [ABSENT])
        ]

    def _word_class(self, category: str, lexeme: str) -> dict[str, str]:
        return {k.lower(): v for k, v in self.adapter.word_class(category, lexeme).items()}

    def _spelling(self, written: str) -> tuple[str, ...]:
        return tuple(token.text for token in self.morphology.cut(written))
