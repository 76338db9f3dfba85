"""The stages of translation, for one direction."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from shalt.analysis.analyser import analyser_for
from shalt.analysis.context import Context
from shalt.analysis.disambiguation import Disambiguator
from shalt.analysis.mapper import Mapper
from shalt.analysis.terms import TermFinder
from shalt.cases.counts import Cases, Source, shipped_cases, shipped_clues
from shalt.cases.distance import Distance
from shalt.cases.glossary import Glossary
from shalt.cases.ngrams import Ngrams, shipped_ngrams
from shalt.cases.subjects import Subjects, situate, subject_words
from shalt.cases.weights import Weights, read_weights
from shalt.generation.planning import Beam
from shalt.generation.search import Search
from shalt.generation.surface import Writer
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.languages import adapter, other_language
from shalt.memory.recall import Recall, obeys_glossary
from shalt.memory.repair import Repairer
from shalt.pipeline.concept_layer import ConceptLayer
from shalt.pipeline.style import habits_of
from shalt.runtime.abreast import Stage, Staged, run_abreast
from shalt.structures.dependency import ROOT, Node
from shalt.structures.derivation import Derivation
from shalt.structures.passage import Passage
from shalt.transfer.inverse import InverseMapper
from shalt.transfer.pinning import Pinner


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
    ) -> None:
        self.source, self.target = source, other_language(source)
        self.knowledge = knowledge
        self.cases = Cases(shipped_cases(source), user, shipped_clues(source))
        self.glossary, self.weights = glossary or Glossary(), weights or read_weights(source)
        stage = source, self.target, knowledge, self.cases, self.weights
        self.analyser = analyser_for(source, folders, self.glossary)
        self.disambiguator = Disambiguator(
            source, knowledge, Distance(source, knowledge, self.cases)
        )
        self.subjects = Subjects(self.cases.shipped)
        self.terms = TermFinder(source, self.target, knowledge)
        self.mapper = Mapper(*stage)
        self.concepts = ConceptLayer(source, self.target, knowledge, self.mapper.vocabulary.word)
        self.pinner, self.habits = Pinner(self.target, knowledge), habits_of(self.cases.user)
        self.inverse = InverseMapper(*stage)
        self.templates = templates_for(self.target, folders)
        ngrams = Ngrams(shipped_ngrams(source), self.cases.user)
        self.search = Search(self.templates, self.cases, ngrams, self.weights, beam or Beam())
        self.recall = Recall(user) if user else None
        self._repairer = Repairer(adapter(self.target), self.cases.user, self._say)

    def derive(
        self, passage: Passage, style: Mapping[str, str], context: Context | None = None
    ) -> Derivation:
        """Takes an analysed segment through to its ranked phrases."""
        return self.derive_many([passage], [style], context)[0]

    def derive_many(
        self,
        passages: Sequence[Passage],
        styles: Sequence[Mapping[str, str]],
        context: Context | None = None,
    ) -> list[Derivation]:
        """Unless they share a context, the segments go through the stages abreast."""
        derivations = [Derivation(passage) for passage in passages]
        runs = [self._stages(*each, context) for each in zip(derivations, styles, strict=True)]
        for together in [[run] for run in runs] if context else [runs]:
            run_abreast(together)
        return derivations

    def _stages(
        self, derivation: Derivation, style: Mapping[str, str], context: Context | None
    ) -> Staged[None]:
        passage, text = derivation.passage, derivation.passage.text
        heads = self.recall.reviewed(text, "head") if self.recall else {}
        senses = self.recall.reviewed(text, "sense") if self.recall else {}
        context = context or (self.concepts.context() if passage.units[1:] else None)
        subject = self.subjects.guess(subject_words(n for r in passage.roots() for n in r.walk()))
        yield Stage.DISAMBIGUATION
        units = list(passage.all_units())
        for unit in units:
            for root in unit.roots:
                self.disambiguator.settle(root, heads)
            self.terms.mark(unit, text)
        if self.recall and not heads and not senses:
            self._recall(self.recall, derivation, style)
        for unit in units:
            yield Stage.TRANSFER
            for root, pins in self.concepts.prepare(derivation, unit, style, context):
                yield Stage.MAPPING
                situate(root, subject)
                self.mapper.map(root, text, senses)
                self.pinner.narrow_senses(root, pins)
                yield Stage.MAPPING_BACK
                target = self.inverse.map_back(root, style.get("placeholders") != "numbered")
                target = self.pinner.narrow_target(target, pins)
                derivation.ranked[root] = yield from self.search.rank(target)
            if context:
                context.remember(derivation, unit)

    def obeys_glossary(self, translation: str, roots: Sequence[Node]) -> bool:
        return obeys_glossary(
            translation, roots, functools.partial(self.knowledge.stem, self.target)
        )

    def _recall(self, recall: Recall, derivation: Derivation, style: Mapping[str, str]) -> None:
        """Takes from the user's memory the sentences that it has, or else a near match."""
        passage = derivation.passage
        for unit in passage.all_units():
            learned = recall.sentence(passage.text, unit) if unit.roots else None
            if learned and self.obeys_glossary(learned, unit.roots):
                # A label loses its dots or colon where a sentence names it.
                named = not unit.stop and unit not in passage.units
                derivation.recalled[unit] = (named and learned.rstrip(".:…")) or learned
        if not any(unit in derivation.recalled for unit in passage.units):
            repaired = self._repairer.repair(passage, style)
            if repaired and self.obeys_glossary(repaired, passage.roots()):
                derivation.repaired = repaired
        for unit in passage.units:
            self.terms.mark_labels(unit, passage.text, recall.segment)

    def _say(self, nodes: Sequence[Node], form: str | None, style: Mapping[str, str]) -> str:
        """The translation of some connected nodes alone. With a form, it is a noun phrase."""
        copies = {node: replace(node, head=None, dependents=[], parentheses=()) for node in nodes}
        for node in nodes[1:]:
            copies[node.head].attach(copies[node])  # type: ignore[index]
        root = copies[nodes[0]]
        root.link = ROOT
        situate(root, "")
        self.mapper.map(root, "")
        if form is not None:
            nouns = [each for each in root.senses if each.expression.members[0].word[0] in "NL"]
            root.senses = nouns or root.senses
        best = self.search.best(self.inverse.map_back(root, form=form))[0]
        return Writer(adapter(self.target), style, {}, {}).phrase(best.phrase, root)
