"""The Japanese adapter: Sudachi's morphemes in, conjugated and spaced words out."""

import re
from collections.abc import Mapping, Sequence

from shalt.languages.adapter import Adapter
from shalt.languages.ja import inflection, normalisation, romanisation, typography
from shalt.languages.ja.function_words import join_function_words
from shalt.languages.ja.morphemes import morphemes
from shalt.languages.ja.sudachi import standard_spelling
from shalt.structures.tree import Tree

_CONTENT_WORDS = ("ADV", "DET", "PRON")


class Japanese:
    code = "ja"
    script = re.compile("[々ぁ-ゖァ-ヺー㐀-鿿豈-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]")

    def normalise(self, text: str) -> str:
        return normalisation.normalise(text)

    def parse(self, units: Sequence[tuple[str, str]]) -> list[list[Tree]]:
        return [
            [*join_function_words(morphemes(text)), Tree("STOP", {"LEX": stop} if stop else {})]
            for text, stop in units
        ]

    def lexeme(self, term: str) -> tuple[str, str]:
        leaves = join_function_words(morphemes(term))
        if not leaves:
            return "N", term
        last = leaves[-1]
        kind, form = last.properties.get("KIND"), last.properties.get("FORM")
        if len(leaves) == 1 and last.category in _CONTENT_WORDS:
            return last.category, last.properties["LEX"]
        if len(leaves) > 1 and last.properties["TEXT"] == "な":
            return "ADJ", term[:-1]
        if len(leaves) > 1 and last.properties["TEXT"] == "に":
            return "ADV", term
        if kind == "na" or (kind == "i" and form == "base"):
            return "ADJ", term
        if form == "base" and (last.category == "V" or term.endswith("る")):
            return "V", term
        return "N", term

    def relatives(self, lexeme: str) -> Sequence[str]:
        standard = standard_spelling(lexeme)
        return [f"{self.lexeme(standard)[0]}:{standard}"] if standard != lexeme else []

    def origins(self, lexeme: str) -> Sequence[str]:
        return romanisation.origins(lexeme)

    def romanise(self, lexeme: str) -> str:
        return romanisation.romanise(lexeme)

    def word_class(self, category: str, lexeme: str) -> Mapping[str, str]:
        return inflection.word_properties(category, lexeme)

    def inflect(self, category: str, lexeme: str, form: str) -> str:
        return inflection.inflect(category, lexeme, form)

    def spell(self, words: Sequence[tuple[str, bool]], style: Mapping[str, str]) -> list[str]:
        return typography.spell(words, style)

    def punctuate(self, mark: str, style: Mapping[str, str]) -> str:
        return typography.punctuate(mark, style)


ADAPTER: Adapter = Japanese()
