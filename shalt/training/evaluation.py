"""Scores translations against references."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from shalt.formats.placeholders import PLACEHOLDER, without_number
from shalt.languages import LANGUAGES, adapter, other_language
from shalt.structures.records import Pair, Translation


class Evaluation(NamedTuple):
    pairs: int
    chrf: float
    """chrF2, with sacrebleu's defaults."""
    placeholders_kept: int
    with_unknown_words: int
    with_source_script: int


def sides(pairs: Sequence[Pair], to: str) -> tuple[list[str], list[str]]:
    """The sources and the references."""
    target = LANGUAGES.index(to)
    return [pair[1 - target] for pair in pairs], [pair[target] for pair in pairs]


def chrf(texts: Sequence[str], references: Sequence[str]) -> float:
    from sacrebleu.metrics.chrf import CHRF

    return float(CHRF().corpus_score(list(texts), [list(references)]).score)


def evaluate(pairs: Sequence[Pair], translations: Sequence[Translation], to: str) -> Evaluation:
    sources, references = sides(pairs, to)
    texts = [translation.text for translation in translations]
    script = adapter(other_language(to)).script
    return Evaluation(
        len(pairs),
        chrf(texts, references),
        sum(_placeholders(a) == _placeholders(b) for a, b in zip(sources, texts, strict=True)),
        sum(bool(translation.unknown_words) for translation in translations),
        sum(script.search(text) is not None for text in texts),
    )


def _placeholders(text: str) -> Counter[str]:
    return Counter(without_number(match[0]) for match in PLACEHOLDER.finditer(text))
