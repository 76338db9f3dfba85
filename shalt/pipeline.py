"""The stages of translation, for one direction."""

import functools
from collections.abc import Mapping
from pathlib import Path

from shalt.analysis.analyser import analyser_for
from shalt.analysis.mapper import Mapper
from shalt.analysis.terms import TermFinder
from shalt.cases.counts import Cases, Source
from shalt.cases.glossary import Glossary
from shalt.cases.weights import Weights, read_weights
from shalt.formats.resources import shipped
from shalt.formats.tables import Table
from shalt.generation.search import Beam, Search
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.languages import other_language
from shalt.structures.derivation import Derivation
from shalt.structures.passage import Passage
from shalt.transfer.inverse import InverseMapper


@functools.cache
def shipped_cases(source: str) -> Table:
    return Table(shipped(f"casebase/{source}.xz"))


class Pipeline:
    """It does not change once made: new cases or terms make a new one."""

    def __init__(
        self,
        source: str,
        knowledge: Knowledge,
        user: Source | None = None,
        glossary: Glossary | None = None,
        layers: tuple[Path, ...] = (),
        weights: Weights | None = None,
        beam: Beam | None = None,
    ) -> None:
        self.source, self.target = source, other_language(source)
        self.knowledge, self.cases = knowledge, Cases(shipped_cases(source), user)
        self.weights = weights or read_weights(source)
        stage = source, self.target, knowledge, self.cases, self.weights
        self.analyser = analyser_for(source, layers)
        self.terms = TermFinder(source, self.target, knowledge, glossary or Glossary())
        self.mapper = Mapper(*stage)
        self.inverse = InverseMapper(*stage)
        self.templates = templates_for(self.target, layers)
        self.search = Search(self.templates, self.cases, self.weights, beam or Beam())

    def derive(self, passage: Passage, style: Mapping[str, str]) -> Derivation:
        """Takes an analysed segment through to its ranked phrases."""
        derivation = Derivation(passage)
        for unit in list(passage.all_units()):
            self.terms.mark(unit, passage.text)
            for root in unit.roots:
                self.mapper.map(root, passage.text)
                target = self.inverse.map_back(root, style.get("placeholders") != "numbered")
                derivation.ranked[root] = self.search.best(target)
        return derivation
