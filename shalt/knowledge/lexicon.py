"""The general lexicon: word pairs and is-a links compiled from dictionaries."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from shalt.runtime.tables import read_table

SEPARATOR = r"[\s\-・･]|ー(?![\u30a1-\u30fa])"
_SEPARATORS = re.compile(SEPARATOR)


@functools.lru_cache(1 << 12)
def spelling_key(text: str) -> str:
    """The same for spellings that differ in case, spaces, hyphens or a final long vowel."""
    return _SEPARATORS.sub("", text).casefold()


class WordPair(NamedTuple):
    word: str
    translation: str
    weight: float
    """From 0 to 1: how early and how common the sense is in the dictionary."""


class Lexicon:
    def __init__(self, folder: Path) -> None:
        self._table = functools.cache(lambda name: read_table(folder / f"{name}.xz"))
        self._class = functools.lru_cache(1 << 12)(self._read_class)

    def pairs(self, language: str, text: str) -> list[WordPair]:
        """The entries for a word or term of the language, in any category."""
        return [WordPair(*row) for row in self._table(language).get(spelling_key(text)) or ()]

    def all_pairs(self, language: str, prefix: str = "") -> Iterator[WordPair]:
        for _, rows in self._table(language).items(spelling_key(prefix)):
            yield from (WordPair(*row) for row in rows)

    def is_common_word(self, language: str, text: str) -> bool:
        """Whether it is in the lexicon other than as a name."""
        pairs = self.pairs(language, text) or self.pairs(language, text.removesuffix("s"))
        return any(pair.word.partition(":")[2].islower() for pair in pairs)

    def class_of(self, language: str, word: str) -> str:
        """The class of the word's first sense, or the empty string."""
        return self._class(f"{language} {word}")

    def superclass(self, name: str) -> str:
        return self._class(name)

    def subclasses(self, name: str) -> list[str]:
        """Those directly below. It reads every class, so translation does not use it."""
        return [each for each, parent in self._table("classes").items("*") if parent == name]

    def _read_class(self, key: str) -> str:
        return self._table("classes").get(key) or ""
