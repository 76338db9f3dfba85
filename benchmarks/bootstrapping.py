"""How the need for corrections falls as cases accumulate, with references replayed as a reviewer.

    ./run python benchmarks/bootstrapping.py ../shared/corpus/tm-memory.tsv.gz

The pairs are shuffled, and repeated sentences are left out, so exact matches play no part.
"""

import argparse
import random
import tempfile
from pathlib import Path

from quality import read
from rapidfuzz.distance import Levenshtein

from shalt import CaseBase, Translator

STEP = 25
"""Sentences that are translated before their corrections are learned."""


def edits(text: str, reference: str) -> int:
    return Levenshtein.distance(text.replace(" ", ""), reference.replace(" ", ""))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("pairs", type=Path)
    arguments.add_argument("--block", type=int, default=1000)
    options = arguments.parse_args()
    pairs = list({pair.english: pair for pair in read(options.pairs)}.values())
    random.Random(1).shuffle(pairs)
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder) / "cases.db"
        cases, taught, untaught = CaseBase(db), Translator(db), Translator(Path(folder) / "none.db")
        print(
            "| Cases before | Sentences corrected | Characters changed | The same, with no cases |"
        )
        for start in range(0, len(pairs) - options.block // 2, options.block):
            block, changes = pairs[start : start + options.block], []
            for at in range(0, len(block), STEP):
                step = block[at : at + STEP]
                drafts = taught.translate_many([pair.english for pair in step], "ja")
                changes += [edits(a.text, b.japanese) for a, b in zip(drafts, step, strict=True)]
                cases.learn(step)
            drafts = untaught.translate_many([pair.english for pair in block], "ja")
            control = [edits(a.text, b.japanese) for a, b in zip(drafts, block, strict=True)]
            length = sum(len(pair.japanese.replace(" ", "")) for pair in block)
            shares = [
                (sum(map(bool, each)) / len(block), sum(each) / length)
                for each in (changes, control)
            ]
            print(
                "| {:,} | {:.1%} | {:.1%} | {:.1%}, {:.1%} |".format(start, *shares[0], *shares[1]),
                flush=True,
            )


if __name__ == "__main__":
    main()
