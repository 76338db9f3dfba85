"""The 4-gram model of the target language, over the words that generation puts out."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from math import exp, log
from pathlib import Path

from shalt.cases import contexts
from shalt.cases.counts import Source
from shalt.runtime.keyed import Keyed

ORDER = 4
START, END = "<s>", "</s>"
STEP = 0.08
"""The shipped costs, which are negated logarithms, are multiples of this."""
UNSEEN = -15.0
STUTTER = -7.0
"""Two source words that each stand for the same target word must not both say it."""
MAX_REMEMBERED = 80_000
_USER_DOUBT = 40.0, 6.0
"""As how many of the user's cases the shipped chance counts, after one token and after two."""

Tokens = tuple[str, ...]


def stop_token(root_link: str) -> str:
    """The last token of a unit, which shows its final punctuation."""
    return root_link.partition(":")[2] + END


def ngram_cases(tokens: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The contexts and options that a unit of the user's counts for."""
    for index in range(1, len(tokens)):
        for start in range(max(0, index - len(_USER_DOUBT)), index):
            yield contexts.ngram(*tokens[start:index]), tokens[index]


def read_ngrams(path: Path) -> Keyed:
    """For each n-gram, the cost of its last token and that of backing off from it."""
    return Keyed(path, lambda costs, backoffs: (1 << 16 | backoffs << 8 | costs, costs[:0]))


class Ngrams:
    """A phrase is scored as if nothing stood before it, and mended when something does."""

    def __init__(self, shipped: Keyed, user: Source) -> None:
        self._get, self._user = shipped.get, user
        # In a large memory, thousands of tokens follow a common one.
        self._following = functools.lru_cache(1 << 13)(self._read_following)
        self._known: dict[Tokens, tuple[float, int]] = {}

    def score(self, tokens: Tokens) -> float:
        windows = (tokens[max(0, end - ORDER) : end] for end in range(1, len(tokens) + 1))
        return sum([self._last(window)[0] for window in windows])

    def seam(self, left: Tokens, right: Tokens) -> float:
        """What joining two phrases changes in their score."""
        change, last = 0.0, self._last
        for size in range(1, min(ORDER - 1, len(right)) + 1 if left else 0):
            start = right[:size]
            joined, reach = last(left[size - ORDER :] + start)
            change += joined - last(start)[0]
            if reach <= size:
                break  # No known n-gram crosses the seam, so later tokens do not see it.
        return change

    def _last(self, window: Tokens) -> tuple[float, int]:
        """The score of the last token, and the length of the longest known n-gram that it ends."""
        if (known := self._known.get(window)) is not None:
            return known
        if len(self._known) > MAX_REMEMBERED:
            self._known.clear()
        size = len(window)
        score, reach = self._last(window[1:]) if size > 1 else (UNSEEN, 0)
        if reach == size - 1 and (entry := self._get(" ".join(window))):
            score, reach = -STEP * (entry & 255), size
        elif size > 1:
            score -= STEP * (self._get(" ".join(window[:-1])) >> 8 & 255)
        if size > 1 and window[-1] == window[-2] and window[-1].isalpha() and window[-1][1:]:
            score = min(score, UNSEEN / 2 + STUTTER)
        if self._user and size > 1:
            score, reach = self._taught(window, score, reach)
        known = self._known[window] = score, reach
        return known

    def _taught(self, window: Tokens, score: float, reach: int) -> tuple[float, int]:
        """A score from a shorter window has the user's shorter n-grams in it already."""
        size = len(window)
        for length in range(1 if reach == size else size - 1, min(size, len(_USER_DOUBT) + 1)):
            row, total = self._following(window[-length - 1 : -1])
            if row:
                doubt, count = _USER_DOUBT[length - 1], row.get(window[-1], 0)
                score = log((count + doubt * exp(score)) / (total + doubt))
                reach = max(reach, length + 1) if count else reach
        return score, reach

    def _read_following(self, history: Tokens) -> tuple[Mapping[str, float], float]:
        row = self._user.get(contexts.ngram(*history)) or {}
        return row, sum(row.values())
