"""Prints lines drawn at random from the development sets, with their translations, for reading.

./run python benchmarks/sample.py ../shared/corpus --seed 1220 --lines 50 --every 4
"""

import argparse
import random
import tempfile
from pathlib import Path

from quality import read

from shalt import Translator
from shalt.training.evaluation import sides


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--seed", type=int, required=True)
    arguments.add_argument("--lines", type=int, default=50)
    arguments.add_argument("--every", type=int, default=1, help="draw from every Nth line only")
    arguments.add_argument("--sets", nargs="+", default=["dev-wide", "dev-ui"])
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        translator = Translator(Path(folder) / "none.db")
        for name in options.sets:
            pairs = read(options.corpus / f"{name}.tsv")[:: options.every]
            for offset, to in enumerate(("ja", "en")):
                texts = random.Random(options.seed + offset).sample(
                    sides(pairs, to)[0], options.lines
                )
                for text, translation in zip(
                    texts, translator.translate_many(texts, to), strict=True
                ):
                    print(f"{name}\t{text}\t{translation.text}")


if __name__ == "__main__":
    main()
