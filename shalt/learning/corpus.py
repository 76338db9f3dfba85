"""The learner as it runs over a whole corpus, where counts are large enough to fit weights to."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import sqrt

from shalt.cases import contexts
from shalt.cases.clues import Fitted
from shalt.cases.concepts import settle
from shalt.cases.counts import REST, Cases, Counts
from shalt.cases.subjects import SIZES
from shalt.knowledge.mapping import MappingRules
from shalt.learning.extraction import Extractor
from shalt.learning.logit import Choices

SMALLEST_SUBJECT = 3000
"""In words."""
MAX_OPTIONS = 16

PLENTY = {"w": 60, "l": 40, "f": 30, "o": 300, "v": 40, "x": 30}
"""By table: past so many like choices of one publisher, ever fewer of them count."""
SHRINKAGE = {"w": 1.5, "l": 2.5, "f": 3.0, "o": 3.0, "v": 2.0, "x": 1.5}
SMALLEST = 0.14
"""A weight below this is not kept."""


class Damper:
    """Takes about the root of what one publisher says many times, so that none dominates."""

    def __init__(self) -> None:
        self.publisher = ""
        self._seen: dict[int, int] = {}

    def takes(self, table: str, *about: str) -> bool:
        key, plenty = hash((table, self.publisher, about)), PLENTY[table]
        seen = self._seen[key] = self._seen.get(key, 0) + 1
        return seen <= plenty or int(2 * sqrt(plenty * seen)) > int(2 * sqrt(plenty * (seen - 1)))


class CorpusExtractor(Extractor):
    """Logs each choice with its clues, rather than counting it under each."""

    def __init__(self, rules: MappingRules) -> None:
        super().__init__(rules)
        self.damper = Damper()
        self._choices: dict[str, Choices] = defaultdict(Choices)

    def takes(self, table: str, *about: str) -> bool:
        return self.damper.takes(table, *about)

    def choice(self, chain: tuple[str, ...], clues: list[str], option: str) -> None:
        self._choices[clues[0][0]].add(chain, clues, option)

    def finish(self) -> tuple[Counts, list[Fitted]]:
        """The rows that are worth shipping, and the weights of the clues."""
        kept = dict(_pruned(self.counts))
        self.counts.clear()
        cases = Cases(kept)

        def prior(chain: tuple[str, ...]) -> Mapping[str, float]:
            if chain[0][0] == "c":
                return {words: n for words, (_, n) in settle(kept.get(chain[0], {})).items()}
            return cases.refine({}, chain)

        tables = list(self._choices)
        return kept, [self._choices.pop(t).fit(prior, SHRINKAGE[t], SMALLEST) for t in tables]


def _pruned(counts: Counts) -> Iterator[tuple[str, dict[str, float]]]:
    for key, row in counts.items():
        total = sum(row.values())
        if key[0] == "c":
            least = max(2 if total > 20 else 1, total / 1000)
            seen = sorted(settle(row).values(), key=lambda item: -item[1])[:MAX_OPTIONS]
            kept = {said.write(): count for said, count in seen if count >= least}
        else:
            least = max(2 if key[0] in "lt" else 1, total // 1000) if total > 1 else 2
            kept = {o: n for o, n in Counter(row).most_common(MAX_OPTIONS + 8) if n >= least}
            # A link that adds a word needs more support.
            kept = {o: n for o, n in kept.items() if "|" not in o or n >= max(8, total / 200)}
        if kept:
            yield key, kept


def subject_counts(sentences: Iterable[tuple[Iterable[str], str]]) -> Counts:
    """For each word, how many sentences on each subject have it."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for words, subject in sentences:
        for word in words:
            counts[contexts.subject(word)][subject] += 1
            counts[SIZES][subject] += 1
    large = {name for name, size in counts[SIZES].items() if size >= SMALLEST_SUBJECT}
    rows: Counts = {}
    for key, row in counts.items():
        if row.total() >= 6:
            rows[key] = {name: count for name, count in row.items() if name in large}
            if rest := row.total() - sum(rows[key].values()):
                rows[key][REST] = rest
    return rows
