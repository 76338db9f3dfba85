"""Fits casebase/confidence.toml on the slices of the training corpus that the case base left out.

./run python tools/calibrate.py ../shared/corpus
./run python tools/calibrate.py --check ../shared/corpus/dev-docs.tsv
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from corpus import read_corpus
from sacrebleu.metrics import CHRF

from shalt.languages import LANGUAGES
from shalt.pipeline.confidence import MODEL, signs
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.pipeline.style import style_for
from shalt.runtime.resources import shipped
from shalt.structures.derivation import Derivation
from shalt.structures.records import Translation

RIDGE = 0.3
CEILINGS = {"unknown": -1.0, "fallback": -0.3, "fragments": -0.2, "lossy": -0.3}
"""These signs must lower confidence, even where they are too rare in the slices to show it."""
Pairs = Sequence[Sequence[str]]


def translated(pairs: Pairs, side: int) -> list[tuple[Derivation, Translation]]:
    pipeline, texts = Pipeline(LANGUAGES[side], shipped_knowledge()), [p[side] for p in pairs]
    results = []
    for text, passage in zip(texts, pipeline.analyser.analyse(texts), strict=True):
        derivation = pipeline.derive(passage, style := style_for(text, {}))
        results.append((derivation, outcome(pipeline, derivation, text, style)))
    return results


def fit(pairs: Pairs, side: int) -> dict[str, float]:
    """Logistic regression on each line's chrF, by Newton's method."""
    results, chrf = translated(pairs, side), CHRF()
    rows = [signs(derivation) for derivation, _ in results]
    names = sorted({name for row in rows for name in row} | CEILINGS.keys())
    x = np.array([[row.get(name, 0.0) for name in names] for row in rows])
    references = [pair[1 - side] for pair in pairs]
    y = np.array(
        [
            chrf.sentence_score(translation.text, [reference]).score / 100
            for (_, translation), reference in zip(results, references, strict=True)
        ]
    )
    # A short line's score is mostly luck.
    trust = np.sqrt([len(each) for each in references])
    trust /= trust.mean()
    weights = np.zeros(len(names))
    ceilings = np.array([CEILINGS.get(name, np.inf) for name in names])
    free = np.ones(len(names), dtype=bool)
    for _ in range(30):
        p = 1 / (1 + np.exp(-x @ weights))
        curvature = (x.T * (trust * p * (1 - p))) @ x + RIDGE * np.eye(len(names))
        slope = x.T @ (trust * (y - p)) - RIDGE * weights
        weights[free] += np.linalg.solve(curvature[free][:, free], slope[free])
        free &= weights < ceilings
        weights = np.minimum(weights, ceilings)
    return dict(zip(names, weights.tolist(), strict=True))


def check(pairs: Pairs, side: int) -> str:
    chrf = CHRF()
    lines = [
        (t, pair[1 - side]) for (_, t), pair in zip(translated(pairs, side), pairs, strict=True)
    ]
    lines.sort(key=lambda line: -line[0].confidence)
    whole, third = (
        chrf.corpus_score([t.text for t, _ in part], [[reference for _, reference in part]]).score
        for part in (lines, lines[: len(lines) // 3])
    )
    said = np.mean([t.confidence for t, _ in lines])
    found = np.mean([chrf.sentence_score(t.text, [r]).score / 100 for t, r in lines])
    return (
        f"from {LANGUAGES[side]}: chrF {whole:.1f}, most confident third {third:.1f}; "
        f"mean confidence {said:.2f}, mean chrF of a line {found:.2f}"
    )


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("path", type=Path, help="the corpus folder")
    arguments.add_argument("--check", action="store_true", help="measure on a TSV file instead")
    options = arguments.parse_args()
    if options.check:
        rows = options.path.read_text(encoding="utf-8").removesuffix("\n").split("\n")
        for side in range(len(LANGUAGES)):
            print(check([row.split("\t") for row in rows], side))
        return
    slices = read_corpus(options.path)
    lines = ["# The weights of confidence, by source language. tools/calibrate.py writes them."]
    for side, source in enumerate(LANGUAGES):
        weights = fit(slices["tune-docs"] + slices["tune-ui"], side)
        lines += ["", f"[{source}]", *(f"{name} = {value:.3f}" for name, value in weights.items())]
    shipped(MODEL).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
