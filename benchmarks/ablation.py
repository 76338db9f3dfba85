"""What each kind of knowledge adds: chrF on the development sets with one part switched off.

./run python benchmarks/ablation.py ../shared/corpus
"""

import argparse
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from quality import read

from shalt.analysis.analyser import analyser_for
from shalt.cases.shipped import read_weights
from shalt.generation.planning import Beam
from shalt.languages import other_language
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.runtime.collector import collector_paused
from shalt.training.evaluation import chrf, sides

NEVER = -1000.0
# The weights that switch a part off. The rewards for length only make up for the n-grams' charges.
WITHOUT: dict[str, dict[str, float]] = {
    "nothing": {},
    "learned constructions": {},
    "paraphrasing rules": {"paraphrase": NEVER},
    "near-tied attachments": {"moved": NEVER},
    "second orders": {},
    "constraints": {},
    "clues": {},
    "n-grams": {"ngrams": 0.0, "tokens": 0.0, "characters": 0.0},
}


def without(part: str, source: str) -> Pipeline:
    weights = read_weights("weights", source) | WITHOUT[part]
    beam = Beam(orders=1) if part == "second orders" else None
    pipeline = Pipeline(source, shipped_knowledge(), weights=weights, beam=beam)
    pipeline.disambiguator.constraints = part != "constraints"
    if part == "learned constructions":
        pipeline.mapper.constructions = None
    if part == "clues":
        pipeline.cases.clues = None
    return pipeline


def column(corpus: Path, name: str, source: str) -> list[float]:
    texts, references = sides(read(corpus / f"{name}.tsv"), other_language(source))
    analysed, scores = pickle.dumps(analyser_for(source).analyse(texts)), []
    for part in WITHOUT:
        pipeline = without(part, source)
        with collector_paused():
            said = [outcome(pipeline, pipeline.derive(e, {})).text for e in pickle.loads(analysed)]
        scores.append(chrf(said, references))
    return scores


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--sets", nargs="+", default=["dev-wide", "dev-docs", "dev-ui"])
    options = arguments.parse_args()
    tasks = [(options.corpus, name, source) for source in ("en", "ja") for name in options.sets]
    with ProcessPoolExecutor(2) as pool:
        columns = list(pool.map(column, *zip(*tasks, strict=True)))
    print("| Without | " + " | ".join(f"{name} from {source}" for _, name, source in tasks) + " |")
    for row, part in enumerate(WITHOUT):
        cells = [f"{each[row] - each[0]:+.1f}" if row else f"{each[0]:.1f}" for each in columns]
        print(f"| {part} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
