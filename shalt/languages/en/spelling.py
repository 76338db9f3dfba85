"""Spaces, articles and punctuation of English text."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from shalt.languages.adapter import GLUE
from shalt.languages.en.tables import rows

_MARKS = {"。": ".", "、": ",", "「": '"', "」": '"', "『": '"', "』": '"', "【": "[", "】": "]"}
_CLOSING = re.compile(r"(?:[,.;:!?…)\]}”’/]+|'s?)$")
_ORDINAL = "-th"
_OPENING = frozenset("([{“‘/")


def punctuate(mark: str) -> str:
    return "".join(
        _MARKS.get(char, char)
        if char in _MARKS or char == "…"
        else unicodedata.normalize("NFKC", char)
        for char in mark
    )


@cache
def _articles() -> dict[str, tuple[str, str, re.Pattern[str]]]:
    return {
        spelling: (usual, other, re.compile(before))
        for usual, other, before in rows("articles.tsv")
        for spelling in (usual, other)
    }


def spell(words: Sequence[tuple[str, bool]]) -> list[str]:
    """Each word with the space before it. A comma that has nothing to set off is left empty."""
    texts = [word.strip(GLUE) for word, _ in words]
    _split_particles(texts, words)
    printed, previous, glued = [], "", True
    for index, (word, protected) in enumerate(words):
        text = texts[index]
        if not protected:
            if text == "," and _is_idle_comma(words, index, previous):
                text = ""
            elif text == "'s" and previous.endswith("s") and not previous.endswith("ss"):
                text = "'"
            elif text == _ORDINAL:
                text, word = _ordinal_suffix(previous), GLUE + text
            elif text in _articles():
                usual, other, before = _articles()[text]
                following = (each.lstrip("\"'“‘([") for each in texts[index + 1 :])
                text = other if before.match(next(filter(None, following), "")) else usual
        if not text:
            glued = glued or GLUE in word
            printed.append("")
            continue
        tight = glued or word.startswith(GLUE) or (not protected and _CLOSING.match(text))
        printed.append(text if tight else " " + text)
        previous, glued = text, word.endswith(GLUE) or (not protected and text in _OPENING)
    return printed


def _split_particles(texts: list[str], words: Sequence[tuple[str, bool]]) -> None:
    """A pronoun goes between a verb and its particle: "turn it on"."""
    for verb, pronoun in _separable():
        for index in range(1, len(texts)):
            follows_word = texts[index] in pronoun and not words[index - 1][1]
            if follows_word and (found := verb.fullmatch(texts[index - 1])):
                texts[index - 1], texts[index] = found[1], f"{texts[index]} {found[2]}"


@cache
def _separable() -> list[tuple[re.Pattern[str], list[str]]]:
    return [(re.compile(verb), pronouns.split()) for verb, pronouns in rows("separable-verbs.tsv")]


def _ordinal_suffix(number: str) -> str:
    teen = number[-2:-1] == "1"
    return "th" if teen else {"1": "st", "2": "nd", "3": "rd"}.get(number[-1:], "th")


def _is_idle_comma(words: Sequence[tuple[str, bool]], index: int, previous: str) -> bool:
    following, protected = words[index + 1] if index + 1 < len(words) else ("", True)
    closes = not protected and following.strip(GLUE) in (",", ".", ";", ":", "!", "?", ")")
    return closes or previous in (",", "(")
