"""Judges what was learned of a hyphenated word, which often aligns with half its translation."""

from collections.abc import Callable, Sequence

from shalt.structures.dependency import lexeme_of
from shalt.structures.expressions import COPY

SURE = 6
"""So many cases are believed."""

Translations = Callable[[str], Sequence[tuple[str, float]]]
"""For a word, its translations with their cases, likeliest first."""


class Hyphenated:
    def __init__(self, translations: Translations, is_common: Callable[[str], bool]) -> None:
        self._translations, self._is_common = translations, is_common

    def is_partial(self, word: str, said: str, seen: float) -> bool:
        """Whether some target words are likely to translate just one part of the word."""
        if seen == 1 or len(lexeme_of(said)) == 1 or self.loses_name(word, said):
            return True
        return seen < SURE and any(
            other != COPY and lexeme_of(other) == lexeme_of(said)
            for part in lexeme_of(word).split("-")
            for category in ("N", "V", "ADJ")
            for other, _ in self._translations(f"{category}:{part}")[:3]
        )

    def loses_name(self, word: str, said: str) -> bool:
        """Whether they lack a part that is usually copied, as in "Unix-like"."""
        lost = (part for part in lexeme_of(word).split("-") if part.lower() not in said.lower())
        return COPY not in said and any(map(self.is_name, lost))

    def is_name(self, text: str) -> bool:
        """Whether the corpus copies it, and it is no common word."""
        if not text.isalpha() or self._is_common(text):
            return False
        spellings = text.capitalize(), text.upper()
        likeliest = (each for word in spellings for each in self._translations(f"N:{word}")[:1])
        return any(said == COPY and seen > SURE for said, seen in likeliest)
