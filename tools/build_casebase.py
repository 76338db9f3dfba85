"""Learns casebase/ from its written core and the training corpus.

    ./run python tools/build_casebase.py ../shared/corpus

tools/tune.py and tools/calibrate.py need a case base that was built with --for-tuning.
"""

import argparse
import multiprocessing
import sys
import time
from collections import Counter
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

from corpus import analysed, read_corpus

from shalt.cases.counts import Cases, Counts
from shalt.cases.distance import Distance
from shalt.cases.subjects import Subjects, subject_words
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES
from shalt.learning.arcs import arc_choices, learn_weights
from shalt.learning.core import core_cases
from shalt.learning.corpus import CorpusExtractor, subject_counts
from shalt.learning.learner import AlignedPair, align_pairs
from shalt.learning.pruning import light_words
from shalt.runtime.resources import shipped
from shalt.runtime.tables import write_table

STARTED = time.monotonic()
CORE_WEIGHT = 4
"""Each written case counts as this many of the corpus."""
SMALLEST_WEIGHT = 0.15
T = TypeVar("T")


def report(message: str) -> None:
    print(f"{time.monotonic() - STARTED:5.0f} s  {message}", file=sys.stderr, flush=True)


def exchange(side: int, other: Connection, message: T) -> T:
    if side == 0:
        other.send(message)
    answer = other.recv()
    if side == 1:
        other.send(message)
    return answer


def learn_arcs(
    side: int, pairs: list[AlignedPair], knowledge: Knowledge
) -> tuple[Counts, list[tuple[int, int, int, int]]]:
    """The arc cases, and the arcs where they and the translation both overrule the parser."""
    distance = Distance(LANGUAGES[side], knowledge, Cases({}))
    seen = [
        (number, *each)
        for number, pair in enumerate(pairs)
        for each in arc_choices(pair.sides[side], pair.partners(), distance)
    ]
    rows, picks = learn_weights([choice for *_, choice in seen], SMALLEST_WEIGHT)
    corrections = []
    for (number, node, heads, choice), pick in zip(seen, picks, strict=True):
        nodes = pairs[number].sides[side]
        if pick == choice.winner and heads[pick] is not node.head:
            corrections.append((number, side, nodes.index(node), nodes.index(heads[pick])))
    return rows, corrections


def learn_direction(
    side: int,
    pairs: list[AlignedPair],
    packages: list[str],
    knowledge: Knowledge,
    other: Connection,
    folder: Path,
) -> None:
    """Runs beside the same function for the other language, at the end of `other`."""
    source, target = LANGUAGES[side], LANGUAGES[1 - side]
    arcs, corrections = learn_arcs(side, pairs, knowledge)
    report(f"learned arcs for {source}, and corrected {len(corrections):,} of the parser's")
    for number, own, node, head in corrections + exchange(side, other, corrections):
        nodes = pairs[number].sides[own]
        nodes[head].attach(nodes[node])

    topics = subject_counts(zip((pair.sides[side] for pair in pairs), packages, strict=True))
    subjects, extractor = Subjects(topics), CorpusExtractor(knowledge.rules, templates_for(target))
    for pair, package in zip(pairs, packages, strict=True):
        ours, theirs = pair.sides[side], pair.sides[1 - side]
        extractor.extract(
            ours, theirs, pair.partners(), subjects.guess(subject_words(ours), package)
        )
    report(f"extracted cases for {source}")
    light = {"source": light_words(extractor.counts)}
    light["target"] = exchange(side, other, light["source"])
    rows = [*extractor.rows(light), *arcs.items(), *topics.items()]
    write_table(folder / f"{source}.xz", rows)
    tables = Counter(key.partition(" ")[0] for key, _ in rows)
    report(f"wrote {len(rows):,} contexts for {source}: {dict(tables.most_common())}")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--output", type=Path, default=shipped("casebase"))
    arguments.add_argument("--pairs", type=int, help="learn from a sample of this size")
    arguments.add_argument("--for-tuning", action="store_true", help="leave out the tuning slices")
    arguments.add_argument("--jobs", type=int, default=2)
    options = arguments.parse_args()

    slices = read_corpus(options.corpus)
    rows = slices["all"][: options.pairs]
    wanted = set(slices["train" if options.for_tuning else "all"])
    passages = [
        each for row, each in zip(rows, analysed(rows, options.jobs), strict=True) if row in wanted
    ]
    core = [case for _ in range(CORE_WEIGHT) for case in core_cases(shipped("casebase/core.tsv"))]
    report(f"analysed {len(passages):,} pairs")
    knowledge = Knowledge()
    pairs = align_pairs(passages + core, LANGUAGES, knowledge)
    report("aligned them")

    packages = [row.package for row in rows if row in wanted] + ["core"] * len(core)
    forking = multiprocessing.get_context("fork")
    workers = [
        forking.Process(
            target=learn_direction, args=(side, pairs, packages, knowledge, end, options.output)
        )
        for side, end in enumerate(forking.Pipe())
    ]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    sys.exit(any(worker.exitcode for worker in workers))


if __name__ == "__main__":
    main()
