"""Tunes the weights of the one score, by minimum-risk training on ranked translations."""

import math
import pickle
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from shalt.analysis.analyser import analyser_for
from shalt.cases.weights import Weights
from shalt.generation.planning import Beam
from shalt.generation.surface import Writer
from shalt.languages import adapter, other_language
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.stages import Pipeline
from shalt.runtime.collector import collector_paused
from shalt.structures.derivation import Derivation
from shalt.structures.records import Pair
from shalt.training.evaluation import chrf, sides

ORDERS = 6
RECALL = 1.5
"""chrF's beta. Its usual 2 would reward padding a translation with needless words."""
SHARPNESS = 2.0
CAUTION = 0.0015
"""The cost of moving the weights away from where they started."""
STEPS = 150
CEILINGS = {"shift": -0.3, "dropped": -0.4}
"""References often take these liberties, so chrF alone would reward them."""
WIDE = Beam(frames=8, phrases=6, margin=4.0, slack=math.inf)

Array = NDArray[np.float64]
Pool = dict[str, tuple[list[float], list[int]]]
"""For each translation of one segment, the terms of its score and its chrF statistics."""


def tune(
    pairs: Sequence[Pair],
    source: str,
    casebase: Path,
    start: Weights,
    rounds: int,
    report: Callable[[str], None],
) -> dict[str, float]:
    """Each round translates the pairs, adds the results to a pool, and fits the weights to it."""
    knowledge, weights, names = shipped_knowledge(), dict(start), list(start)
    texts, references = sides(pairs, other_language(source))
    analysed = pickle.dumps(analyser_for(source).analyse(texts))
    pools: list[Pool] = [{} for _ in pairs]
    for done in range(rounds):
        pipeline, best = (
            Pipeline(source, knowledge, weights=weights, beam=WIDE, casebase=casebase),
            [],
        )
        for passage, reference, pool in zip(pickle.loads(analysed), references, pools, strict=True):
            with collector_paused():
                found = list(_translations(pipeline, pipeline.derive(passage, {})))
            wanted = _ngrams(reference)
            for text, terms in found:
                if text not in pool:
                    pool[text] = [terms[name] for name in names], _statistics(_ngrams(text), wanted)
            best.append(found[0][0])
        report(f"from {source}, round {done + 1}: chrF {chrf(best, references):.2f}")
        columns = ([each.get(n, math.inf) for n in names] for each in (weights, start, CEILINGS))
        fitted = _fit(pools, *map(np.array, columns))
        weights = dict(zip(names, fitted.tolist(), strict=True))
    return weights


def _translations(pipeline: Pipeline, derivation: Derivation) -> Iterator[tuple[str, Counter[str]]]:
    """The best, then each that differs from it in one unit."""
    best, evidence = derivation.best(), pipeline.search.evidence
    terms = {root: evidence(ranked[0]) for root, ranked in derivation.ranked.items()}
    changes = [(root, each) for root, ranked in derivation.ranked.items() for each in ranked[1:]]
    for change in [None, *changes]:
        phrases, parts = best, terms
        if change:
            root, other = change
            phrases, parts = {**best, root: other.phrase}, {**terms, root: evidence(other)}
        total: Counter[str] = Counter()
        for part in parts.values():
            total.update(part)
        pieces = Writer(adapter(pipeline.target), derivation.style, phrases).write(derivation.graph)
        yield "".join(piece.text for piece in pieces), total


def _ngrams(text: str) -> list[Counter[str]]:
    chars = "".join(text.split())
    return [
        Counter(chars[i : i + n] for i in range(len(chars) - n + 1)) for n in range(1, ORDERS + 1)
    ]


def _statistics(found: list[Counter[str]], wanted: list[Counter[str]]) -> list[int]:
    both = [(ours & theirs).total() for ours, theirs in zip(found, wanted, strict=True)]
    return [*both, *(each.total() for each in found), *(each.total() for each in wanted)]


def _score(statistics: Array) -> float:
    matched, found, wanted = statistics.reshape(3, ORDERS)
    precision, recall = (matched / found).mean(), (matched / wanted).mean()
    return float((1 + RECALL**2) * precision * recall / (RECALL**2 * precision + recall))


def _fit(pools: list[Pool], weights: Array, start: Array, ceilings: Array) -> Array:
    """Climbs the chrF that is expected when translations are drawn by their scores."""
    terms = np.array([row for pool in pools for row, _ in pool.values()], float)
    statistics = np.array([row for pool in pools for _, row in pool.values()], float)
    sizes = np.array([len(pool) for pool in pools])
    starts = np.cumsum(sizes) - sizes

    def by_segment(reduce: np.ufunc, values: Array) -> Array:
        return np.repeat(reduce.reduceat(values, starts), sizes)

    spread = np.full(len(weights), 1e-12)
    for _ in range(STEPS):
        scores = SHARPNESS * (terms @ weights)
        odds = np.exp(scores - by_segment(np.maximum, scores))
        chances = odds / by_segment(np.add, odds)
        expected = chances @ statistics
        slopes = np.array(
            [_score(expected + step) - _score(expected) for step in np.eye(len(expected))]
        )
        gains = statistics @ slopes
        gradient = SHARPNESS * (chances * (gains - by_segment(np.add, chances * gains))) @ terms
        gradient -= CAUTION * (weights - start)
        spread += gradient**2
        weights = weights + 0.03 * gradient / np.sqrt(spread)
        # The search's margins are absolute, so the scale of the score must not drift.
        weights = np.minimum(weights * np.linalg.norm(start) / np.linalg.norm(weights), ceilings)
    return weights
