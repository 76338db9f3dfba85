"""Sudachi, loaded on first use."""

import threading
from typing import Any

# Each page of the dictionary that is read stays in the process's memory, up to all 217 MB of it.
# So it is mapped afresh after this many characters.
_MAX_CHARACTERS = 100_000


class _Dictionary:
    def __init__(self) -> None:
        from sudachipy import Dictionary

        self._dictionary, self._local, self.characters = Dictionary(), threading.local(), 0

    def tokenise(self, text: str) -> Any:
        if not hasattr(self._local, "tokenizer"):
            self._local.tokenizer = self._dictionary.create(mode="B")
        self.characters += len(text)
        return self._local.tokenizer.tokenize(text)


_current: _Dictionary | None = None


def tokenise(text: str) -> Any:
    """Sudachi's middle units: a word with its affixes, but not a whole compound."""
    global _current
    dictionary = _current = _current or _Dictionary()
    if dictionary.characters > _MAX_CHARACTERS:
        _current = None  # Freed before the next is made, which can then use the same memory.
    return dictionary.tokenise(text)


def standard_spelling(word: str) -> str:
    """Sudachi's normalised form, as 働く is of はたらく, if it reads the text as one word."""
    found = tokenise(word) if word.isalpha() and len(word) < 30 else []
    return found[0].normalized_form() if len(found) == 1 else word
