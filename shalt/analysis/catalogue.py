"""Finds the concepts that only the cases or the dictionary know, by word or by name."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shalt.analysis.mapper import Mapper
from shalt.knowledge.naming import FIRST, name_of, parts_of, sides
from shalt.structures.dependency import CATEGORIES
from shalt.structures.expressions import Concept, Expression, Member


class Learned(NamedTuple):
    concept: Concept
    seen: float
    origin: str

    def side(self, language: str) -> list[Member]:
        """Its mapping rule in a language."""
        return sides(self.concept)[language != FIRST]


class Catalogue:
    def __init__(self, mappers: Sequence[Mapper]) -> None:
        """One for each source language."""
        self._mappers = mappers

    def headed_by(self, lexeme: str) -> Iterator[Learned]:
        """The concepts of a word, and then the constructions that it heads."""
        words = [f"{category}:{lexeme}" for category in CATEGORIES]
        for mapper in self._mappers:
            for each in (each for word in words for each in mapper.vocabulary.word(word)):
                if not each.concept.written:
                    yield Learned(each.concept, each.seen, each.origin)
        for constructions in (each.constructions for each in self._mappers if each.constructions):
            for found in (found for word in words for found in constructions.headed_by(word)):
                yield Learned(found.concept, found.record.seen, found.origin)

    def named(self, name: str) -> Learned | None:
        if (parts := parts_of(name)) is None:
            return None
        lexemes = [parts.first, parts.second, *re.split("-", f"{parts.first}-{parts.second}")]
        found = (each for lexeme in dict.fromkeys(lexemes[:20]) for each in self.headed_by(lexeme))
        return next((each for each in found if name_of(each.concept) == name), None)


def expression_of(learned: Learned, language: str) -> Expression:
    """How a language says a concept that has no variables."""
    root, *others = learned.side(language)
    return Expression((root._replace(link=""), *others))
