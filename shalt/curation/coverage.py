"""How much of a text the knowledge covers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shalt.batching import BATCH
from shalt.pipeline.stages import Pipeline
from shalt.runtime.batches import batched
from shalt.structures.passage import Passage
from shalt.translator import Translator


@dataclass(frozen=True)
class Coverage:
    sentences: int
    analysed: int
    """How many became one structure, with no unknown word."""
    round_trips: int
    """How many had no unknown word, and came back with the same content words and meaning."""
    unknown: list[tuple[str, int]]
    """Each unknown word and how often it occurs, the most frequent first."""

    def __str__(self) -> str:
        shares = {"fully analysed": self.analysed, "round trip": self.round_trips}
        lines = [f"sentences: {self.sentences}"]
        lines += [f"{name}: {n} ({n / (self.sentences or 1):.0%})" for name, n in shares.items()]
        lines.append(f"unknown words: {len(self.unknown)}")
        return "\n".join([*lines, *(f"{count:7} {word}" for word, count in self.unknown)])


def coverage(translator: Translator, pipeline: Pipeline, lines: Sequence[str]) -> Coverage:
    """`pipeline` is the one that reads the language of the lines."""
    counts = Counter(
        passage.text[unit.at : unit.to].strip()
        for passage in _analysed(pipeline, [line for line in lines if line.strip()])
        for unit in passage.units
        if unit.roots
    )
    sentences, source, target = list(counts), pipeline.source, pipeline.target
    there = translator.translate_many(sentences, target, source)
    back = translator.translate_many([each.text for each in there], source, target)
    before, after = _analysed(pipeline, sentences), _analysed(pipeline, [t.text for t in back])
    unknown = Counter[str]()
    analysed = round_trips = 0
    for count, translation, passage, returned in zip(
        counts.values(), there, before, after, strict=True
    ):
        for word in translation.unknown_words:
            unknown[word.casefold()] += count * _occurrences(word, passage)
        if not translation.unknown_words:
            analysed += count * _is_whole(passage)
            round_trips += count * (_meaning(pipeline, passage) == _meaning(pipeline, returned))
    ranked = sorted(unknown.items(), key=lambda item: (-item[1], item[0]))
    return Coverage(counts.total(), analysed, round_trips, ranked)


def _analysed(pipeline: Pipeline, texts: Sequence[str]) -> Iterator[Passage]:
    for batch in batched(texts, BATCH):
        yield from pipeline.analyser.analyse(batch)


def _occurrences(word: str, passage: Passage) -> int:
    return max(1, sum(node.text == word for root in passage.roots() for node in root.walk()))


def _is_whole(passage: Passage) -> bool:
    pieces = any(node.link == "PIECE" for root in passage.roots() for node in root.walk())
    return not pieces and all(len(unit.roots) <= 1 for unit in passage.all_units())


def _meaning(pipeline: Pipeline, passage: Passage) -> Counter[tuple[str, str]]:
    """The content words, each with the features that translation must keep."""
    meaning = pipeline.knowledge.rules.meaning
    return Counter(
        (node.text if node.protected else node.lexeme.casefold(), meaning(node.form))
        for root in passage.roots()
        for node in root.walk()
    )
