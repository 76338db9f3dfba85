"""Finds the words and names of a question, and says what is wrong when it cannot."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from rapidfuzz import fuzz, process
from rdflib import Literal

from shalt.questions import ks
from shalt.questions.data import GraphData, fold
from shalt.questions.notation import END, Source, Word
from shalt.questions.parser import ParseTree, Reading

MAX_PHRASE = 8


class Words:
    def __init__(self, source: Source, data: GraphData) -> None:
        self._source, self._data = source, data
        self._forms: dict[str, dict[Word, None]] = defaultdict(dict)
        for word in source.words:
            for form in word.forms:
                self._forms[fold(form, source.spellings)][word] = None

    def read(self, tokens: list[str]) -> list[list[Reading]]:
        """The readings that start at each token, and then the question mark."""
        readings = [
            [
                reading
                for end in range(min(len(tokens), start + MAX_PHRASE), start, -1)
                for reading in self._readings(" ".join(tokens[start:end]), end, end - start)
            ]
            for start in range(len(tokens))
        ]
        return [*readings, [Reading(ParseTree(END, (ParseTree(END),)), len(tokens) + 1)]]

    def known(self, word_classes: Collection[str]) -> list[str]:
        forms = [f for w in self._source.words if w.word_class in word_classes for f in w.forms]
        classes = [each.rdf_class for each in self._source.names if each.word_class in word_classes]
        return forms + [name for each in dict.fromkeys(classes) for name in self._data.names(each)]

    def of_sorts(self, sorts: Iterable[str]) -> list[str]:
        wanted = [
            each.rdf_class
            for sort in sorts
            for each in self._source.names
            if self._source.signature.is_below(each.sort, sort)
        ]
        return [name for each in dict.fromkeys(wanted) for name in self._data.names(each)]

    def _readings(self, phrase: str, end: int, length: int) -> Iterator[Reading]:
        for word in self._forms.get(fold(phrase, self._source.spellings), ()):
            yield Reading(ParseTree(word.word_class, (ParseTree(word.lemma),)), end)
        constants = []
        if re.fullmatch(r"[0-9]{1,18}", phrase):
            for word_class, sort in self._source.numbers.items():
                constants.append((word_class, ks.Constant(phrase, sort, (Literal(int(phrase)),))))
        for word_class, sort, rdf_class, endings in self._source.names:
            if found := self._data.lookup(rdf_class, list(_stems(phrase, endings))):
                name = found[0].upper().replace(" ", "-")
                constants.append((word_class, ks.Constant(name, sort, found[1])))
        for word_class, constant in constants:
            # The extra 1 makes one long name cheaper than two short ones.
            yield Reading(
                ParseTree(word_class, (ParseTree(phrase, (), constant),)), end, 2 * length + 1
            )


def nearest(word: str, known: Iterable[str], least: int = 0) -> list[str]:
    """`least` is the likeness, out of 100, below which a word is not offered."""
    choices = list(dict.fromkeys(known))
    found = process.extract(word, choices, scorer=fuzz.ratio, processor=str.casefold, limit=4)
    return [choice for choice, score, _ in found if score >= max(least, found[0][1] - 20)]


def _stems(phrase: str, endings: Iterable[str]) -> Iterator[str]:
    """An ending is taken off, or replaced if it is written as in `ies>y`."""
    for ending in endings:
        old, _, new = ending.partition(">")
        if phrase.lower().endswith(old) and len(phrase) > len(old) + bool(old):
            yield phrase[: len(phrase) - len(old)] + new
