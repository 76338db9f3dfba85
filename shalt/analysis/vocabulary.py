"""The concepts that a word can map to, from every source, out of context."""

import functools
import re
from collections import defaultdict

from shalt.analysis.candidates import FEW, WRITTEN_CASES, Candidate, Ranker, Support
from shalt.analysis.hyphenated import Hyphenated
from shalt.analysis.tables import any_line
from shalt.cases import contexts
from shalt.cases.concepts import settle
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.languages import adapter
from shalt.structures.dependency import CATEGORIES, lexeme_of
from shalt.structures.expressions import COPY, Expression, Member

LIKELY = 0.15
RARE = 6
"""A word seen less often than this borrows from its other categories."""
HABIT = 20
"""The cases that it takes to translate a word in capitals."""
NEGATING_SHARE = 0.1
"""A concept that adds a negation must be this common among a word's cases."""
WRITTEN_SHARE = 0.04
"""A written rule counts as a few cases and this share of the word's cases."""

_NAME_OR_SOUND = re.compile(r"[A-Z][\w-]*|[\u3041-\u309f]{1,2}|[b-df-hj-np-tv-xz]+", re.ASCII)


class Vocabulary:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._source, self._target = source, target
        self._knowledge, self._cases = knowledge, cases
        ranker = Ranker(source, knowledge.lexicon, cases, weights)
        self._ranked, self.outlook = ranker.ranked, ranker.outlook
        self.word = functools.lru_cache(2500)(self._word)
        self.hyphenated = Hyphenated(
            lambda word: [(each.words, each.seen) for each in self.word(word)],
            functools.partial(knowledge.lexicon.is_common_word, source),
        )
        self.term = functools.lru_cache(1 << 11)(self._term)
        self.unsaid = functools.lru_cache(1 << 11)(self._share_unsaid)

    def _word(self, word: str) -> list[Candidate]:
        found: dict[str, Support] = {}
        self._add_learned(found, word)
        is_rare = sum(support.count for support in found.values()) < RARE
        if is_in_capitals(word):
            return self._ranked(word, self._for_capitals(found, word))
        self._add_written(found, word)
        if is_rare:
            self._add_related(found, word)
        self._add_listed(found, word)
        if "-" in lexeme_of(word).strip("-"):
            self._drop_halves(found, word)
        for said in found.keys() & self.opposites(word):
            each = found[said]
            if not (each.is_vouched_for or _negates(each.expression)):
                del found[said]
        if self.is_strict(word):
            found = {words: each for words, each in found.items() if each.written or each.user}
        elif any(support.written for support in found.values()):
            found = {words: each for words, each in found.items() if not _is_hearsay(each)}
        found = {words: each for words, each in found.items() if not self._is_shouted(each)}
        if not any(support.written for support in found.values() if _is_unsaid(support)):
            found.pop(contexts.UNSAID, None)
        return self._ranked(word, found)

    def _for_capitals(self, learned: dict[str, Support], word: str) -> dict[str, Support]:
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
        return found or {COPY: Support(Expression((Member(COPY),)), 1, 1)}

    def _is_shouted(self, support: Support) -> bool:
        """Whether the corpus has a common word in capitals, as in a synopsis: OPTION."""
        lexeme = lexeme_of(support.expression.members[0].word)
        if not lexeme.isupper() or len(lexeme) < 5 or support.origin != "corpus" or support.listed:
            return False
        singular = lexeme.lower().removesuffix("s")
        return self._knowledge.lexicon.is_common_word(self._target, singular)

    def _drop_halves(self, found: dict[str, Support], word: str) -> None:
        for said, each in list(found.items()):
            if not each.is_vouched_for and self.hyphenated.is_partial(word, said, each.seen):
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

    def _add_related(self, found: dict[str, Support], word: str) -> None:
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
        found: dict[str, Support] = {}
        self._add_written(found, word)
        self._add_listed(found, word)
        return self._ranked(word, found, size, most=3) if found else []

    def _share_unsaid(self, word: str) -> float:
        """How often translators leave it out."""
        row = self._cases.shipped.get(contexts.concept(word)) or {}
        return row.get(contexts.UNSAID, 0) / (sum(row.values()) + 1)

    def _add_learned(self, found: dict[str, Support], pattern: str, borrowed: bool = False) -> None:
        key = contexts.concept(pattern)
        shipped, own = self._cases.shipped.get(key) or {}, self._cases.user.get(key) or {}
        if not shipped and not own:
            return
        counts: dict[str, float] = defaultdict(float, shipped)
        taught: dict[str, float] = defaultdict(float)
        for text, count in own.items():
            counts[text] += count
            taught[Expression.read(text).words] += count
        total = sum(counts.values())
        for words, (expression, count) in settle(counts).items():
            negates = "NEG" in expression.absorbed + expression.members[0].form
            if (
                negates
                and (count < 3 or count < NEGATING_SHARE * total)
                and not expression.absorbed
            ):
                continue
            support = found.setdefault(words, Support(expression))
            if borrowed:
                if count > 1 and words != contexts.UNSAID:
                    support.count += count * min(0.3, RARE / 3 / total)
                elif not support.count:
                    del found[words]
            else:
                support.user, support.seen = taught.get(words, 0), count
                support.count += max(count - support.user, 0.001)  # No chance may be nil.

    def _add_written(self, found: dict[str, Support], word: str) -> None:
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
                support = found.setdefault(member.word, Support(expression))
                support.expression, support.written = expression, support.written or rule.concept
                support.count += (WRITTEN_CASES + WRITTEN_SHARE * total) * 2 / (1 + sense + rank)
                support.layer = max(support.layer, knowledge.layer_of(rule), latest)

    def _add_listed(self, found: dict[str, Support], word: str) -> None:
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
                    support = found[pair.translation] = Support(expression)
                # Several words are more often a definition than a translation.
                wordiness = pair.translation.count(" ") + pair.translation.count("・")
                share = 0.3**wordiness * (1 if pair.word.startswith(category) else 0.25)
                support.count += 3 * pair.weight**2 * share + 0.001
                support.listed = True


def _negates(expression: Expression) -> bool:
    return any("NEG" in member.form for member in expression.members)


def _is_hearsay(support: Support) -> bool:
    """Beside a written word, one with so few cases is as often misaligned as not."""
    return support.seen <= FEW and not support.is_vouched_for


def is_in_capitals(word: str) -> bool:
    return len(lexeme := lexeme_of(word)) > 1 and lexeme.isupper() and lexeme.isascii()


def _is_name_or_sound(lexeme: str) -> bool:
    """A capital marks a name. A kana or two, or letters that make no syllable, are seldom the
    word that a dictionary spells so."""
    return _NAME_OR_SOUND.fullmatch(lexeme) is not None


def _is_unsaid(support: Support) -> bool:
    return support.expression.members[0].word == contexts.UNSAID
