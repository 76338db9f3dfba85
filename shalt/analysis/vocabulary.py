"""The concepts that a word can map to, from every source, out of context."""

import functools
import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import filterfalse, islice
from math import log

from shalt.analysis.hyphenated import Hyphenated
from shalt.analysis.tables import any_line
from shalt.cases import contexts
from shalt.cases.concepts import settle
from shalt.cases.counts import USER_CASE, Cases
from shalt.cases.weights import Weights, weigh
from shalt.knowledge.base import Knowledge
from shalt.languages import adapter
from shalt.structures.dependency import CATEGORIES, lexeme_of
from shalt.structures.expressions import COPY, Concept, Expression, Member

MAX_CANDIDATES = 12
STRAY = log(0.005)
UNSEEN = -2.0
LIKELY = 0.15
FEW = 3
RARE = 6
"""A word seen less often than this borrows from its other categories."""
HABIT = 20
"""The cases that it takes to translate a word in capitals."""
NEGATING_SHARE = 0.1
"""A concept that adds a negation must be this common among a word's cases."""
COPIED_SHARE = 0.2
"""A word in small letters may stay as it is only if it does so in this share of its cases."""
WRITTEN_CASES = 3
WRITTEN_SHARE = 0.04
"""A written rule counts as this many cases and this share of the word's cases."""

_NAME_OR_SOUND = re.compile(r"[A-Z][\w-]*|[\u3041-\u309f]{1,2}|[b-df-hj-np-tv-xz]+", re.ASCII)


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

    @property
    def expression(self) -> Expression:
        return self.concept.expression


@dataclass(slots=True)
class _Support:
    expression: Expression
    count: float = 0
    seen: float = 0
    """Cases of the corpus alone."""
    user: float = 0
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


