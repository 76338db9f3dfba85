"""chrF on the development sets, and on a translation memory's test set before and after learning.

./run python benchmarks/quality.py ../shared/corpus
"""

import argparse
import gzip
import tempfile
import time
from pathlib import Path

from shalt import CaseBase, Translator
from shalt.languages import LANGUAGES
from shalt.structures.records import Pair
from shalt.training.evaluation import chrf, evaluate, sides


def read(path: Path) -> list[Pair]:
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [Pair(*line.split("\t")[:2]) for line in data.decode().split("\n") if line]


def report(translator: Translator, name: str, pairs: list[Pair]) -> None:
    for to in reversed(LANGUAGES):
        sources, references = sides(pairs, to)
        translations = translator.translate_many(sources, to)
        result = evaluate(pairs, translations, to)
        surest = sorted(range(len(pairs)), key=lambda n: -translations[n].confidence)[
            : len(pairs) // 3
        ]
        third = chrf([translations[n].text for n in surest], [references[n] for n in surest])
        print(
            f"{name:20} to {to}  chrF {result.chrf:.1f}  most confident third {third:.1f}  "
            f"placeholders kept {result.placeholders_kept}/{result.pairs}  "
            f"with unknown words {result.with_unknown_words}  "
            f"with source script {result.with_source_script if to == 'en' else '-'}",
            flush=True,
        )


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    corpus = arguments.parse_args().corpus
    with tempfile.TemporaryDirectory() as folder:
        translator = Translator(Path(folder) / "cases.db")
        for name in ("dev-wide", "dev-docs", "dev-ui", "tm-test"):
            report(translator, name, read(corpus / f"{name}.tsv"))
        memory = read(corpus / "tm-memory.tsv.gz")
        start = time.process_time()
        translator.translate_many([pair.english for pair in memory], "ja")
        translated = time.process_time()
        translator.learn(memory)
        ratio = (time.process_time() - translated) / (translated - start)
        print(f"learning {len(memory)} pairs takes {ratio:.2f} times as long as translating them")
        report(translator, "tm-test, learned", read(corpus / "tm-test.tsv"))
        CaseBase(Path(folder) / "cases.db").forget(everything=True)  # Empties the cache of it.


if __name__ == "__main__":
    main()
