"""Ranks the concepts of a word by what speaks for each, out of context."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import filterfalse, islice
from math import log

from shalt.cases import contexts
from shalt.cases.counts import USER_CASE, Cases
from shalt.cases.taught import SHIPPED, Taught
from shalt.cases.weights import Weights, weigh
from shalt.knowledge.lexicon import Lexicon
from shalt.structures.dependency import lexeme_of
from shalt.structures.expressions import COPY, Concept, Expression

MAX_CANDIDATES = 12
STRAY = log(0.005)
UNSEEN = -2.0
FEW = 3
COPIED_SHARE = 0.2
"""A word in small letters may stay as it is only if it does so in this share of its cases."""
HANDICAP = 0.6
"""How much a correction gains for each point that its word's outlook is behind the usual one."""
WRITTEN_CASES = 3
"""A written rule is as good as this many cases."""


@dataclass(slots=True)
class Support:
    expression: Expression
    count: float = 0
    """What all but the user's own cases of the word amount to."""
    seen: float = 0
    """The cases of the very word."""
    user: float = 0
    """The user's cases."""
    written: str = ""
    """The name of the written concept."""
    listed: bool = False
    layer: int = 0
    doubtful: bool = False
    """It has few cases, and the rules or the dictionary give the word other translations."""

    @property
    def origin(self) -> str:
        if self.user:
            return "user"
        return "written" if self.written else "corpus" if self.seen else "dictionary"

    @property
    def is_vouched_for(self) -> bool:
        return bool(self.written or self.listed or self.user)


@dataclass(slots=True)
class Candidate:
    words: str
    concept: Concept
    probability: float
    evidence: dict[str, float]
    score: float
    origin: str
    seen: float
    outlook: float
    prescribed: bool
    plain: bool
    """It is said, and neither implies nor absorbs a feature, so it fits any node."""
    untaught: float
    """Its probability without the user's cases."""
    taught: Taught | None
    """Every candidate has this, once the user has translated the word."""

    @property
    def expression(self) -> Expression:
        return self.concept.expression


class Ranker:
    def __init__(self, source: str, lexicon: Lexicon, cases: Cases, weights: Weights) -> None:
        self._source, self._lexicon, self._cases, self._weights = source, lexicon, cases, weights
        self.outlook = functools.lru_cache(1 << 13)(self._outlook)
        self._uses = functools.lru_cache(1 << 13)(lambda words: cases.total(contexts.total(words)))

    def ranked(
        self, word: str, found: Mapping[str, Support], size: int = 1, most: int = MAX_CANDIDATES
    ) -> list[Candidate]:
        """`size` is the number of nodes that the word stands for."""
        if layer := max([support.layer for support in found.values()], default=0):
            found = {w: s for w, s in found.items() if s.layer == layer or s.user}
        total = sum(support.count for support in found.values()) + 0.3
        taught = self._taught(word, found)
        best = sorted(found, key=lambda w: -found[w].user - SHIPPED * found[w].count / total)
        if size == 1 and any(each.listed or each.written for each in found.values()):
            for each in found.values():
                each.doubtful = each.seen < FEW and not each.is_vouched_for
        candidates = [
            self._candidate(
                word, words, found[words], found[words].count / total, taught.get(words), size
            )
            for words in best[:MAX_CANDIDATES]
        ]
        if taught:
            self._favour_corrections(candidates)
        return [*islice(filterfalse(_is_stray, candidates), most)]

    def _taught(self, word: str, found: Mapping[str, Support]) -> dict[str, Taught]:
        if not (total := sum([each.user for each in found.values()])):
            return {}
        expected = self._cases.user.get(contexts.expected(word)) or {}
        parts = sum(expected.values()) or 1
        return {w: Taught(s.user, total, expected.get(w, 0) / parts) for w, s in found.items()}

    def _favour_corrections(self, candidates: list[Candidate]) -> None:
        """The more so where the n-grams, which hardly know the user's word, would overrule it."""
        usual = max(candidates, key=lambda each: each.untaught).outlook
        for each in candidates:
            if each.taught and each.taught.correction:
                handicap = max(0.0, usual - each.outlook)
                each.evidence["user"] = each.taught.correction * (1 + HANDICAP * handicap)
                each.score = weigh(each.evidence, self._weights)

    def _candidate(
        self,
        word: str,
        words: str,
        support: Support,
        untaught: float,
        taught: Taught | None,
        size: int,
    ) -> Candidate:
        said, seen = support.expression, support.seen
        chance = taught.chance(untaught) if taught else untaught
        cases = seen + WRITTEN_CASES * bool(support.written)
        evidence = {"direct": log(chance), "rarity": 1 / (1 + cases)}
        if words not in (COPY, contexts.UNSAID):
            # A pair that the corpus lacks is no worse for having a common target word.
            cases += USER_CASE * support.user
            evidence["inverse"] = (
                log(cases / (max(self._uses(words), cases) + 1)) if seen else UNSEEN * (not cases)
            )
        if size > 1:
            evidence["term"] = size - 1.0
        if len(said.members) != size:
            evidence["growth"] = float(len(said.members) - size)
        if support.written:
            evidence["written"] = 1.0
        if support.listed:
            evidence["dictionary"] = 1.0
        if support.doubtful:
            evidence["doubtful"] = 1.0
        if words in (COPY, contexts.UNSAID):
            evidence["copy" if words == COPY else "unsaid"] = 1.0
        if words == COPY and not support.user and self._is_plain(lexeme_of(word)):
            evidence["untranslated"] = 1.0
        outlook = 0.0
        for member in said.members:
            outlook += self.outlook(member.word)
        return Candidate(
            words,
            Concept(self._source, word, said, support.written),
            chance,
            evidence,
            weigh(evidence, self._weights),
            support.origin,
            seen,
            outlook,
            support.layer > 0,
            not (said.absorbed or said.members[0].form or words == contexts.UNSAID),
            untaught,
            taught,
        )

    def _is_plain(self, lexeme: str) -> bool:
        """The corpus often copies such a word, but only where it names something in the code."""
        return lexeme.islower() and self._lexicon.is_common_word(self._source, lexeme)

    def _outlook(self, word: str) -> float:
        """Roughly what the n-grams and length will make of a word."""
        if word == contexts.UNSAID:
            return 0.0
        weights, lexeme = self._weights, lexeme_of(word)
        length = weights["tokens"] * len(lexeme.split()) + weights["characters"] * len(lexeme)
        return length + 0.7 * weights["ngrams"] * log((self._uses(word) + 0.5) / 1e6)


def _is_stray(candidate: Candidate) -> bool:
    """A very common word that this one met now and then is half a translation, or none."""
    if candidate.words == COPY and lexeme_of(candidate.concept.pattern).islower():
        return candidate.origin == "corpus" and candidate.probability < COPIED_SHARE
    if candidate.origin != "corpus" or "dictionary" in candidate.evidence:
        return False
    return candidate.probability < 0.1 and candidate.evidence.get("inverse", 0) < STRAY
