"""Finds what is wrong only beside the other translations of a file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from shalt.checking.reports import Report
from shalt.comparison import Side
from shalt.comparison.tables import patterns
from shalt.documents.pairing import Paired
from shalt.formats.placeholders import PLACEHOLDER
from shalt.knowledge.base import Knowledge
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import adapter
from shalt.learning.habits import has_settings
from shalt.structures.findings import Finding
from shalt.structures.graph import Statement

MAX_NAMED = 5
"""More strays than this are a habit, which is reported once."""

_STOP = re.compile(r"(?<!\.)[.。!！?？](?!\.)\W*$")
_WORD = re.compile(r"[A-Za-z]+|[ァ-ー]+|[一-鿿]+")

Ways = Mapping[str, list[Paired]]
"""The pairs that take each way of doing one thing."""


class Consistency:
    def __init__(self, knowledge: Knowledge) -> None:
        self._stem = knowledge.stem
        self._translations: dict[object, dict[str, list[Paired]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._spellings: dict[str, dict[str, list[Paired]]] = defaultdict(lambda: defaultdict(list))
        self._registers: dict[str, list[Paired]] = defaultdict(list)

    def add(self, pair: Paired, said: Side) -> None:
        graph, is_sentence = said.graph, bool(_STOP.search(pair.source))
        registers = {name for each in graph.statements for name in _registers(said, each)}
        # A msgctxt says that two texts differ. A key or an id only tells where they are used,
        # but one word may mean something else there, and a label take another form.
        role: object = pair.context if pair.file.suffix.lower() in (".po", ".pot") else ""
        way = pair.target
        if pair.context and not is_sentence:
            words = (self._stem(graph.language, each.word) for each in graph.instances())
            way = " ".join(sorted(spelling_key(each).lower() for each in words))
            is_word = len(_WORD.findall(PLACEHOLDER.sub("", pair.source))) < 2
            role = pair.context if is_word else role, any("POLITE" in e.form for e in graph.roots())
        self._translations[pair.source, role][way].append(pair)
        language = adapter(graph.language)
        if not has_settings(language):
            return
        for register in sorted(registers if is_sentence else registers & {"polite"}):
            self._registers[register].append(pair)
        nouns = {each.text for each in graph.instances() if each.category == "N"}
        for noun in sorted(filter(language.script.match, nouns)):
            self._spellings[spelling_key(noun)][noun].append(pair)

    def reports(self) -> Iterator[Report]:
        for ways in self._translations.values():
            yield from _strays(
                ways, "inconsistent", "this source is translated as “{text}” {where}"
            )
        yield from _strays(
            self._registers, "register", "this is {way}, but the file is {usual} {where}"
        )
        for ways in self._spellings.values():
            yield from _strays(ways, "spelling", "“{way}” is spelled “{usual}” {where}")


def _registers(said: Side, statement: Statement) -> Iterator[str]:
    text = said.text[statement.at : statement.to]
    return (name for name, ending in patterns("registers").items() if ending.search(text))


def _strays(ways: Ways, kind: str, cause: str) -> Iterator[Report]:
    """The pairs that do not take the commonest way, or else the first."""
    usual = max(ways, key=lambda way: len(ways[way]), default="")
    for way in (each for each in ways if each != usual):
        pairs, (first, *others) = ways[way], ways[usual]
        where = f"in line {first.line}" + f" and {len(others)} more" * bool(others)
        message = cause.format(way=way, usual=usual, text=first.target, where=where)
        if len(pairs) > MAX_NAMED:
            pairs, message = pairs[:1], f"{message}; {len(pairs) - 1} more lines are like this one"
        yield from (Report.of(pair, Finding(kind, message)) for pair in pairs)
