"""The learner as it runs over a whole corpus, where counts are large enough to fit weights to."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from shalt.cases import contexts
from shalt.cases.concepts import settle
from shalt.cases.counts import REST, Cases, Counts
from shalt.cases.subjects import SIZES, subject_words
from shalt.generation.templates import Templates
from shalt.knowledge.mapping import MappingRules
from shalt.learning.extraction import Extractor
from shalt.learning.logit import Choices
from shalt.learning.pruning import prune
from shalt.structures.dependency import Node

SMALLEST_SUBJECT = 3000
"""In words."""
SHRINKAGE = {"w": 1.0, "l": 1.5, "f": 2.0, "o": 2.0, "v": 1.5}


class CorpusExtractor(Extractor):
    """Logs each choice with its clues, rather than counting it under each."""

    def __init__(self, rules: MappingRules, templates: Templates) -> None:
        super().__init__(rules, templates, loose=True)
        self._choices = {table: Choices[tuple[str, ...]](n) for table, n in SHRINKAGE.items()}

    def choice(self, chain: tuple[str, ...], clues: list[str], option: str) -> None:
        self._choices[clues[0][0]].add(chain, clues, option)

    def rows(self, light: Mapping[str, set[str]]) -> Iterator[tuple[str, dict[str, float]]]:
        kept = prune(self.counts, light)
        self.counts.clear()
        yield from kept.items()
        cases = Cases(kept)

        def prior(chain: tuple[str, ...]) -> Mapping[str, float]:
            if chain[0][0] == "c":
                return {words: n for words, (_, n) in settle(kept.get(chain[0], {})).items()}
            return cases.refine({}, chain)

        while self._choices:
            yield from self._choices.popitem()[1].fit(prior)


def subject_counts(sentences: Iterable[tuple[Sequence[Node], str]]) -> Counts:
    """For each word, how many sentences on each subject have it."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for nodes, subject in sentences:
        for word in subject_words(nodes):
            counts[contexts.subject(word)][subject] += 1
            counts[SIZES][subject] += 1
    large = {name for name, size in counts[SIZES].items() if size >= SMALLEST_SUBJECT}
    rows: Counts = {}
    for key, row in counts.items():
        if row.total() >= 3:
            rows[key] = {name: count for name, count in row.items() if name in large}
            if rest := row.total() - sum(rows[key].values()):
                rows[key][REST] = rest
    return rows
