"""The stages of translation, for one direction. `analyse` and `generate` are the main path."""

import functools
from collections.abc import Mapping
from pathlib import Path

from shalt.analysis.analyser import analyser_for
from shalt.analysis.composition import Composer
from shalt.analysis.disambiguation import Disambiguator
from shalt.analysis.mapper import Mapper
from shalt.analysis.terms import term_finder
from shalt.cases.counts import Cases, Source
from shalt.cases.distance import Distance
from shalt.cases.glossary import Glossary
from shalt.cases.ngrams import Ngrams
from shalt.cases.shipped import FOLDER, learned, read_weights, subjects
from shalt.cases.weights import Weights
from shalt.generation.planning import Beam
from shalt.generation.search import Search
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.knowledge.view import view_of
from shalt.languages import other_language
from shalt.memory.recall import Recall
from shalt.pipeline.recalling import Recaller
from shalt.structures.derivation import Derivation
from shalt.structures.graph import Graph
from shalt.structures.passage import Passage, Unit
from shalt.transfer.concept_mapper import ConceptMapper
from shalt.transfer.context import Context
from shalt.transfer.inverse import Covering, InverseMapper
from shalt.transfer.native import NativeCovering, own_senses
from shalt.transfer.style import assume_role, habits_of, pin_style, style_for, style_inside

Style = Mapping[str, str]


class Pipeline:
    """It does not change once made: new cases, terms or knowledge make a new one."""

    def __init__(
        self,
        source: str,
        knowledge: Knowledge,
        user: Source | None = None,
        glossary: Glossary | None = None,
        folders: tuple[Path, ...] = (),
        weights: Weights | None = None,
        beam: Beam | None = None,
        casebase: Path = FOLDER,
    ) -> None:
        self.source, self.target, self.knowledge = source, other_language(source), knowledge
        self.ours, self.theirs = view_of(source, knowledge), view_of(self.target, knowledge)
        counts, clues, ngrams = learned(source, casebase)
        self.cases = cases = Cases(counts, user, clues)
        self.weights = weights = weights or read_weights("weights", source, casebase)
        self._casebase, self._folders = casebase, folders
        self.glossary, self.habits = glossary or Glossary(), habits_of(cases.user)
        self.recall = Recall(user) if user else None

        self.analyser = analyser_for(source, folders, self.glossary)
        self.disambiguator = Disambiguator(source, knowledge, Distance(source, knowledge, cases))
        self.terms = term_finder(source, self.target, knowledge)
        self.composer = Composer(self.ours, self.disambiguator.near_ties)
        self.mapper = Mapper(
            source, self.target, knowledge, cases, weights, subjects(source, casebase)
        )
        self.inverse = InverseMapper(self.theirs, cases, weights)
        self.templates = templates_for(self.target, folders)
        model = Ngrams(ngrams, cases.user)
        self.search = Search(self.templates, cases, model, weights, beam or Beam())

    def analyse(self, passage: Passage, style: Style | None = None) -> Graph:
        """From a parsed segment to its concept graph. With a style, the memory has its say."""
        heads = self.recall.reviewed(passage.text, "head") if self.recall else {}
        senses = self.recall.reviewed(passage.text, "sense") if self.recall else {}
        for unit in passage.all_units():
            for root in unit.roots:
                self.disambiguator.settle(root, heads)
            self.terms.mark(unit, passage.text)
        recalled, repaired = dict[Unit, str](), ""
        if self.recall and style is not None and not heads and not senses:
            recalled, repaired = Recaller(self, self.recall, style).recall(passage)
        graph = self.composer.graph(passage, recalled)
        graph.repaired = repaired
        self.mapper.map(graph, senses)
        return graph

    def generate(self, graph: Graph, style: Style, context: Context | None = None) -> Derivation:
        """From a concept graph to its ranked phrases in the target language."""
        derivation = Derivation(graph, style := style_for(graph, style))
        is_native, in_order = graph.language == self.target, style["placeholders"] == "ordered"
        concept_mapper = self._native_mapper if is_native else self.concept_mapper
        covering = NativeCovering if is_native else Covering
        if graph.statements[1:] and not is_native:
            context = context or self.context()
        if "role" in style and graph.statements:
            assume_role(graph.statements[-1], style["role"])
        for part, statement in list(graph.parts()):
            own = style if part is graph else style_inside(part, statement, style)
            for root in statement.roots:
                if not statement.recalled:
                    derivation.notes += context.resolve(root, part is not graph) if context else ()
                    concept_mapper.transfer(root)
                    derivation.notes += pin_style(root, own, self.target)
                target = covering(self.inverse, in_order).whole(root)
                derivation.ranked[root] = self.search.best(target)
            if context:
                context.remember(derivation, statement)
        return derivation

    def derive(self, passage: Passage, style: Style, context: Context | None = None) -> Derivation:
        return self.generate(self.analyse(passage, style), style, context)

    def untaught(self) -> "Pipeline":
        """The same without the user's cases."""
        if not self.cases.user:
            return self
        return Pipeline(self.source, self.knowledge, None, self.glossary, self._folders)

    def context(self) -> Context:
        return Context(self.ours, self.theirs)

    @functools.cached_property
    def confidence_weights(self) -> Weights:
        return read_weights("confidence", self.source, self._casebase)

    @functools.cached_property
    def concept_mapper(self) -> ConceptMapper:
        return ConceptMapper(self.ours, self.theirs, self.mapper.remap)

    @functools.cached_property
    def _native_mapper(self) -> ConceptMapper:
        remap = functools.partial(own_senses, language=self.target)
        return ConceptMapper(self.theirs, self.theirs, remap)
