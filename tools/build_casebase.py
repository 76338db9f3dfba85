"""Learns casebase/ from the training corpus.

    ./run python tools/build_casebase.py ../shared/corpus

It also writes the held-out tuning slices, for tools/tune.py, into the cache folder.
"""

import argparse
import multiprocessing
import sys
import time
from collections import Counter
from multiprocessing.connection import Connection
from pathlib import Path

from corpus import analysed, read_corpus

from shalt.formats.cache import cache_folder
from shalt.formats.resources import shipped
from shalt.formats.tables import write_table
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES
from shalt.learning.extraction import Extractor
from shalt.learning.learner import AlignedPair, align_pairs
from shalt.learning.pruning import light_words, prune

STARTED = time.monotonic()


def report(message: str) -> None:
    print(f"{time.monotonic() - STARTED:5.0f} s  {message}", file=sys.stderr, flush=True)


def learn_direction(
    side: int, pairs: list[AlignedPair], knowledge: Knowledge, other: Connection, folder: Path
) -> None:
    source, target = LANGUAGES[side], LANGUAGES[1 - side]
    extractor = Extractor(knowledge.rules, templates_for(target), loose=True)
    for pair in pairs:
        extractor.extract(*pair.from_side(side))
    report(f"extracted cases for {source}")
    light = {"source": light_words(extractor.counts)}
    other.send(light["source"])
    light["target"] = other.recv()
    rows = list(prune(extractor.counts, light))
    write_table(folder / f"{source}.xz", rows)
    tables = Counter(key.partition(" ")[0] for key, _ in rows)
    report(f"wrote {len(rows):,} contexts for {source}: {dict(tables.most_common())}")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--output", type=Path, default=shipped("casebase"))
    arguments.add_argument("--pairs", type=int, help="learn from a sample of this size")
    arguments.add_argument("--jobs", type=int, default=2)
    options = arguments.parse_args()

    slices = read_corpus(options.corpus)
    cache_folder().mkdir(parents=True, exist_ok=True)
    for name in ("tune-docs", "tune-ui"):
        rows = "".join(f"{english}\t{japanese}\n" for english, japanese in slices[name])
        (cache_folder() / f"{name}.tsv").write_text(rows, encoding="utf-8")
    passages = analysed(slices["train"][: options.pairs], options.jobs)
    report(f"analysed {len(passages):,} pairs")
    knowledge = Knowledge()
    pairs = align_pairs(passages, LANGUAGES, knowledge)
    report("aligned them")

    forking = multiprocessing.get_context("fork")
    workers = [
        forking.Process(target=learn_direction, args=(side, pairs, knowledge, end, options.output))
        for side, end in enumerate(forking.Pipe())
    ]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    sys.exit(any(worker.exitcode for worker in workers))


if __name__ == "__main__":
    main()
