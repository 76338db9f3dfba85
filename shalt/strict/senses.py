"""Narrows the senses of words to those that a controlled language approves."""

import copy
import functools

from shalt.analysis.vocabulary import Candidate, Vocabulary
from shalt.cases.contexts import UNSAID
from shalt.knowledge.base import Knowledge

SYNONYM_COST = 2.0
"""One concept keeps to one word, unless its context speaks this strongly for another."""


def approved(vocabulary: Vocabulary, language: str, knowledge: Knowledge) -> Vocabulary:
    """Where a word has written concepts, the cases choose among those, the user's and its usual one."""

    def candidates(word: str) -> list[Candidate]:
        found = vocabulary.word(word)
        kept = [each for each in found if each is found[0] or each.origin in ("written", "user")]
        if all(each.words == UNSAID or each.origin != "written" for each in kept):
            return found
        if len(knowledge.rules.rules_for(language, word)) != 1:
            return kept
        return [kept[0], *(each._replace(score=each.score - SYNONYM_COST) for each in kept[1:])]

    narrowed = copy.copy(vocabulary)
    narrowed.word = functools.lru_cache(1 << 13)(candidates)
    return narrowed
