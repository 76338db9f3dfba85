"""Spaces, long vowels and brackets: the points on which Japanese style guides disagree."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from shalt.languages.adapter import GLUE
from shalt.languages.ja.sudachi import tokenise
from shalt.languages.ja.tables import rows, words

_JAPANESE = re.compile("[々-〇ぁ-ヺー-ヿ㐀-鿿豈-\ufaff\U00020000-\U0003ffff]")
_SMALL = re.compile("[1-9]")
_KATAKANA = re.compile("[ァ-ヺー]{3,40}")
_WIDE_MARKS = "、。，．・「」『』（）［］【】〈〉《》〔〕｛｝：；！？〜～…"
_OPENING = "([{"
_CLOSING = ")]}:;,.!?"


@cache
def _marks() -> dict[str, tuple[str, str]]:
    return {mark: (narrow, wide) for mark, narrow, wide in rows("punctuation")}


def punctuate(mark: str, style: Mapping[str, str]) -> str:
    if ".." in mark:
        return mark
    brackets = style.get("brackets")
    full = (style.get("colons", brackets) if mark.strip() in (":", "：") else brackets) == "full"
    return "".join(_marks().get(char, (char, char))[full] for char in mark)


@lru_cache(maxsize=4096)
def _long_vowel(word: str, keep: bool) -> str:
    short = word.removesuffix("ー")
    if not short.endswith(words("loanwords", "ending")):
        return word
    if (short + "ー").endswith(words("loanwords", "fixed")):
        return word
    if not keep:
        return short if len(short) > 2 else word
    # Only the dictionary can tell サーバ, which has a long form, from データ, which has none.
    return short + "ー" if tokenise(word)[-1].normalized_form().endswith("ー") else word


@lru_cache(maxsize=4096)
def _spaced(
    last: str, before_protected: bool, first: str, after_protected: bool, tight: bool
) -> bool:
    """Between the last character of one word and the first of the next."""
    if GLUE in (last, first) or last.isspace() or first.isspace():
        return False
    if last in _WIDE_MARKS or first in _WIDE_MARKS:
        return False
    if (last in _OPENING and not before_protected) or (first in _CLOSING and not after_protected):
        return False
    japanese = bool(_JAPANESE.match(last)) + bool(_JAPANESE.match(first))
    if japanese == 0 or (before_protected and after_protected):
        return True
    return japanese == 1 and not tight


def spell(phrase: Sequence[tuple[str, bool]], style: Mapping[str, str]) -> list[str]:
    tight = style.get("spacing") == "tight"
    vowels = style.get("long-vowels")
    native, general = words("numerals", "native")
    result: list[str] = []
    previous = None
    for word, protected in phrase:
        if not word:
            result.append("")
            continue
        text = word.strip(GLUE)
        if text == native and previous and previous[1] and not _SMALL.fullmatch(previous[0]):
            text = general
        if vowels and not protected:
            text = _KATAKANA.sub(lambda match: _long_vowel(match[0], vowels == "keep"), text)
        space = previous and _spaced(previous[0][-1], previous[1], word[0], protected, tight)
        result.append(" " + text if space else text)
        previous = (word, protected)
    return result
