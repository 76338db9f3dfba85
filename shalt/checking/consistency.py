"""Finds what is wrong only beside the other translations of a file."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from shalt.checking.reports import Report
from shalt.documents.pairing import Paired
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import adapter
from shalt.learning.habits import has_settings, register_of
from shalt.structures.findings import Finding
from shalt.structures.graph import Graph

MAX_NAMED = 5
"""More strays than this are a habit, which is reported once."""

Ways = Mapping[str, list[Paired]]
"""The pairs that take each way of doing one thing."""


class Consistency:
    def __init__(self) -> None:
        self._translations: dict[object, dict[str, list[Paired]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._spellings: dict[str, dict[str, list[Paired]]] = defaultdict(lambda: defaultdict(list))
        self._registers: dict[str, list[Paired]] = defaultdict(list)

    def add(self, pair: Paired, said: Graph) -> None:
        """`said` is the graph of its translation."""
        # A msgctxt says that two texts differ. A key or an id only tells where they are used.
        context = pair.context if pair.file.suffix.lower() in (".po", ".pot") else ""
        self._translations[pair.source, context][pair.target].append(pair)
        language = adapter(said.language)
        if not has_settings(language):
            return
        roots = [each.roots[-1] for each in said.statements if each.roots]
        for register in sorted(set(filter(None, map(register_of, roots)))):
            self._registers[register].append(pair)
        nouns = {each.text for each in said.instances() if each.category == "N"}
        for noun in sorted(filter(language.script.match, nouns)):
            self._spellings[spelling_key(noun)][noun].append(pair)

    def reports(self) -> Iterator[Report]:
        for ways in self._translations.values():
            yield from _strays(
                ways, "inconsistent", "this source is translated as “{usual}” {where}"
            )
        yield from _strays(
            self._registers, "register", "this is {way}, but the file is {usual} {where}"
        )
        for ways in self._spellings.values():
            yield from _strays(ways, "spelling", "“{way}” is spelled “{usual}” {where}")


def _strays(ways: Ways, kind: str, cause: str) -> Iterator[Report]:
    """The pairs that do not take the commonest way, or else the first."""
    usual = max(ways, key=lambda way: len(ways[way]), default="")
    for way in (each for each in ways if each != usual):
        pairs, (first, *others) = ways[way], ways[usual]
        where = f"in line {first.line}" + f" and {len(others)} more" * bool(others)
        message = cause.format(way=way, usual=usual, where=where)
        if len(pairs) > MAX_NAMED:
            pairs, message = pairs[:1], f"{message}; {len(pairs) - 1} more lines are like this one"
        yield from (Report.of(pair, Finding(kind, message)) for pair in pairs)
