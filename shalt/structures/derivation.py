"""Everything that was decided in translating one segment."""

from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.dependency import Node
from shalt.structures.packed import Filling, Phrase
from shalt.structures.passage import Passage, Unit


class Ranked(NamedTuple):
    """A phrase for a whole DS."""

    score: float
    filling: Filling
    phrase: Phrase


@dataclass(slots=True)
class Derivation:
    passage: Passage
    ranked: dict[Node, list[Ranked]] = field(default_factory=dict)
    """For the root of each DS, best first."""
    recalled: dict[Unit, str] = field(default_factory=dict)
    """The units that the user's memory translates."""
    repaired: str = ""
    """The whole segment's translation, if the memory had a near match."""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What context and transfer did, for explanations."""

    def best(self) -> dict[Node, Phrase]:
        return {root: ranked[0].phrase for root, ranked in self.ranked.items()}
