"""Fits the weights of confidence to the chrF that held-out lines get."""

from collections.abc import Sequence

import numpy as np
from sacrebleu.metrics.chrf import CHRF

from shalt.generation.surface import Writer
from shalt.languages import adapter
from shalt.learning.logit import Batch, fit
from shalt.pipeline.confidence import signs
from shalt.pipeline.stages import Pipeline
from shalt.structures.records import Pair
from shalt.training.evaluation import sides

RIDGE, ROUNDS = 0.3, 3000
CEILINGS = {"unknown": -1.0, "fallback": -0.3, "fragments": -0.2, "lossy": -0.3}
"""These signs must lower confidence, even where they are too rare in the pairs to show it."""


def calibrate(pairs: Sequence[Pair], pipeline: Pipeline) -> dict[str, float]:
    """Each line is a choice between right and wrong, which right wins by the line's chrF."""
    texts, references = sides(pairs, pipeline.target)
    rows, scores, chrf, language = [], [], CHRF(), adapter(pipeline.target)
    for passage, reference in zip(pipeline.analyser.analyse(texts), references, strict=True):
        rows.append(signs(derivation := pipeline.derive(passage, {})))
        pieces = Writer(language, derivation.style, derivation.best()).write(derivation.graph)
        scores.append(chrf.sentence_score("".join(p.text for p in pieces), [reference]).score)
    names = sorted({name for row in rows for name in row} | CEILINGS.keys())
    values = np.array([[row.get(name, 0.0) for name in names] for row in rows])
    line, weight = np.nonzero(values)
    won = np.array([(score, 100 - score) for score in scores]).ravel() / 100
    choices = np.arange(len(rows)).repeat(2)
    batch = Batch(choices, np.ones(len(choices)), won, 2 * line, weight, values[line, weight])
    weights = fit([batch], len(names), RIDGE, ROUNDS).tolist()
    return {n: min(w, CEILINGS.get(n, w)) for n, w in zip(names, weights, strict=True)}