class Vocabulary:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._source, self._target = source, target
        self._knowledge, self._cases, self._weights = knowledge, cases, weights
        self.word = functools.lru_cache(2500)(self._word)
        self.hyphenated = Hyphenated(
            lambda word: [(each.words, each.seen) for each in self.word(word)],
            functools.partial(knowledge.lexicon.is_common_word, source),
        )
        self.outlook = functools.lru_cache(1 << 13)(self._outlook)
        self._uses = functools.lru_cache(1 << 13)(self._count_uses)
        self.term = functools.lru_cache(1 << 11)(self._term)
        self.unsaid = functools.lru_cache(1 << 11)(self._share_unsaid)

    def _word(self, word: str) -> list[Candidate]:
        found: dict[str, _Support] = {}
        self._add_learned(found, word)
        is_rare = sum(support.count for support in found.values()) < RARE
        if is_in_capitals(word):
            return self._ranked(word, self._for_capitals(found, word), 1)
        self._add_written(found, word)
        if is_rare:
            self._add_related(found, word)
        self._add_listed(found, word)
        if "-" in lexeme_of(word).strip("-"):
            self._drop_halves(found, word)
        for said in found.keys() & self.opposites(word):
            each = found[said]
            if not (each.written or each.listed or each.user or _negates(each.expression)):
                del found[said]
        if self.is_strict(word):
            found = {words: each for words, each in found.items() if each.written or each.user}
        elif any(support.written for support in found.values()):
            found = {words: each for words, each in found.items() if not _is_hearsay(each)}
        found = {words: each for words, each in found.items() if not self._is_shouted(each)}
        if not any(support.written for support in found.values() if _is_unsaid(support)):
            found.pop(contexts.UNSAID, None)
        return self._ranked(word, found, 1)

    def _for_capitals(self, learned: dict[str, _Support], word: str) -> dict[str, _Support]:
        """An acronym or keyword is copied, unless the user, a rule or a habit says otherwise."""
        total = sum(each.seen for each in learned.values())
        found = {
            words: each
            for words, each in learned.items()
            if each.user or words == COPY or each.seen >= max(HABIT, total / 2)
        }
        found.pop(contexts.UNSAID, None)
        if any(rule.word == word for rule in self._knowledge.rules.rules_for(self._source, word)):
            self._add_written(found, word)
        return found or {COPY: _Support(Expression((Member(COPY),)), 1, 1)}

    def _is_shouted(self, support: _Support) -> bool:
        """Whether the corpus has a common word in capitals, as in a synopsis: OPTION."""
        lexeme = lexeme_of(support.expression.members[0].word)
        if not lexeme.isupper() or len(lexeme) < 5 or support.origin != "corpus" or support.listed:
            return False
        singular = lexeme.lower().removesuffix("s")
        return self._knowledge.lexicon.is_common_word(self._target, singular)

    def _drop_halves(self, found: dict[str, _Support], word: str) -> None:
        for said, each in list(found.items()):
            vouched = each.written or each.listed or each.user
            if not vouched and self.hyphenated.is_partial(word, said, each.seen):
                del found[said]

    def opposites(self, word: str) -> set[str]:
        """What a negative word's stem says, since its prefix is often aligned with a verb."""
        prefix = any_line("negating-prefixes").match(lexeme_of(word))
        if not prefix or len(lexeme_of(stem := word.replace(prefix[0], "", 1)).encode()) <= 3:
            return set()
        return {e.words for e in self.word(stem) if e.probability > LIKELY and e.words != COPY}

    def is_strict(self, word: str) -> bool:
        rules, ancestors = self._knowledge.rules, self._knowledge.classes.ancestors
        return any(
            rules.strict_classes & ancestors(r.concept) for r in rules.rules_for(self._source, word)
        )

    def _add_related(self, found: dict[str, _Support], word: str) -> None:
        """The cases of the same word in another category, form or spelling."""
        lexeme, stem = lexeme_of(word), self._knowledge.stem(self._source, word)
        related = [
            f"{category}:{each}" for category in CATEGORIES for each in (lexeme, stem.lower())
        ]
        related.append(self._knowledge.derive(self._source, "V", lexeme) or word)
        relatives = adapter(self._source).relatives(lexeme)
        for other in sorted({*related, *relatives} - {word}):
            self._add_learned(found, other, borrowed=True)
        for other in () if found else relatives:
            self._add_written(found, other)
            if not _is_name_or_sound(lexeme):
                self._add_listed(found, other)

    def _term(self, word: str, size: int) -> list[Candidate]:
        """For several nodes whose text is one entry of the written rules or the lexicon."""
        found: dict[str, _Support] = {}
        self._add_written(found, word)
        self._add_listed(found, word)
        return self._ranked(word, found, size, most=3) if found else []

    def _share_unsaid(self, word: str) -> float:
        """How often translators leave it out."""
        row = self._cases.shipped.get(contexts.concept(word)) or {}
        return row.get(contexts.UNSAID, 0) / (sum(row.values()) + 1)

    def _add_learned(
        self, found: dict[str, _Support], pattern: str, borrowed: bool = False
    ) -> None:
        key = contexts.concept(pattern)
        shipped, own = self._cases.shipped.get(key) or {}, self._cases.user.get(key) or {}
        if not shipped and not own:
            return
        counts: dict[str, float] = defaultdict(float, shipped)
        taught: dict[str, float] = defaultdict(float)
        for text, count in own.items():
            counts[text] += count
            taught[Expression.read(text).words] += count
        total, corpus = sum(counts.values()), max(2, sum(shipped.values()))
        for words, (expression, count) in settle(counts).items():
            negates = "NEG" in expression.absorbed + expression.members[0].form
            if (
                negates
                and (count < 3 or count < NEGATING_SHARE * total)
                and not expression.absorbed
            ):
                continue
            support = found.setdefault(words, _Support(expression))
            if borrowed:
                if count > 1 and words != contexts.UNSAID:
                    support.count += count * min(0.3, RARE / 3 / total)
                elif not support.count:
                    del found[words]
            else:
                # Each of the user's cases outweighs the whole corpus.
                support.user, support.seen = taught.get(words, 0), count
                support.count += count + support.user * corpus

    def _add_written(self, found: dict[str, _Support], word: str) -> None:
        knowledge, total = self._knowledge, sum(support.count for support in found.values())
        rules = knowledge.rules.rules_for(self._source, word)
        if not rules and total < RARE:
            rules = knowledge.rules.spelled(self._source, lexeme_of(word))
        for sense, rule in enumerate(rules):
            words = knowledge.rules.words(self._target, rule.concept)
            # Words that a later layer gives to a shipped concept take the place of its own.
            latest = max(map(knowledge.layer_of, words), default=0)
            words = [each for each in words if knowledge.layer_of(each) == latest]
            for rank, said in enumerate(sorted(words, key=lambda each: each.word[:2] != word[:2])):
                member = Member(said.word or contexts.UNSAID, form=said.implied)
                expression = Expression((member,), (), rule.implied)
                support = found.setdefault(member.word, _Support(expression))
                support.expression, support.written = expression, support.written or rule.concept
                support.count += (WRITTEN_CASES + WRITTEN_SHARE * total) * 2 / (1 + sense + rank)
                support.layer = max(support.layer, knowledge.layer_of(rule), latest)

    def _add_listed(self, found: dict[str, _Support], word: str) -> None:
        category = word[: word.index(":") + 1]
        pairs = self._knowledge.lexicon.pairs(self._source, lexeme_of(word))
        common = sum(support.count for support in found.values()) > 5 * RARE
        if not pairs and not found:
            pairs = self._knowledge.lexicon.pairs(
                self._source, self._knowledge.stem(self._source, word)
            )
        unlisted = common or _is_name_or_sound(lexeme_of(word))
        for pair in pairs:
            if pair.translation in found or not unlisted:
                if (support := found.get(pair.translation)) is None:
                    expression = Expression((Member(pair.translation),), ())
                    support = found[pair.translation] = _Support(expression)
                # Several words are more often a definition than a translation.
                wordiness = pair.translation.count(" ") + pair.translation.count("・")
                share = 0.3**wordiness * (1 if pair.word.startswith(category) else 0.25)
                support.count += 3 * pair.weight**2 * share + 0.001
                support.listed = True

    def _ranked(
        self, word: str, found: dict[str, _Support], size: int, most: int = MAX_CANDIDATES
    ) -> list[Candidate]:
        if layer := max([support.layer for support in found.values()], default=0):
            found = {w: s for w, s in found.items() if s.layer == layer or s.user}
        total = sum(support.count for support in found.values()) + 0.3
        best = sorted(found.items(), key=lambda item: -item[1].count)[:MAX_CANDIDATES]
        if size == 1 and any(each.listed or each.written for each in found.values()):
            for _, each in best:
                each.doubtful = each.seen < FEW and not (each.listed or each.written or each.user)
        candidates = (self._candidate(word, words, support, total, size) for words, support in best)
        return [*islice(filterfalse(_is_stray, candidates), most)]

    def _candidate(
        self, word: str, words: str, support: _Support, total: float, size: int
    ) -> Candidate:
        members, seen = support.expression.members, support.seen
        # A written rule is as good as a few cases.
        cases = seen + WRITTEN_CASES * bool(support.written)
        evidence = {"direct": log(support.count / total), "rarity": 1 / (1 + cases)}
        if words not in (COPY, contexts.UNSAID):
            # A pair that the corpus lacks is no worse for having a common target word.
            cases += USER_CASE * support.user
            evidence["inverse"] = (
                log(cases / (max(self._uses(words), cases) + 1)) if seen else UNSEEN * (not cases)
            )
        if size > 1:
            evidence["term"] = size - 1.0
        if len(members) != size:
            evidence["growth"] = float(len(members) - size)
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
        if support.user:
            evidence["user"] = float(size)
        score, outlook = weigh(evidence, self._weights), 0.0
        for member in members:
            outlook += self.outlook(member.word)
        probability, said, prescribed = support.count / total, support.expression, support.layer > 0
        origin = support.origin
        plain = not (said.absorbed or members[0].form or words == contexts.UNSAID)
        return Candidate(
            words,
            Concept(self._source, word, said, support.written),
            probability,
            evidence,
            score,
            origin,
            seen,
            outlook,
            prescribed,
            plain,
        )

    def _is_plain(self, lexeme: str) -> bool:
        """The corpus often copies such a word, but only where it names something in the code."""
        return lexeme.islower() and self._knowledge.lexicon.is_common_word(self._source, lexeme)

    def _outlook(self, word: str) -> float:
        """Roughly what the n-grams and length will make of a word."""
        if word == contexts.UNSAID:
            return 0.0
        weights, lexeme = self._weights, lexeme_of(word)
        length = weights["tokens"] * len(lexeme.split()) + weights["characters"] * len(lexeme)
        return length + 0.7 * weights["ngrams"] * log((self._uses(word) + 0.5) / 1e6)

    def _count_uses(self, words: str) -> float:
        return self._cases.total(contexts.total(words))


def _is_stray(candidate: Candidate) -> bool:
    """A very common word that this one met now and then is half a translation, or none."""
    if candidate.words == COPY and lexeme_of(candidate.concept.pattern).islower():
        return candidate.origin == "corpus" and candidate.probability < COPIED_SHARE
    if candidate.origin != "corpus" or "dictionary" in candidate.evidence:
        return False
    return candidate.probability < 0.1 and candidate.evidence.get("inverse", 0) < STRAY


def _negates(expression: Expression) -> bool:
    return any("NEG" in member.form for member in expression.members)


def _is_hearsay(support: _Support) -> bool:
    """Beside a written word, one with so few cases is as often misaligned as not."""
    return support.seen <= FEW and not (support.written or support.listed or support.user)


def is_in_capitals(word: str) -> bool:
    return len(lexeme := lexeme_of(word)) > 1 and lexeme.isupper() and lexeme.isascii()


def _is_name_or_sound(lexeme: str) -> bool:
    """A capital marks a name. A kana or two, or letters that make no syllable, are seldom the
    word that a dictionary spells so."""
    return _NAME_OR_SOUND.fullmatch(lexeme) is not None


def _is_unsaid(support: _Support) -> bool:
    return support.expression.members[0].word == contexts.UNSAID
