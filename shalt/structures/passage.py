"""A segment of text, cut into the units that are parsed one by one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.dependency import Node
from shalt.structures.records import Term


class Mask(NamedTuple):
    """What one mask character stands for."""

    word: str
    quotation: Passage | None = None
    is_term: bool = False


class Leaf(NamedTuple):
    at: int
    to: int
    category: str
    lexeme: str


class Occurrence(NamedTuple):
    """Where a term of the glossary stands in the segment."""

    at: int
    to: int
    term: Term


@dataclass(slots=True)
class Piece:
    """A stretch of a translation, with the stretches of the source that it says."""

    text: str
    spans: tuple[tuple[int, int], ...] = ()


@dataclass(slots=True, eq=False)
class Unit:
    """A sentence, or a part of one between colons, dashes or the like."""

    masked: str
    """The text that the parser sees. It is empty if there is nothing to translate."""
    offsets: list[int]
    """Where each character of `masked` starts in the segment."""
    ends: list[int]
    masks: dict[int, Mask]
    """By offset in the segment."""
    parentheses: list[Passage]
    """Those that no word precedes stay here after analysis, and follow the unit."""
    stop: str = ""
    gap: str = ""
    """The spaces and symbols after the stop, which are not translated."""
    at: int = 0
    to: int = 0
    """Its place in the segment, with its parentheses and its stop."""
    roots: list[Node] = field(default_factory=list)
    """One DS, or the pieces of a failed parse."""
    leaves: list[Leaf] = field(default_factory=list)
    """For a glossary: the parser's words, before any rule folded or replaced them."""
    terms: list[Occurrence] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Passage:
    """A segment, or what a pair of brackets or quotation marks holds."""

    text: str
    """The whole segment, which all offsets count in."""
    at: int
    to: int
    opening: str = ""
    closing: str = ""
    lead: str = ""
    """The spaces, bullets and symbols before the first unit."""
    units: list[Unit] = field(default_factory=list)

    def all_units(self) -> Iterator[Unit]:
        """Its own units and those of its quotations and parentheses."""
        for unit in self.units:
            yield unit
            inner = [mask.quotation for mask in unit.masks.values() if mask.quotation]
            inner += unit.parentheses
            inner += [
                aside for root in unit.roots for node in root.walk() for aside in node.parentheses
            ]
            for passage in inner:
                yield from passage.all_units()

    def quotes(self, unit: Unit) -> bool:
        """Whether that is a unit of a quotation or a label, rather than of a parenthesis."""
        inner = (mask.quotation for each in self.all_units() for mask in each.masks.values())
        return any(
            each and each.opening not in ("(", "（") and unit in each.units for each in inner
        )

    def roots(self) -> list[Node]:
        return [root for unit in self.all_units() for root in unit.roots]
