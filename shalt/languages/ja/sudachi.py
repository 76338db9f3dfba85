"""Sudachi, loaded on first use."""

import threading
from functools import cache
from typing import Any

_local = threading.local()


@cache
def _dictionary() -> Any:
    from sudachipy import Dictionary

    return Dictionary()


def tokenise(text: str) -> Any:
    """Sudachi's middle units: a word with its affixes, but not a whole compound."""
    if not hasattr(_local, "tokenizer"):
        _local.tokenizer = _dictionary().create(mode="B")
    return _local.tokenizer.tokenize(text)


def standard_spelling(word: str) -> str:
    """Sudachi's normalised form, as 働く is of はたらく, if it reads the text as one word."""
    found = tokenise(word) if word.isalpha() and len(word) < 30 else []
    return found[0].normalized_form() if len(found) == 1 else word
