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
