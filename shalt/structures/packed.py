"""The target DS with its alternatives packed, and the phrases that generation makes of it.

Most of these never change, but a named tuple or a frozen class takes twice as long to make.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.graph import Instance, Sense, Step

Stub = tuple[str, str]
"""The link of a slot and the traits of its filler."""


@dataclass(slots=True)
class Option:
    """One link or form that the rules license, with the evidence for it."""

    score: float
    value: str
    evidence: Mapping[str, float]


@dataclass(slots=True)
class Filling:
    """One way to fill a slot. The estimate includes that of the filler."""

    estimate: float
    link: Option
    filler: Cover
    steps: tuple[Step, ...] = ()
    """What transfer did, if it says a variant."""


@dataclass(slots=True, eq=False)
class Slot:
    fillings: list[Filling]
    """Best first."""
    source: Instance | None = None
    """None if the filler belongs to the same concept as its head."""
    side: str = "x"
    """The side of its head on which the source stood, or x if a concept gives its place."""
    placeholder: int = -1
    """Where the first unnumbered placeholder of the filler stands in the source."""


@dataclass(slots=True, eq=False)
class Head:
    """One target word with its slots."""

    word: str
    forms: Callable[[str], Sequence[Option]]
    """Its forms in a given shape, best first."""
    slots: list[Slot]
    sources: tuple[Instance, ...]
    sense: Sense | None = None
    """Set on the root of a concept's expression."""
    score: float = 0.0
    estimate: float = 0.0
    verbatim: bool = False
    """Typography may not respell it."""
    placeholder: int = -1
    valencies: Callable[[], Mapping[str, float]] | None = None
    """For a verb: how much less likely each voice is with each set of core roles than the best."""
    form: str = ""
    """The features that it carries over from the graph."""
    constructions: tuple[Sense, ...] = ()
    """Those whose root is a variable, which this word heads."""

    @property
    def senses(self) -> tuple[Sense, ...]:
        return (self.sense, *self.constructions) if self.sense else ()


@dataclass(slots=True, eq=False)
class Cover:
    """The heads of one kind that can cover a part of the concept graph, best first.

    A cover with no heads leaves that part unsaid.
    """

    kind: str
    heads: list[Head]
    traits: str = ""
    """What the stub of a slot shows of this filler."""
    holds_clause: bool = False
    """Whether a noun in it has a relative clause."""
    unsaid: Sense | None = None
    phrases: dict[str, list[Phrase]] = field(default_factory=dict, repr=False)
    """By shape, once the search has asked."""


class Frame(NamedTuple):
    """A head with one form and one filling for each of its slots."""

    head: Head
    form: Option
    fillings: tuple[Filling, ...]
    shape: str


@dataclass(slots=True)
class Word:
    """A word that the grammar placed. `slot` is the stub whose marker it is, or -1."""

    text: str
    is_head: bool = False
    slot: int = -1
    tokens: tuple[str, ...] = ()


@dataclass(slots=True)
class HeadPlace:
    form: str


@dataclass(slots=True)
class SlotPlace:
    slot: int
    shape: str


@dataclass(slots=True)
class Template:
    """What the generation grammar makes of one head."""

    places: tuple[Word | HeadPlace | SlotPlace, ...]
    agreement: str
    agreeing_slot: int
    """The slot that the words must agree with, or -1."""
    terse: bool = False
    """It leaves out what a label may and a sentence should not, such as an article."""
    faulty: bool = False
    """The grammar failed on this head, so its slots stand in a plain row."""


@dataclass(slots=True, eq=False)
class Plan:
    """A frame that the search will try."""

    frame: Frame
    order: list[int]
    """The slots that are said, in the order of the cases."""
    stubs: tuple[Stub, ...]
    slack: float
    """What the frames of its fillers may lose."""
    order_loss: float = 0.0
    """How much less likely its order is than the likeliest, as a logarithm."""


@dataclass(slots=True, eq=False)
class Phrase:
    score: float
    tokens: tuple[str, ...]
    frame: Frame
    parts: tuple[Word | tuple[int, Phrase], ...]
    """In order: its own words, and each slot's index with its phrase."""
    template: Template
    order: list[int]
    """The slots in the order in which the grammar got their stubs."""
    agreement: str = ""
    placeholders: tuple[int, ...] = ()
    order_loss: float = 0.0

    def walk(self) -> Iterator[Phrase]:
        yield self
        for part in self.parts:
            if not isinstance(part, Word):
                yield from part[1].walk()
