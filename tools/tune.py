"""Tunes casebase/weights.toml on the slices of the training corpus that the case base left out.

./run python tools/tune.py ../shared/corpus
"""

import argparse
from pathlib import Path

from corpus import read_corpus

from shalt.cases.weights import read_weights, write_weights
from shalt.languages import LANGUAGES
from shalt.structures.records import Pair
from shalt.training.tuning import tune


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path)
    arguments.add_argument("--from", dest="source", choices=LANGUAGES, help="default: both")
    arguments.add_argument("--rounds", type=int, default=3)
    options = arguments.parse_args()
    slices = read_corpus(options.corpus)
    pairs = [Pair(*pair[:2]) for pair in slices["tune-docs"] + slices["tune-ui"]]
    for source in [options.source] if options.source else LANGUAGES:
        write_weights(source, tune(pairs, source, read_weights(source), options.rounds, print))


if __name__ == "__main__":
    main()
