"""Narrows the senses of words to those that a controlled language approves."""

import copy
import functools
from dataclasses import replace

from shalt.analysis.candidates import Candidate
from shalt.analysis.vocabulary import Vocabulary
from shalt.cases.contexts import UNSAID
from shalt.knowledge.base import Knowledge

SYNONYM_COST = 2.0
"""One concept keeps to one word, unless its context speaks this strongly for another."""
MIN_SHARE = 0.15
"""A sense that only the dictionary lists must have this share of its word."""


def approved(vocabulary: Vocabulary, language: str, knowledge: Knowledge) -> Vocabulary:
    """A word that has written concepts keeps only those and the user's."""

    def candidates(word: str) -> list[Candidate]:
        found = vocabulary.word(word)
        kept = [each for each in found if each.origin in ("written", "user")]
        if all(each.words == UNSAID for each in kept):
            return [c for c in found if c.origin != "dictionary" or c.probability >= MIN_SHARE]
        if len(knowledge.rules.rules_for(language, word)) != 1:
            return kept
        return [kept[0], *(replace(each, score=each.score - SYNONYM_COST) for each in kept[1:])]

    narrowed = copy.copy(vocabulary)
    narrowed.word = functools.lru_cache(1 << 13)(candidates)
    return narrowed
