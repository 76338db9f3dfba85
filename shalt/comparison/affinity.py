"""How far two instances, one of each language, may be of one concept."""

import functools
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from shalt.analysis.vocabulary import Vocabulary
from shalt.knowledge.base import Knowledge
from shalt.knowledge.lexicon import spelling_key
from shalt.structures.dependency import lexeme_of
from shalt.structures.graph import Graph, Instance

CERTAIN, LISTED, PART, NEAR = 1.0, 0.05, 0.03, 0.01
"""That of a copy; the least of a known translation; of a part of one; of a neighbour under is-a."""
SHORTEST_PART = 4
"""In bytes: four letters, or two kanji."""
NARROW = 5
"""A class with fewer ancestors is too broad to make neighbours."""


@dataclass(slots=True)
class Side:
    """A text with its graph. Transfer has given the graph its variants."""

    text: str
    graph: Graph

    def quote(self, instances: Iterable[Instance]) -> str:
        """The stretch of the text that they stand in."""
        spans = [(each.at, each.to) for each in instances]
        return self.text[min(spans)[0] : max(to for _, to in spans)] if spans else ""


class Affinities:
    def __init__(self, knowledge: Knowledge, vocabularies: Mapping[str, Vocabulary]) -> None:
        """`vocabularies` are by source language."""
        self.knowledge, self.vocabularies = knowledge, vocabularies
        self.translations = functools.lru_cache(1 << 13)(self._translations)
        self.key = functools.lru_cache(1 << 14)(self._key)

    def own_key(self, instance: Instance, language: str) -> str:
        return _folded(instance.text) if instance.protected else self.key(instance.word, language)

    def sayings(self, graph: Graph, other: str) -> dict[Instance, dict[str, float]]:
        """For each instance, the keys of the words that the other language may say it by."""
        instances = graph.instances()
        found = {
            e: {} if e.protected else dict(self.translations(e.word, graph.language, other))
            for e in instances
        }
        places = {each.at: each for each in instances}
        for each in instances:
            found[each][_folded(each.text)] = found[each][self.own_key(each, graph.language)] = (
                CERTAIN
            )
        for each in (each for root in graph.roots() for each in root.every()):
            for sense in each.senses:
                words = (m.word for m in sense.expression.members if m.variable < 0)
                keys = dict.fromkeys((self.key(word, other) for word in words), LISTED)
                for covered in (places[one.at] for one in sense.instances if one.at in places):
                    found[covered] = keys | found[covered]
        return found

    def parents(self, instance: Instance) -> set[str]:
        """Its concepts and their superclasses, if those are narrow."""
        classes = self.knowledge.classes
        names = {
            instance.genus,
            *(p for c in instance.concepts for p in (c, *classes.superclasses(c))),
        }
        return {each for each in names if each and len(classes.ancestors(each)) >= NARROW}

    def _translations(self, word: str, language: str, other: str) -> dict[str, float]:
        found: dict[str, float] = {}
        for each in self.knowledge.lexicon.pairs(language, lexeme_of(word)):
            found[self.key(each.translation, other)] = LISTED
        for candidate in self.vocabularies[language].word(word):
            for member in candidate.expression.members:
                key = self.key(member.word, other)
                found[key] = max(found.get(key, LISTED), candidate.probability)
        return found

    def _key(self, word: str, language: str) -> str:
        """The same for a word in any category and spelling."""
        return _folded(self.knowledge.stem(language, word))


def overlap(sayings: Mapping[str, float], key: str) -> float:
    """How far a word is one of these, or holds one, or is a part of one."""
    if key in sayings:
        return sayings[key]
    if len(key.encode()) < SHORTEST_PART:
        return 0.0
    parts = (each for each in sayings if len(each.encode()) >= SHORTEST_PART)
    return PART if any(each in key or key in each for each in parts) else 0.0


def _folded(text: str) -> str:
    return spelling_key(unicodedata.normalize("NFKC", text).strip("`'\"“”「」")) or text
