"""Cuts a run of katakana into its words where Sudachi's dictionary cannot."""

import re
from functools import cache, lru_cache

from shalt.languages.ja.romanisation import origins
from shalt.languages.ja.sudachi import tokenise
from shalt.languages.ja.tables import words

KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]{3,39}")

# Almost any two kana are some word, so shorter pieces would cut up every unknown name.
_SHORTEST = 3


@cache
def _listed(*labels: str) -> re.Pattern[str]:
    listed = (word for label in labels for word in words("loanwords", label))
    longest_first = sorted(listed, key=len, reverse=True)
    return re.compile(f"({'|'.join(longest_first)})(?![ーンッャュョァィゥェォ])")


def _is_word(text: str) -> bool:
    found = tokenise(text)
    return len(found) == 1 and not found[0].is_oov() and found[0].part_of_speech()[1] != "固有名詞"


@lru_cache(maxsize=4096)
def _known_words(text: str) -> tuple[str, ...]:
    """The text as dictionary words, the longest first; nothing if it cannot be."""
    if _is_word(text):
        return (text,)
    for cut in range(len(text) - _SHORTEST, _SHORTEST - 1, -1):
        if _is_word(text[:cut]) and (rest := _known_words(text[cut:])):
            return (text[:cut], *rest)
    return ()


def _is_doubtful(run: str) -> bool:
    """Whether Sudachi does not know the run, or cuts it inside a common word."""
    found = tokenise(run)
    return any(morpheme.is_oov() for morpheme in found) or any(
        word.start() < morpheme.end() < word.end()
        for word in _listed("common").finditer(run)
        for morpheme in found
    )


@lru_cache(maxsize=4096)
def recut(run: str) -> tuple[str, ...]:
    """The words of the run; nothing if Sudachi's own cut is to stand."""
    found = tokenise(run)
    odd = len(found) > 1 and not all(_is_word(each.surface()) for each in found)
    if odd and origins(run):
        return (run,)  # トランスパイラー is one English word, though it starts with another.
    result: list[str] = []
    listed = _listed("word", "common") if _is_doubtful(run) else _listed("word")
    for index, part in enumerate(listed.split(run)):
        if index % 2:
            result.append(part)
            continue
        for morpheme in tokenise(part):
            text = morpheme.surface()
            result += (morpheme.is_oov() and _known_words(text)) or (text,)
    unchanged = result == [morpheme.surface() for morpheme in tokenise(run)]
    return () if unchanged or any(len(word) == 1 for word in result) else tuple(result)
