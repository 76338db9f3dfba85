"""The trigram model of the target language, over the words that generation puts out."""

from collections.abc import Iterator, Sequence
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases

START, END = "<s>", "</s>"
STUTTER = 1e-3
DISCOUNT = 0.8
MAX_REMEMBERED = 20_000
_UNSEEN = 2e-7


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


class Ngrams:
    """Interpolated Kneser-Ney. A phrase is scored as if nothing stood before it."""

    def __init__(self, cases: Cases) -> None:
        self._cases = cases
        self._probabilities: dict[tuple[str, ...], float] = {}
        self._seams: dict[tuple[tuple[str, ...], tuple[str, ...]], float] = {}

    def score(self, tokens: tuple[str, ...]) -> float:
        windows = (tokens[max(0, end - 3) : end] for end in range(1, len(tokens) + 1))
        return sum(log(self._probability(window)) for window in windows)

    def seam(self, left: tuple[str, ...], right: tuple[str, ...]) -> float:
        """What joining changes in the score, given two tokens at most on each side."""
        if (change := self._seams.get((left, right))) is not None:
            return change
        if len(self._seams) > MAX_REMEMBERED:
            self._seams.clear()
            self._probabilities.clear()
        ratio, probability = 1.0, self._probability
        if left and right:
            ratio = probability(left + right[:1]) / probability(right[:1])
            # Two source words that each stand for the same target word must not both say it.
            ratio *= STUTTER if left[-1] == right[0] and right[0].isalpha() and right[0][1:] else 1
            if len(right) > 1:
                ratio *= probability(left[-1:] + right) / probability(right)
        change = self._seams[left, right] = log(ratio)
        return change

    def _probability(self, window: tuple[str, ...]) -> float:
        if (known := self._probabilities.get(window)) is not None:
            return known
        lower = self._probability(window[1:]) if len(window) > 1 else 0.0
        if row := self._cases.row("n " + "|".join(window[:-1])):
            counts, total, variety = row
            count = counts.get(window[-1], 0)
            spare = DISCOUNT * variety
            lower = ((count - DISCOUNT if count else 0) + spare * lower) / total
        known = self._probabilities[window] = lower if len(window) > 1 else lower + _UNSEEN
        return known
