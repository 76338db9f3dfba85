"""Lines up two lists of texts, by how far the lexicon bears out that one translates the other."""

import functools
import math
import re
from collections.abc import Callable, Iterator, Sequence

from shalt.knowledge.base import general_lexicon
from shalt.languages import LANGUAGES
from shalt.messages.wording import wording

BORNE_OUT = 0.4
_BAND = 150
"""How many items a translation may be ahead or behind, beyond what its length explains."""

_WORD = re.compile(r"[A-Za-z]{2,}|\d+")
_ENDINGS = [
    ("s", ""), ("es", ""), ("ies", "y"), ("d", ""), ("ed", ""), ("ied", "y"), ("ing", ""),
    ("ing", "e"), ("ly", ""),
]  # fmt: skip
_STEM = re.compile(r"[ァ-鿿].*?(?=[ぁ-ん]*ー?$)")
_CONTENT = re.compile(r"[ァ-ヺ一-鿿]+|[a-z]{2,}|\d+")
_VALUE = re.compile(r"`[^`]+`|\d+(?:\.\d+)+|\d{2,}")
_NEGATIVE = re.compile("[不非無未禁]|な[いくかしけ]|ません|ず")


@functools.lru_cache(1 << 14)
def _stems(word: str) -> tuple[str, ...]:
    """How its translations start. Empty if the lexicon does not have it."""
    forms = [word, *(word.removesuffix(old) + new for old, new in _ENDINGS if word.endswith(old))]
    pairs = (pair for form in forms for pair in general_lexicon().pairs(LANGUAGES[0], form))
    found = (_STEM.search(pair.translation.partition(":")[2]) for pair in pairs)
    return tuple(dict.fromkeys(each[0] for each in found if each))


@functools.lru_cache(1 << 10)
def _words(english: str) -> list[tuple[str, re.Pattern[str]]]:
    words = dict.fromkeys(word.lower() for word in _WORD.findall(english))
    return [(word, _finder(word)) for word in words]


@functools.lru_cache(1 << 14)
def _finder(word: str) -> re.Pattern[str]:
    stems = sorted(_stems(word) if len(word) > 2 else (), key=len, reverse=True)
    return re.compile("|".join([rf"(?<![a-z\d]){word}(?![a-z\d])", *map(re.escape, stems)]))


def support(english: str, japanese: str) -> float:
    """From 0 to 1: how much of each side the other accounts for."""
    japanese, covered, found, asked = japanese.lower(), set[int](), 0, 0
    for word, finder in _words(english):
        places = [at for each in finder.finditer(japanese) for at in range(*each.span())]
        covered.update(places)
        found += bool(places)
        # Short words are mostly function words, which have no word for a translation.
        asked += bool(places) or len(word) > 4 or word.isdigit()
    runs = [range(*each.span()) for each in _CONTENT.finditer(japanese)]
    explained = sum(not covered.isdisjoint(run) for run in runs)
    return math.sqrt(found / asked * explained / len(runs)) if asked and runs else 0.0


def is_borne_out(english: str, japanese: str) -> bool:
    """A translation that lags behind has most of the words, but another value or negation."""
    ours, theirs = (sorted(_VALUE.findall(each)) for each in (english, japanese))
    is_negated = re.search(wording(LANGUAGES[0])["negation"], english)
    if set(ours) != set(theirs) or (is_negated and not _NEGATIVE.search(japanese)):
        return False
    is_in_proportion = 0.25 < (len(japanese) + 8) / (len(english) + 8) < 1.5
    return is_in_proportion and support(english, japanese) >= BORNE_OUT


def lined_up(
    rows: int,
    columns: int,
    score: Callable[[range, range], float],
    steps: Sequence[tuple[int, int]],
) -> Iterator[tuple[range, range]]:
    """The runs, in order and of the sizes in `steps`, whose scores have the greatest sum."""
    best: dict[tuple[int, int], tuple[float, int, int]] = {(0, 0): (0.0, 0, 0)}
    reach = _BAND + columns // max(rows, 1)
    for row in range(rows + 1):
        middle = row * columns // max(rows, 1)
        for column in range(max(0, middle - reach), min(columns, middle + reach) + 1):
            ways = [
                (
                    before[0] + (a and b and score(range(row - a, row), range(column - b, column))),
                    a,
                    b,
                )
                for a, b in ((1, 0), (0, 1), *steps)
                if (before := best.get((row - a, column - b)))
            ]
            if ways:
                best[row, column] = max(ways, key=lambda way: way[0])
    runs, row, column = [], rows, columns
    while row and column:
        _, a, b = best[row, column]
        runs += [(range(row - a, row), range(column - b, column))] if a and b else []
        row, column = row - a, column - b
    return reversed(runs)
