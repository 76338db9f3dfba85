"""What each kind of knowledge adds: chrF on the development sets with one part switched off.

./run python benchmarks/ablation.py ../shared/corpus
"""

import argparse
import pickle
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from quality import read

from shalt.cases.counts import Cases
from shalt.cases.weights import read_weights
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.training.evaluation import chrf, sides

# The contexts of the case base that each part reads. See shalt/cases/contexts.py.
WITHOUT: dict[str, Callable[[str], bool]] = {
    "nothing": lambda key: False,
    "constraints": lambda key: False,
    "arc cases": lambda key: key[0] in "aw" or (key[0] in "lf" and key[1] != " "),
    "multi-word concepts": lambda key: key[0] == "c" and "|" in key,
    "n-grams": lambda key: False,
}


class Hiding:
    """Stands for both the shipped rows and the shipped clues."""

    def __init__(self, cases: Cases, hidden: Callable[[str], bool]) -> None:
        self._cases, self._clues, self._hidden = cases.shipped, cases.clues, hidden

    def scale(self, odds: dict[str, float], keys: Iterable[str], /) -> None:
        self._clues.scale(odds, [key for key in keys if not self._hidden(key)])

    def get(self, key: str, /) -> dict[str, float] | None:
        return None if self._hidden(key) else self._cases.get(key)


def column(corpus: Path, name: str, source: str) -> list[float]:
    pipeline = Pipeline(source, shipped_knowledge())
    texts, references = sides(read(corpus / f"{name}.tsv"), pipeline.target)
    analysed, scores = pickle.dumps(pipeline.analyser.analyse(texts)), []
    for part, hidden in WITHOUT.items():
        weights = read_weights(source)
        if part == "n-grams":
            # The rewards for length only make up for what the n-grams charge for each word.
            weights |= {"ngrams": 0.0, "tokens": 0.0, "characters": 0.0}
        pipeline = Pipeline(source, shipped_knowledge(), weights=weights)
        pipeline.cases.shipped = pipeline.cases.clues = Hiding(pipeline.cases, hidden)
        pipeline.disambiguator.constraints = part != "constraints"
        derivations = (pipeline.derive(passage, {}) for passage in pickle.loads(analysed))
        results = [
            outcome(pipeline, *each, {}).text for each in zip(derivations, texts, strict=True)
        ]
        scores.append(chrf(results, references))
    return scores


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    corpus = arguments.parse_args().corpus
    tasks = [(corpus, name, source) for source in ("en", "ja") for name in ("dev-docs", "dev-ui")]
    with ProcessPoolExecutor(2) as pool:
        columns = list(pool.map(column, *zip(*tasks, strict=True)))
    print("| Without | " + " | ".join(f"{name} from {source}" for _, name, source in tasks) + " |")
    for row, part in enumerate(WITHOUT):
        cells = [f"{each[row] - each[0]:+.1f}" if row else f"{each[0]:.1f}" for each in columns]
        print(f"| {part} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
