"""The stages of strict translation, for one direction."""

import copy
import functools
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from shalt.analysis.analyser import stop_of
from shalt.analysis.disambiguation import Disambiguator
from shalt.languages import is_written_in
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.strict.reading import Reader
from shalt.strict.refusals import REFUSED
from shalt.strict.saying import Speaker
from shalt.strict.senses import approved
from shalt.structures.dependency import Node
from shalt.structures.errors import LimitError, OutsideGrammarError
from shalt.structures.records import Translation
from shalt.transfer.concept_mapper import ConceptMapper
from shalt.unification.grammar import stop_kind, unification_grammar


class StrictPipeline:
    """The pipeline's mapping rules and cases, between another analyser and another generator."""

    def __init__(self, pipeline: Pipeline, folders: tuple[Path, ...] = ()) -> None:
        self._reader = Reader(pipeline, unification_grammar(pipeline.source, folders))
        self._speaker = Speaker(pipeline, unification_grammar(pipeline.target, folders))
        # Neither a remembered sentence nor an attachment that the grammar lacks may get in.
        self._pipeline = copy.copy(pipeline)
        self._pipeline.recall, self._pipeline.disambiguator = None, _Settled()
        self._pipeline.mapper = mapper = copy.copy(pipeline.mapper)
        mapper.vocabulary = approved(mapper.vocabulary, pipeline.source, pipeline.knowledge)
        self._pipeline.concept_mapper = ConceptMapper(pipeline.ours, pipeline.theirs, mapper.remap)

    def translate(self, text: str, style: Mapping[str, str], detect: bool = False) -> Translation:
        """If any sentence is refused, the text is empty and the warnings name each one."""
        source, target = self._pipeline.source, self._pipeline.target
        if detect and is_written_in(target, text, source):
            return Translation(text, 1.0, [f"already in {target}: left as it is"])
        passage = self._pipeline.analyser.segment(text)
        if self._pipeline.glossary:
            (analysed,) = self._pipeline.analyser.analyse([text])
            terms = {(unit.at, unit.to): unit.terms for unit in analysed.all_units()}
            for unit in passage.all_units():
                unit.terms = terms.get((unit.at, unit.to), [])
        faults: dict[tuple[int, int], str] = {}
        for unit in list(passage.all_units()):
            try:
                self._reader.read(unit, passage.text)
            except (OutsideGrammarError, LimitError) as error:
                faults[unit.at, unit.to] = str(error)
        derivation = self._pipeline.derive(passage, style)
        for _, statement in derivation.graph.parts():
            for root in statement.roots:
                stop = stop_kind(root.link.partition(":")[2] or stop_of(statement))
                try:
                    said = self._speaker.say(root, derivation.ranked[root], stop, derivation.style)
                    derivation.ranked[root] = [said]
                except (OutsideGrammarError, LimitError) as error:
                    faults[statement.at, statement.to] = str(error)
        if faults:
            refusals = [_refusal(passage.text[a:b], why) for (a, b), why in sorted(faults.items())]
            return Translation("", 0.0, refusals)
        if losses := [step.loss for step in derivation.steps() if step.loss]:
            return Translation("", 0.0, [_refusal(text, f"lossy transfer: {e}") for e in losses])
        return replace(outcome(self._pipeline, derivation, passage.text, text), alternatives=[])


@functools.lru_cache(maxsize=4)
def strict_pipeline(pipeline: Pipeline, folders: tuple[Path, ...] = ()) -> StrictPipeline:
    return StrictPipeline(pipeline, folders)


class _Settled(Disambiguator):
    """Stands in once the cases have chosen among the grammar's readings."""

    def __init__(self) -> None:
        pass

    def settle(self, root: Node, reviewed: Mapping[int, str] | None = None) -> None:
        pass


def _refusal(sentence: str, cause: str) -> str:
    return f"{REFUSED}{cause}: {' '.join(sentence.split())[:200]}"
