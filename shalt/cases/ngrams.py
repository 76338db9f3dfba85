"""The trigram model of the target language, over the words that generation puts out."""

import functools
from collections.abc import Iterator, Sequence
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Source, shipped_cases, user_weight
from shalt.runtime.cache import cached_file, digest
from shalt.runtime.tallies import Tallies, compile_tallies

START, END = "<s>", "</s>"
STUTTER = 1e-3
DISCOUNT = 0.8
MAX_REMEMBERED = 60_000
_UNSEEN = 2e-7

Tokens = tuple[str, ...]
# Its key, its total, what it spares for unseen tokens, and the user's counts with their weight.
_History = tuple[str, float, float, dict[str, float] | None, float]


def stop_token(root_link: str) -> str:
    """The last token of a unit, which shows its final punctuation."""
    return root_link.partition(":")[2] + END


def ngram_cases(tokens: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The contexts and options that a unit's tokens count for."""
    for index in range(1, len(tokens)):
        token = tokens[index]
        yield contexts.ngram(), token
        yield contexts.ngram(tokens[index - 1]), token
        if index > 1:
            yield contexts.ngram(tokens[index - 2], tokens[index - 1]), token


@functools.cache
def shipped_ngrams(source: str) -> Tallies:
    """By history, its total and variety; by history and token, their count."""
    table = shipped_cases(source)

    def tallies() -> Iterator[tuple[str, int, int]]:
        for key, row in table.items(contexts.ngram()):
            yield key, sum(row.values()), len(row)
            yield from ((f"{key}\t{token}", count, 0) for token, count in row.items())

    key = digest([table.name])
    return Tallies(cached_file(f"ngrams-{source}", key, lambda to: compile_tallies(to, tallies())))


class Ngrams:
    """Interpolated Kneser-Ney. A phrase is scored as if nothing stood before it."""

    def __init__(self, shipped: Tallies, user: Source) -> None:
        self._shipped, self._user = shipped, user
        self._history = functools.lru_cache(1 << 11 if user else 1 << 12)(self._read_history)
        self._probabilities: dict[str, float] = {}

    def score(self, tokens: Tokens) -> float:
        score, far, near = 0.0, "", ""
        for token in tokens:
            score += log(self._probability(far, near, token))
            if near == token:
                score += log(_stutter(token))
            far, near = near, token
        return score

    def seam(self, left: Tokens, right: Tokens) -> float:
        """What joining two phrases changes in their score."""
        if not left or not right:
            return 0.0
        probability, near, first = self._probability, left[-1], right[0]
        ratio = probability(left[-2] if len(left) > 1 else "", near, first)
        ratio /= probability("", "", first)
        if near == first:
            ratio *= _stutter(first)
        if len(right) > 1 and self._history(near, first)[1]:
            ratio *= probability(near, first, right[1]) / probability("", first, right[1])
        return log(ratio)

    def _probability(self, far: str, near: str, token: str) -> float:
        """That of a token after two others, of which one or both may be empty."""
        if (known := self._probabilities.get(window := f"{far}\t{near}\t{token}")) is not None:
            return known
        if len(self._probabilities) > MAX_REMEMBERED:
            self._probabilities.clear()
        known = self._probability("", near if far else "", token) if near else 0.0
        key, total, spare, own, weight = self._history(far, near)
        if total:
            count: float = self._shipped.get(f"{key}\t{token}")[0]
            if own:
                count += weight * own.get(token, 0)
            known = ((count - DISCOUNT if count else 0) + spare * known) / total
        known = self._probabilities[window] = known if near else known + _UNSEEN
        return known

    def _read_history(self, far: str, near: str) -> _History:
        key = contexts.ngram(far, near) if far else contexts.ngram(near)
        total, variety = self._shipped.get(key)
        if not (own := self._user.get(key)):
            return key, total, DISCOUNT * variety, None, 0.0
        weight = user_weight(key, total)
        return key, total + weight * sum(own.values()), DISCOUNT * (variety + len(own)), own, weight


def _stutter(token: str) -> float:
    """Two source words that each stand for the same target word must not both say it."""
    return STUTTER if token.isalpha() and token[1:] else 1.0
