"""Retrains spaCy's small English model on a large one's parses of the corpus: kb/en/parser.

    python tools/build_parser.py CORPUS --teacher en_core_web_trf --pupil en_core_web_sm

The teacher is too slow to translate with. Both see the units as the adapter primes them.
"""

import argparse
import functools
import json
import random
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy
import spacy
from spacy.training import Example
from thinc.api import Adam
from threadpoolctl import threadpool_limits

from shalt.analysis.analyser import analyser_for, stop_of
from shalt.languages.en.english import prepare
from shalt.languages.en.parser import UNUSED, Parser, Reading, document, with_numpy_blas
from shalt.languages.en.tokens import Token
from shalt.runtime.cache import cached, digest
from shalt.runtime.resources import shipped
from shalt.training.corpus import Row, read_rows

SHORTEST, LONGEST = 4, 70
CHUNK, BATCH, PASSES, DROPOUT, RATE = 1000, 64, 6, 0.1, 0.001
DESCRIPTION = "en_core_web_sm, retrained for Shalt on software manuals and messages."
HELD_OUT = 12
"""One sentence of the manuals in this many measures the pupil."""
PROSE_WEIGHT = 2
"""Manuals are a quarter of the corpus, and have most of its hard sentences."""


class Silver(NamedTuple):
    words: list[str]
    parse: list[Reading]


def units_of(rows: Sequence[Row]) -> Iterator[list[Token]]:
    segment, seen = analyser_for("en").segment, set()
    for row in rows:
        for unit in segment(row.english).all_units():
            tokens = prepare(unit.masked, stop_of(unit))
            words = tuple(token.shown for token in tokens)
            if SHORTEST <= len(words) <= LONGEST and words not in seen:
                seen.add(words)
                yield tokens


def load_teacher(name: str) -> Any:
    """In bfloat16 it is over three times as fast, and parses 99% of the units the same."""
    import torch

    torch.set_num_threads(1)
    model = spacy.load(name, exclude=UNUSED)

    def widen(module: Any, inputs: Any, output: Any) -> None:
        output.all_outputs = [layer.float() for layer in output.all_outputs]

    for layer in model.get_pipe("transformer").model.walk():
        for shim in layer.shims:
            shim._model.to(torch.bfloat16).register_forward_hook(widen)
    return model


def silver(teacher: Parser, units: list[list[Token]]) -> list[Silver]:
    """The teacher's parses, less those in which it gave up on a word."""

    def parse(chunk: list[list[Token]]) -> list[tuple[list[str], list[Reading]]]:
        return [
            ([token.shown for token in unit], parse)
            for unit, parse in zip(chunk, teacher.parse(chunk), strict=True)
            if all(reading.label != "dep" for reading in parse)
        ]

    found = []
    for start in range(0, len(units), CHUNK):
        chunk = sorted(units[start : start + CHUNK], key=len)
        key = digest(" ".join(token.shown for token in unit) for unit in chunk)
        found += [Silver(*each) for each in cached("silver", key, functools.partial(parse, chunk))]
    return found


def example(model: Any, taught: Silver) -> Example:
    shown, parsed = (document(model.vocab, taught.words) for _ in range(2))
    for token, (tag, label, _) in zip(parsed, taught.parse, strict=True):
        token.tag_, token.dep_ = tag, label
    heads = [[head - index] for index, (_, _, head) in enumerate(taught.parse)]
    parsed.from_array(["HEAD"], numpy.array(heads).astype("uint64"))
    return Example(shown, parsed)


def agreement(model: Any, taught: Sequence[Silver]) -> str:
    docs = model.pipe(document(model.vocab, each.words) for each in taught)
    same = [
        [(t.tag_, t.dep_, t.head.i) == reading for t, reading in zip(doc, each.parse, strict=True)]
        for doc, each in zip(docs, taught, strict=True)
    ]
    words = sum(map(sum, same)) / sum(map(len, same))
    return f"{words:.1%} of words, {sum(map(all, same)) / len(same):.1%} of units"


def train(model: Any, taught: list[Silver], held_out: list[Silver]) -> None:
    spacy.util.fix_random_seed(0)
    examples = [example(model, each) for each in taught]
    steps, step = PASSES * len(examples) / BATCH, 0
    optimiser = Adam(RATE, L2=0.01, use_averages=False)
    print(f"Before: agrees on {agreement(model, held_out)}", flush=True)
    for number in range(1, PASSES + 1):
        random.shuffle(examples)
        for batch in spacy.util.minibatch(examples, BATCH):
            optimiser.learn_rate, step = RATE * max(0, 1 - step / steps), step + 1
            model.update(batch, drop=DROPOUT, sgd=optimiser)
        print(f"Pass {number}: agrees on {agreement(model, held_out)}", flush=True)


def average(model: Any, original: Any) -> None:
    """Halfway back to its first weights it keeps most of what it learned, and its plain English."""
    for (_, trained), (_, first) in zip(model.pipeline, original.pipeline, strict=True):
        for layer, other in zip(trained.model.walk(), first.model.walk(), strict=True):
            for name in filter(layer.has_param, layer.param_names):
                layer.set_param(name, (layer.get_param(name) + other.get_param(name)) / 2)


def save(model: Any, folder: Path) -> None:
    licence = (model.path / "LICENSE").read_bytes()
    shutil.rmtree(folder, ignore_errors=True)
    model.meta.update(name="shalt", description=DESCRIPTION, performance={})
    model.to_disk(folder)
    (folder / "LICENSE").write_bytes(licence)
    # The network sees only hashes, so the words that it has met need not be loaded.
    labels = sorted({label for labels in model.pipe_labels.values() for label in labels})
    (folder / "vocab" / "strings.json").write_text(json.dumps(labels))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--teacher", default="en_core_web_trf")
    arguments.add_argument("--pupil", default="en_core_web_sm")
    arguments.add_argument("--output", type=Path, default=shipped("kb/en") / "parser")
    options = arguments.parse_args()

    manuals, messages = ([*read_rows(options.corpus / f"train-{k}.tsv.gz")] for k in ("docs", "ui"))
    teacher = Parser(functools.partial(load_teacher, options.teacher))
    prose, labels, held_out = (
        silver(teacher, list(units_of(rows)))
        for rows in (
            [row for number, row in enumerate(manuals) if number % HELD_OUT],
            messages,
            manuals[::HELD_OUT],
        )
    )
    pupil = with_numpy_blas(spacy.load(options.pupil, exclude=UNUSED))
    with threadpool_limits(1):
        train(pupil, PROSE_WEIGHT * prose + labels, held_out)
        average(pupil, spacy.load(options.pupil, exclude=UNUSED))
        print(f"Averaged: agrees on {agreement(pupil, held_out)}")
    save(pupil, options.output)


if __name__ == "__main__":
    main()
