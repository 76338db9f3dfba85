"""Guesses what a segment is about, as the part of the corpus whose vocabulary it shares.

"Image" is a picture among words of drawing and a disk among words of booting. The guess is one
clue among others, and is left out if no part fits the words better than the whole corpus.
"""

from collections.abc import Iterable, Mapping
from math import log

from shalt.cases import contexts
from shalt.cases.counts import REST, Source
from shalt.structures.dependency import LITERAL, Node, Setting, root_shape

SIZES = contexts.subject("")
"""The row that counts all words on each subject."""
PRIOR = 3000
"""Each subject's vocabulary is smoothed with this many words of the whole corpus's."""
CLEAR = 0.5
"""How much likelier, as a logarithm, a subject must make the words than the whole corpus does."""


def subject_words(nodes: Iterable[Node]) -> set[str]:
    return {node.text.lower()[:30] if node.word == LITERAL else node.word for node in nodes}


def situate(root: Node, subject: str) -> None:
    setting = Setting(root_shape(root)[0], subject)
    for node in root.walk():
        node.setting = setting


class Subjects:
    """Naive Bayes with Dirichlet smoothing."""

    def __init__(self, cases: Source) -> None:
        self._cases, sizes = cases, cases.get(SIZES) or {}
        self._size = sum(sizes.values())
        self._costs = {name: log(PRIOR / (n + PRIOR)) for name, n in sizes.items() if name != REST}
        self._evidence: dict[str, Mapping[str, float]] = {}

    def guess(self, words: Iterable[str], own: str = "") -> str:
        """`own` is the true subject of a training sentence, whose words may not vouch for it."""
        scores, known = dict.fromkeys(self._costs, 0.0), 0
        for word in sorted(words):
            if own:
                evidence = self._evidence_of(word, own)
            elif (evidence := self._evidence.get(word)) is None:  # type: ignore[assignment]
                if len(self._evidence) > 1000:
                    self._evidence.clear()
                evidence = self._evidence[word] = self._evidence_of(word, "")
            known += bool(evidence)
            for name, weight in evidence.items():
                scores[name] += weight
        fits = ((scores[name] + known * cost, name) for name, cost in self._costs.items())
        fit, best = max(fits, default=(0, ""))
        return best if fit > CLEAR else ""

    def _evidence_of(self, word: str, own: str) -> Mapping[str, float]:
        row = self._cases.get(contexts.subject(word)) or {}
        total = sum(row.values()) - bool(own)
        if total < 3:
            return {}
        scale = self._size / (PRIOR * total)
        return {
            name: log(1 + (n - (name == own)) * scale) for name, n in row.items() if name != REST
        }
