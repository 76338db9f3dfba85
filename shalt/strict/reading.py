"""Gives a unit its DS by the unification grammar, or says what stands in the way."""

import functools
from math import log

from shalt.analysis.analyser import TreeReader, stop_of
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import LANGUAGES
from shalt.pipeline.stages import Pipeline
from shalt.structures.dependency import ONE, Node, category_of
from shalt.structures.errors import OutsideGrammarError
from shalt.structures.passage import Unit
from shalt.unification.chart import Reading
from shalt.unification.fstructure import FStructure, to_tree
from shalt.unification.grammar import UnificationGrammar, stop_kind
from shalt.unification.lexicon import listed_rarity

MIN_CASES = 5
"""A word that only the cases know must have been seen this often."""
RARITY_WEIGHT, WRITTEN_CASES = 0.5, 20
DOUBT, LABEL_DOUBT = 0.3, 4.0
"""A rival reading this near the best makes a unit ambiguous. A label gives fewer clues."""
ATTACHMENT_MARGIN = 1.2
"""The cases choose among the attachments of the readings this near the best."""
SCOPE_DOUBT, MAX_OPEN_HEADS = 0.15, 2

_Arcs = dict[int, tuple[str, int]]
"""By the offset of each word, its function and the offset of its head."""


class Reader:
    def __init__(self, pipeline: Pipeline, grammar: UnificationGrammar) -> None:
        self._pipeline, self._grammar = pipeline, grammar
        self._listed = listed_rarity(pipeline.source, pipeline.knowledge)
        side = LANGUAGES.index(pipeline.source)
        terms = [str(term[side]) for term in pipeline.glossary.terms]
        words = grammar.lexicon.morphology.words
        self._terms = {spelling_key(term[at:to]) for term in terms for at, to in words(term)}
        self._terms.update(map(spelling_key, terms))
        self._rarity = functools.lru_cache(1 << 13)(self._word_rarity)

    def read(self, unit: Unit, text: str) -> None:
        """`text` is the whole segment."""
        if not unit.masked:
            return

        def quoted(at: int, to: int) -> str:
            return f'"{text[unit.offsets[at] : unit.ends[to - 1]]}"'

        masks = {}
        for index, offset in enumerate(unit.offsets):
            if mask := unit.masks.get(offset):
                literal = text[offset : unit.ends[index]]
                masks[index] = FStructure(ONE if literal == "1" else mask.word, literal=literal)
        stop = stop_kind(stop_of(unit))
        chart = self._grammar.parse(unit.masked, self._rarity, masks)
        if not (readings := chart.readings(stop)):
            cause, at, to = self._grammar.obstacle(unit.masked, chart)
            raise OutsideGrammarError(f"{cause} at {quoted(at, to)}")
        if span := _doubtful_word(readings, stop):
            raise OutsideGrammarError(f"{quoted(*span)} can be read in two ways")
        if spans := _doubtful_phrases(readings):
            raise OutsideGrammarError(f"it is unclear what {quoted(*spans[0])} belongs to")
        TreeReader(text, unit).read([to_tree(self._preferred(readings, unit, text))])

    def _preferred(self, readings: list[Reading], unit: Unit, text: str) -> FStructure:
        """Packs the attachments of the near readings into one DS, for the disambiguator."""
        best = readings[0]
        near = [each.structure for each in readings if each.cost < best.cost + ATTACHMENT_MARGIN]
        rivals = [each for each in near if _roles(each) == _roles(best.structure)]
        if len(rivals) == 1:
            return best.structure
        trial = Unit(unit.masked, unit.offsets, unit.ends, unit.masks, [])
        TreeReader(text, trial).read([to_tree(best.structure)])
        nodes = {unit.offsets.index(node.at): node for node in trial.roots[0].walk()}
        arcs = [_arcs(each) for each in rivals]
        packed: dict[Node, list[Node]] = {}
        for at in arcs[0]:
            if len(heads := dict.fromkeys(each[at][1] for each in arcs)) > 1:
                packed[nodes[at]] = [nodes[head] for head in heads]
        self._pipeline.disambiguator.choose(trial.roots[0], packed, {})
        for rival, own in zip(rivals, arcs, strict=True):
            if all(nodes[at].head is nodes[head] for at, (_, head) in own.items()):
                return rival
        return best.structure

    def _word_rarity(self, word: str) -> float | None:
        stem = self._pipeline.knowledge.stem(self._pipeline.source, word)
        is_term = category_of(word) in ("N", "V") and spelling_key(stem) in self._terms
        if self._listed(word) is None and not is_term and self._cases(word) < MIN_CASES:
            return None
        return -RARITY_WEIGHT * log(1 + self._cases(word))

    def _cases(self, word: str) -> float:
        candidates = self._pipeline.mapper.vocabulary.word(word)
        taught = any(each.origin == "user" for each in candidates)
        vouched = taught or self._listed(word) == 0
        return sum(each.seen for each in candidates) + WRITTEN_CASES * vouched


def _doubtful_word(readings: list[Reading], stop: str) -> tuple[int, int] | None:
    """A word that a reading nearly as good takes for one of another category."""
    best = readings[0]
    words = {each.span: category_of(each.word) for each in best.structure.walk()}
    for cost, rival in readings[1:]:
        other_root = category_of(rival.word) != category_of(best.structure.word)
        # A label may be a command or a name, as "Print preview" is.
        if cost < best.cost + (LABEL_DOUBT if stop == "none" and other_root else DOUBT):
            for each in sorted(rival.walk(), key=lambda part: part.span):
                ours, theirs = words.get(each.span), category_of(each.word)
                if ours and (ours == "V") != (theirs == "V"):
                    return each.span
    return None


def _doubtful_phrases(readings: list[Reading]) -> list[tuple[int, int]]:
    """The words whose head is left open, where that is more than the cases can be trusted with.

    They settle the attachment of a few phrases, but not the scope of a coordination.
    """
    best, *others = readings
    arcs = _arcs(best.structure)
    near = [_arcs(each.structure) for each in others if each.cost < best.cost + ATTACHMENT_MARGIN]
    close = [_arcs(each.structure) for each in others if each.cost < best.cost + SCOPE_DOUBT]
    moved = {at for each in near for at in arcs if each.get(at, arcs[at])[1] != arcs[at][1]}
    if len(moved) <= MAX_OPEN_HEADS:
        conjuncts = [
            {(at, arc) for at, arc in each.items() if arc[0] == "COORD"} for each in (arcs, *close)
        ]
        moved = {at for each in conjuncts for at, _ in each ^ conjuncts[0]}
    return sorted(each.span for each in best.structure.walk() if each.span[0] in moved)


def _arcs(structure: FStructure) -> _Arcs:
    return {
        filler.span[0]: (function, head.span[0])
        for head in structure.walk()
        for function, filler in head.functions
    }


def _roles(structure: FStructure) -> set[object]:
    """All of a reading but where its words hang."""
    parts = [("", structure), *(pair for head in structure.walk() for pair in head.functions)]
    return {(function, each.word, each.features, each.span) for function, each in parts}
