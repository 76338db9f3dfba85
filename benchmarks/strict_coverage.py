"""How much of a file of pairs `--strict` accepts, how well, and why it refuses the rest.

./run python benchmarks/strict_coverage.py ../shared/corpus/dev-docs.tsv
"""

import argparse
import re
import tempfile
from collections import Counter
from pathlib import Path

from shalt import ShaltError, Translator
from shalt.languages import LANGUAGES
from shalt.structures.records import Pair
from shalt.training.evaluation import chrf, sides

CAUSES_SHOWN = 6


def report(db: Path, pairs: list[Pair], to: str, show: bool) -> None:
    strict, causes, accepted = Translator(db, strict=True), Counter[str](), []
    source = next(code for code in LANGUAGES if code != to)
    for text, reference in zip(*sides(pairs, to), strict=True):
        try:
            accepted.append((text, strict.translate(text, to, source).text, reference))
        except ShaltError as refusal:
            causes[re.sub(r'"[^ ]*?"', "_", str(refusal)).split(": ")[1]] += 1
    print(f"to {to}: {len(accepted)} of {len(pairs)} accepted ({len(accepted) / len(pairs):.1%})")
    if accepted:
        texts, outputs, references = map(list, zip(*accepted, strict=True))
        usual = [each.text for each in Translator(db).translate_many(texts, to)]
        scores = chrf(outputs, references), chrf(usual, references)
        print("  chrF of those: {:.1f} strict, {:.1f} without --strict".format(*scores))
    for cause, count in causes.most_common(CAUSES_SHOWN):
        print(f"  {count:5} {cause}")
    for text, output, _ in accepted if show else ():
        print(f"  {text}\t{output}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=Path)
    parser.add_argument("--show", action="store_true", help="print what was accepted")
    arguments = parser.parse_args()
    lines = arguments.pairs.read_text(encoding="utf-8").split("\n")
    pairs = [Pair(*line.split("\t")[:2]) for line in lines if line]
    with tempfile.TemporaryDirectory() as folder:
        for to in reversed(LANGUAGES):
            report(Path(folder) / "cases.db", pairs, to, arguments.show)


if __name__ == "__main__":
    main()
