"""Analyses both sides of some pairs, and says where they differ."""

import functools
from collections.abc import Iterator, Sequence

from shalt.comparison import Affinities, Side, compare
from shalt.languages import adapter, is_written_in
from shalt.messages import Message
from shalt.messages.flattening import STAND_IN, plain_text
from shalt.messages.guard import compared
from shalt.pipeline.recalling import obeys
from shalt.pipeline.stages import Pipeline
from shalt.structures.dependency import lexeme_of
from shalt.structures.findings import Finding
from shalt.structures.passage import Passage

MIN_WORDS = 2
"""A shorter text may well be a name, which stays as it is."""


class Comparer:
    def __init__(self, forward: Pipeline, back: Pipeline) -> None:
        """`forward` reads the sources, and `back` their translations."""
        self._forward, self._back = forward, back
        vocabularies = {each.source: each.mapper.vocabulary for each in (forward, back)}
        self._affinities = Affinities(forward.knowledge, vocabularies)

    def check(self, pairs: Sequence[tuple[Message, Message]]) -> list[tuple[list[Finding], Side]]:
        """The findings of each pair, with its translation as it was analysed."""
        ours, theirs = (
            pipeline.analyser.analyse([plain_text(pair[index]) for pair in pairs])
            for index, pipeline in enumerate((self._forward, self._back))
        )
        checked = []
        for (source, target), passage, said in zip(pairs, ours, theirs, strict=True):
            one, other = _side(self._forward, passage), _side(self._back, said)
            found = [
                Finding("placeholder" if each.breaks_program else "markup", each.message)
                for each in compared(source, target)
            ]
            if untranslated := list(self._untranslated(one, other)):
                found += untranslated
            elif one.text.strip() != other.text.strip():
                found += [*self._terms(passage, other), *compare(one, other, self._affinities)]
            checked.append(([*map(_shown, found)], other))
        return checked

    def meanings(self, source: str, wordings: Sequence[str]) -> Iterator[list[Finding]]:
        """For each wording of one flat text in turn, how its meaning differs."""
        one = _side(self._forward, self._forward.analyser.analyse([source])[0])
        for wording in wordings:
            other = _side(self._back, self._back.analyser.analyse([wording])[0])
            yield compare(one, other, self._affinities)

    def _untranslated(self, source: Side, target: Side) -> Iterator[Finding]:
        forward = self._forward
        words = [
            each
            for each in source.graph.instances()
            if not each.protected and each.senses[0].origin not in ("name", "unknown")
            if not lexeme_of(each.senses[0].expression.words).startswith("<")
        ]
        is_foreign = not adapter(forward.target).script.search(target.text)
        is_left = len(words) >= MIN_WORDS and (is_foreign or source.text == target.text)
        if is_left and is_written_in(forward.source, target.text, forward.target):
            yield Finding("untranslated", "the text is still in the source language")

    def _terms(self, passage: Passage, target: Side) -> Iterator[Finding]:
        for node in (node for root in passage.roots() for node in root.walk() if node.term):
            alone = type(node)(node.word, term=node.term)
            if not obeys(self._forward, target.text, [alone]):
                yield Finding("glossary", f"the glossary has {lexeme_of(node.term)}", node.text)


@functools.lru_cache(4)
def comparer(forward: Pipeline, back: Pipeline) -> Comparer:
    return Comparer(forward.untaught(), back.untaught())


def _side(pipeline: Pipeline, passage: Passage) -> Side:
    graph = pipeline.analyse(passage)
    for root in graph.roots():
        pipeline.concept_mapper.transfer(root)
    return Side(passage.text, graph)


def _shown(finding: Finding) -> Finding:
    return Finding(*(STAND_IN.sub("…", each) for each in finding))
