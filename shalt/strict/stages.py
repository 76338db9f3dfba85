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
from shalt.pipeline.style import style_for
from shalt.strict.reading import Reader
from shalt.strict.refusals import REFUSED
from shalt.strict.saying import Speaker
from shalt.strict.senses import approved
from shalt.structures.dependency import Node
from shalt.structures.errors import LimitError, OutsideGrammarError
from shalt.structures.passage import Passage, Unit
from shalt.structures.records import Translation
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

    def translate(self, text: str, style: Mapping[str, str], detect: bool = False) -> Translation:
        """If any sentence is refused, the text is empty and the warnings name each one."""
        source, target = self._pipeline.source, self._pipeline.target
        if detect and is_written_in(target, text, source):
            return Translation(text, 1.0, [f"already in {target}: left as it is"])
        style, passage = style_for(text, style), self._pipeline.analyser.segment(text)
        faults: dict[Unit, str] = {}
        for unit in list(passage.all_units()):
            try:
                self._reader.read(unit, passage.text)
            except (OutsideGrammarError, LimitError) as error:
                faults[unit] = str(error)
        derivation = self._pipeline.derive(passage, style)
        for unit in passage.all_units():
            for root in unit.roots:
                stop = stop_kind(root.link.partition(":")[2] or stop_of(unit))
                try:
                    said = self._speaker.say(root, derivation.ranked[root], stop, style)
                    derivation.ranked[root] = [said]
                except (OutsideGrammarError, LimitError) as error:
                    faults[unit] = str(error)
        if faults:
            in_order = sorted(faults, key=lambda unit: unit.at)
            return Translation("", 0.0, [_refusal(passage, u, faults[u]) for u in in_order])
        if derivation.warnings:
            return Translation(
                "", 0.0, [f"{REFUSED}{each}: {text}" for each in derivation.warnings]
            )
        translation = outcome(self._pipeline, derivation, text, style)
        return replace(translation, alternatives=[])


@functools.lru_cache(maxsize=4)
def strict_pipeline(pipeline: Pipeline, folders: tuple[Path, ...] = ()) -> StrictPipeline:
    return StrictPipeline(pipeline, folders)


class _Settled(Disambiguator):
    """Stands in once the cases have chosen among the grammar's readings."""

    def __init__(self) -> None:
        pass

    def settle(self, root: Node, reviewed: Mapping[int, str] | None = None) -> None:
        pass


def _refusal(passage: Passage, unit: Unit, cause: str) -> str:
    sentence = " ".join(passage.text[unit.at : unit.to].split())
    return f"{REFUSED}{cause}: {sentence[:200]}"
