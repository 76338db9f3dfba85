"""Everything that was decided in saying one concept graph."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.graph import Graph, Instance, Step
from shalt.structures.packed import Filling, Phrase


class Ranked(NamedTuple):
    """A phrase for a whole DS."""

    score: float
    filling: Filling
    phrase: Phrase


@dataclass(slots=True)
class Derivation:
    graph: Graph
    style: Mapping[str, str]
    ranked: dict[Instance, list[Ranked]] = field(default_factory=dict)
    """For each root of the graph, best first."""
    notes: list[str] = field(default_factory=list)
    """What context and style did, for explanations."""
    _generated: dict[Instance, list[Ranked]] | None = None

    def best(self) -> dict[Instance, Phrase]:
        return {root: ranked[0].phrase for root, ranked in self.ranked.items()}

    def generated(self) -> dict[Instance, list[Ranked]]:
        """Those of the roots that the user's memory does not translate, once all are ranked."""
        if self._generated is None:
            statements = (each for _, each in self.graph.parts() if not each.recalled)
            self._generated = {root: self.ranked[root] for e in statements for root in e.roots}
        return self._generated

    def steps(self) -> Iterator[Step]:
        """Those of transfer that the best phrases took."""
        for best, *_ in self.generated().values():
            yield from best.filling.steps
            for phrase in best.phrase.walk():
                for filling in phrase.frame.fillings:
                    yield from filling.steps
