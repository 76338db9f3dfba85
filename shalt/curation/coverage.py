"""How much of a text the knowledge covers."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from shalt.languages import other_language
from shalt.outcome import outcome
from shalt.pipeline import Pipeline
from shalt.structures.passage import Passage
from shalt.structures.records import Translation
from shalt.style import style_for
from shalt.translator import BATCH
from shalt.workspace import Workspace


@dataclass(frozen=True)
class Coverage:
    sentences: int
    analysed: int
    """How many became one structure, with no unknown word."""
    round_trips: int
    """How many came back from the other language with the same content words and meaning."""
    unknown: list[tuple[str, int]]
    """Each unknown word and how often it occurs, the most frequent first."""

    def __str__(self) -> str:
        shares = {"fully analysed": self.analysed, "round trip": self.round_trips}
        lines = [f"sentences: {self.sentences}"]
        lines += [f"{name}: {n} ({n / (self.sentences or 1):.0%})" for name, n in shares.items()]
        lines.append(f"unknown words: {len(self.unknown)}")
        return "\n".join([*lines, *(f"{count:7} {word}" for word, count in self.unknown)])


def coverage(workspace: Workspace, lines: Iterable[str], language: str) -> Coverage:
    there, back = workspace.pipeline(language), workspace.pipeline(other_language(language))
    counts = Counter(_sentences(there, [line for line in lines if line.strip()]))
    sentences, unknown = list(counts), Counter[str]()
    analysed = round_trips = 0
    for start in range(0, len(sentences), BATCH):
        batch = sentences[start : start + BATCH]
        translations, meanings = [], []
        for text, passage in zip(batch, there.analyser.analyse(batch), strict=True):
            meanings.append(_meaning(there, passage))
            translation = _translate(there, text, passage)
            translations.append(translation.text)
            for word in translation.unknown:
                unknown[word] += counts[text] * _occurrences(word, passage)
            analysed += counts[text] * (_is_whole(passage) and not translation.unknown)
        passages = zip(translations, back.analyser.analyse(translations), strict=True)
        returns = [_translate(back, text, passage).text for text, passage in passages]
        for text, meant, passage in zip(
            batch, meanings, there.analyser.analyse(returns), strict=True
        ):
            round_trips += counts[text] * (_meaning(there, passage) == meant)
    ranked = sorted(unknown.items(), key=lambda item: (-item[1], item[0]))
    return Coverage(counts.total(), analysed, round_trips, ranked)


def _sentences(pipeline: Pipeline, lines: list[str]) -> Iterator[str]:
    for start in range(0, len(lines), BATCH):
        for passage in pipeline.analyser.analyse(lines[start : start + BATCH]):
            yield from (passage.text[u.at : u.to].strip() for u in passage.units if u.roots)


def _translate(pipeline: Pipeline, text: str, passage: Passage) -> Translation:
    style = style_for(text, {})
    return outcome(pipeline, pipeline.derive(passage, style), text, style)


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
