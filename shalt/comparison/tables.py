"""The knowledge in kb/core/comparison.toml."""

import functools
import re
import tomllib
from typing import Any

from shalt.languages import LANGUAGES
from shalt.runtime.resources import shipped


@functools.cache
def table() -> dict[str, Any]:
    return tomllib.loads(shipped("kb/core/comparison.toml").read_text("utf-8"))


@functools.cache
def words(section: str) -> dict[str, frozenset[str]]:
    """Each list of words in a section."""
    return {name: frozenset(text.split()) for name, text in table()[section].items()}


@functools.cache
def patterns(section: str) -> dict[str, re.Pattern[str]]:
    return _compiled(table()[section])


@functools.cache
def set_phrases() -> list[dict[str, re.Pattern[str]]]:
    """Each by language."""
    return [_compiled(dict.fromkeys(LANGUAGES, "") | each) for each in table()["set-phrases"]]


def _compiled(texts: dict[str, str]) -> dict[str, re.Pattern[str]]:
    return {name: re.compile(text, re.IGNORECASE) for name, text in texts.items()}


@functools.cache
def antonyms() -> dict[str, list[str]]:
    """By word, with its category."""
    found: dict[str, list[str]] = {}
    for category, pairs in words("antonyms").items():
        for one, other in (pair.split("/") for pair in sorted(pairs)):
            found.setdefault(f"{category}:{one}", []).append(f"{category}:{other}")
            found.setdefault(f"{category}:{other}", []).append(f"{category}:{one}")
    return found
