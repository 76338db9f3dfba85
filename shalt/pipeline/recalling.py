"""Takes from the user's memory the sentences of a segment that it has, or else a near match."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from shalt.analysis.names import keeping
from shalt.generation.surface import Writer
from shalt.languages import adapter
from shalt.memory.recall import Recall, obeys_glossary
from shalt.memory.repair import Repairer
from shalt.structures.dependency import ROOT, Node, read_form
from shalt.structures.graph import Graph, Statement
from shalt.structures.passage import Passage, Unit
from shalt.transfer.inverse import Covering

if TYPE_CHECKING:
    from shalt.pipeline.stages import Pipeline


def obeys(pipeline: "Pipeline", translation: str, roots: Sequence[Node]) -> bool:
    """Whether a translation has the glossary's terms for these words."""
    stem = functools.partial(pipeline.knowledge.stem, pipeline.target)
    return obeys_glossary(translation, roots, stem)


class Recaller:
    def __init__(self, pipeline: "Pipeline", recall: Recall, style: Mapping[str, str]) -> None:
        self._pipeline, self._recall, self._style = pipeline, recall, style

    def recall(self, passage: Passage) -> tuple[dict[Unit, str], str]:
        """The translations of units, and any repaired one of the whole."""
        pipeline, recalled, repaired = self._pipeline, {}, ""
        for unit in passage.all_units():
            learned = self._recall.sentence(passage.text, unit) if unit.roots else None
            if learned and obeys(pipeline, learned, unit.roots):
                # A label loses its dots or colon where a sentence names it.
                named = not unit.stop and unit not in passage.units
                recalled[unit] = (named and learned.rstrip(".:…")) or learned
        if not any(unit in recalled for unit in passage.units):
            repairer = Repairer(adapter(pipeline.target), pipeline.cases.user, self._say)
            near = repairer.repair(passage, self._style)
            repaired = near if near and obeys(pipeline, near, passage.roots()) else ""
        for unit in passage.units:
            pipeline.terms.mark_labels(unit, passage.text, functools.partial(self._label, passage))
        return recalled, repaired

    def _label(self, passage: Passage, run: Sequence[Node]) -> str | None:
        """A heading may translate a name that the user's sentences keep."""
        said = self._recall.segment(passage.text[run[0].at : run[-1].to])
        return said if said and keeping(self._pipeline.cases.user, run) <= 0 else None

    def _say(self, nodes: Sequence[Node], form: str | None, style: Mapping[str, str]) -> str:
        """The translation of some connected nodes alone. With a form, it is a noun phrase."""
        pipeline, alone = self._pipeline, {"head": None, "parentheses": (), "attachments": ()}
        copies = {node: replace(node, dependents=[], **alone) for node in nodes}  # type: ignore[arg-type]
        for node in nodes[1:]:
            copies[node.head].attach(copies[node])  # type: ignore[index]
        copies[nodes[0]].link = ROOT
        root = pipeline.composer.tree(copies[nodes[0]], {})
        pipeline.mapper.map(graph := Graph([Statement([root])], pipeline.source))
        if form is not None:
            nouns = [each for each in root.senses if each.expression.members[0].word[0] in "NL"]
            root.senses = nouns or root.senses
            root.pin({"DEF": "", "NUM": "", **read_form(form)})
        phrases = {
            each: pipeline.search.best(Covering(pipeline.inverse, True).whole(each))[0].phrase
            for each in graph.roots()
        }
        return Writer(adapter(pipeline.target), style, phrases).phrase(phrases[root])
