"""Finds a number that is lost, added or changed, and a unit that has become another."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from shalt.comparison import tables
from shalt.comparison.affinity import PART, Side
from shalt.comparison.matching import Pairing
from shalt.formats.placeholders import PLACEHOLDER
from shalt.knowledge.naming import FIRST
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance

_NUMBER = re.compile(r"\d+(?:,\d{3}(?!\d))*")
_NAME = re.compile(r"(?<![A-Za-z])([A-Z]{2,})(?:-?\d+)+")
_MEASURE = re.compile(r"(\d+) ?([A-Za-z]{1,3})\b")
_ARTICLE = "1"
"""One language counts one thing where the other does not count."""


def findings(pairing: Pairing) -> Iterator[Finding]:
    ours, theirs = _numbers(*pairing.sides), _numbers(*pairing.sides[::-1])
    lost = [each for each in ours if each not in theirs and not _is_worded(each, pairing.target)]
    added = [each for each in theirs if each not in ours and not _is_worded(each, pairing.source)]
    # A number that stands twice may have been changed in one place.
    spare = (
        [each for each in ours - theirs if each in theirs],
        [e for e in theirs - ours if e in ours],
    )
    for number in lost:
        if changed := added.pop(0) if added else next(iter(spare[1]), ""):
            yield Finding("number", f"the number {number} is lost", number, changed)
        elif number != _ARTICLE:
            yield Finding("number", f"the number {number} is lost", number)
    for number in added:
        if number != _ARTICLE or spare[0]:
            yield Finding("number", f"the number {number} is added", "", number)
    yield from _changed_units(pairing)


def _numbers(side: Side, other: Side) -> Counter[str]:
    """Analysis has read those in words into figures. A name that is replaced whole has none."""
    graph = side.graph
    counted = (e for e in graph.instances() if not e.quotation)
    texts = [
        *(e.text for e in counted),
        *(f"{part.lead} {each.gap}" for part, each in graph.parts()),
    ]
    plain = PLACEHOLDER.sub(" ", unicodedata.normalize("NFKC", " ".join(texts)))
    theirs = unicodedata.normalize("NFKC", other.text).lower()
    plain = _NAME.sub(lambda name: name[0] * (name[1].lower() in theirs), plain)
    return Counter(str(Decimal(each.replace(",", ""))) for each in _NUMBER.findall(plain))


def _is_worded(number: str, side: Side) -> bool:
    words = tables.words("values").get(number, frozenset())
    tokens = set(re.findall("[a-z]+", side.text.lower()))
    return any(each in (tokens if each.isascii() else side.text) for each in words)


def _changed_units(pairing: Pairing) -> Iterator[Finding]:
    symbols = tables.words("units")["symbols"]
    ours, theirs = (
        {n: unit for n, unit in _MEASURE.findall(side.text) if unit in symbols}
        for side in pairing.sides
    )
    for number in (
        each for each in ours if ours[each].lower() != theirs.get(each, ours[each]).lower()
    ):
        yield Finding(
            "number", "a unit has changed", number + ours[number], number + theirs[number]
        )
    for one in pairing.source.graph.instances():
        other = pairing.partners.get(one)
        if one.category == "NUM" and one.head and other and other.head:
            units = (
                _unit(pairing, one.head, pairing.source),
                _unit(pairing, other.head, pairing.target),
            )
            if all(units) and units[0].isdisjoint(units[1]):
                words = (
                    pairing.source.quote((one, one.head)),
                    pairing.target.quote((other, other.head)),
                )
                yield Finding("number", "a unit has changed", *words)


def _unit(pairing: Pairing, instance: Instance, side: Side) -> set[str]:
    """The units that a word may be, by their names in the first language."""
    known = {
        each for name, own in tables.words("units").items() if name != "symbols" for each in own
    }
    if side.graph.language == FIRST:
        return known & {instance.lexeme}
    sayings = pairing.affinities.translations(instance.word, side.graph.language, FIRST)
    return {each for each in known if sayings.get(each, 0) > PART}
