"""Fit the model that says whether an English unit opens with a verb. Japanese is the teacher.

python tools/build_openers.py CORPUS/train-docs.tsv.gz CORPUS/train-ui.tsv.gz
"""

import argparse
import gzip
import math
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.letters import letter
from shalt.languages.en.openers import UNSETTLED, clues
from shalt.languages.en.tokens import tokenise
from shalt.runtime.resources import shipped

PLAIN = re.compile(f"[A-Za-z][A-Za-z ,'{NAME_MASK}{NUMBER_MASK}-]+")
VERB_ENDING = re.compile(r"(?:します|する|してください|しますか|ます|ください)$")
PASSES, RATE, DECAY, SMALLEST = 6, 0.15, 0.02, 0.08


class Unit(NamedTuple):
    words: list[str]
    letters: str
    stop: bool
    japanese: str


def read_units(paths: Iterable[Path]) -> Iterator[Unit]:
    """The distinct one-sentence pairs that open with what may be a verb."""
    lines = (line for path in paths for line in gzip.decompress(path.read_bytes()).split(b"\n"))
    for line in dict.fromkeys(lines):
        english, _, japanese = line.decode().partition("\t")
        text = re.sub(r"\S*%\S+", NAME_MASK, english.rstrip(".:… "))
        text = re.sub(r"\b\d+\b", NUMBER_MASK, text)
        words = [token.word for token in tokenise(text)] if PLAIN.fullmatch(text) else []
        letters = "".join(map(letter, words))
        if len(words) > 1 and UNSETTLED.match(letters):
            stop = english.endswith(".") and not english.endswith("..")
            yield Unit(words, letters, stop, japanese.split("\t")[0].rstrip("。.:：… "))


def labelled(units: list[Unit]) -> Iterator[tuple[list[str], bool]]:
    """A verb is translated last, so its usual translation shows by its place what it is."""
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    for unit in units:
        if re.search("[をにへ][^の]+$", unit.japanese):
            endings[unit.words[0]][VERB_ENDING.sub("", unit.japanese)[-2:]] += 1
    for words, letters, stop, japanese in units:
        usual = [ending for ending, _ in endings[words[0]].most_common(3)]
        stem = VERB_ENDING.sub("", japanese)
        if stem.endswith(tuple(usual)) and letters[1] != "F":
            yield clues(words, letters, stop), True
        elif not re.search("[をがにへ]|[ぁ-ん]$", japanese):
            yield clues(words, letters, stop), False
        elif not re.search("[がは]", japanese) and re.search("を[^の]*$|ます$", japanese):
            yield clues(words, letters, stop), letters[1] != "F"
        elif re.search("[がは]", japanese) and letters[1] not in "DQWS":
            yield clues(words, letters, stop), False


def fit(examples: list[tuple[list[str], bool]]) -> dict[str, float]:
    """Logistic regression by gradient descent, on the clues that are seen more than once."""
    seen = Counter(clue for found, _ in examples for clue in found)
    weights = {clue: 0.0 for clue, count in seen.items() if count > 1}
    order = random.Random(0)
    for done in range(PASSES):
        order.shuffle(examples)
        for found, verb in examples:
            known = [clue for clue in found if clue in weights]
            error = verb - 1 / (1 + math.exp(-sum(weights[clue] for clue in known)))
            for clue in known:
                weights[clue] += RATE / (1 + done) * (error - DECAY * weights[clue] / seen[clue])
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", nargs="+", type=Path, help="gzipped TSV: English, Japanese")
    weights = fit(list(labelled(list(read_units(parser.parse_args().pairs)))))
    text = "".join(
        f"{clue}\t{weight:.2f}\n"
        for clue, weight in sorted(weights.items())
        if abs(weight) > SMALLEST
    )
    shipped("kb/en/opener-weights.tsv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
