"""Guesses what a segment is about, as the part of the corpus whose vocabulary it shares.

"Image" is a picture among words of drawing and a disk among words of booting. The guess is one
clue among others, and is left out if no part fits the words better than the whole corpus.
"""

import functools
from array import array
from collections.abc import Iterable, Sequence
from math import log

from shalt.cases import contexts
from shalt.cases.counts import REST, Source
from shalt.structures.dependency import LITERAL, Setting, Vertex, root_shape

SIZES = contexts.subject("")
"""The row that counts all words on each subject."""
PRIOR = 3000
"""Each subject's vocabulary is smoothed with this many words of the whole corpus's."""
CLEAR = 0.5
"""How much likelier, as a logarithm, a subject must make the words than the whole corpus does."""
MAX_COMPANY = 12


def subject_words(nodes: Iterable[Vertex]) -> set[str]:
    return {node.text.lower()[:30] if node.word == LITERAL else node.word for node in nodes}


def situate(nodes: Sequence[Vertex], subject: str) -> None:
    """Tells all the words of a segment, heads first, what text they stand in."""
    company = tuple(dict.fromkeys(node.word for node in nodes if node.word[:2] in ("N:", "V:")))
    for node in nodes:
        if node.head is None:
            node.setting = Setting(root_shape(node)[0], subject, company[:MAX_COMPANY])
        else:
            node.setting = node.head.setting


class Subjects:
    """Naive Bayes with Dirichlet smoothing."""

    def __init__(self, cases: Source) -> None:
        self._cases, sizes = cases, cases.get(SIZES) or {}
        self._size = sum(sizes.values())
        names = [name for name in sizes if name != REST]
        self._places = {name: place for place, name in enumerate(names)}
        self._costs = [log(PRIOR / (sizes[name] + PRIOR)) for name in names]
        self._evidence = functools.lru_cache(1 << 12)(self._evidence_of)

    def guess(self, words: Iterable[str], own: str = "") -> str:
        """`own` is the true subject of a training sentence, whose words may not vouch for it."""
        rows = [
            row
            for word in sorted(words)
            if (row := self._evidence_of(word, own) if own else self._evidence(word))
        ]
        scores = map(sum, zip(*rows, strict=True))
        fits = [score + len(rows) * cost for score, cost in zip(scores, self._costs, strict=False)]
        fit, best = max(zip(fits, self._places, strict=False), default=(0, ""))
        return best if fit > CLEAR else ""

    def _evidence_of(self, word: str, own: str = "") -> Sequence[float]:
        """For each subject in order, or for none if the word is too rare."""
        row = self._cases.get(contexts.subject(word)) or {}
        total = sum(row.values()) - bool(own)
        if total < 3 or row.keys() == {REST}:
            return ()
        scale, evidence = self._size / (PRIOR * total), array("d", bytes(8 * len(self._costs)))
        for name, count in row.items():
            if name != REST:
                evidence[self._places[name]] = log(1 + (count - (name == own)) * scale)
        return evidence
