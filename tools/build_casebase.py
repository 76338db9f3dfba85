"""Rebuilds all of casebase/ from the training corpus, and tunes it on the held-out projects.

    ./run python tools/build_casebase.py ../shared/corpus

A build that was interrupted resumes at the stage that it had reached.
"""

import argparse
import logging
from pathlib import Path

import platformdirs

from shalt.cases.shipped import FOLDER
from shalt.training.build import Build
from shalt.training.corpus import read_corpus


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("corpus", type=Path, help="has train-*.tsv.gz and wide/*.tsv.gz")
    arguments.add_argument("--output", type=Path, default=FOLDER)
    arguments.add_argument("--plan", type=Path, default=FOLDER / "corpus.toml")
    work = platformdirs.user_cache_path("shalt-build")
    arguments.add_argument("--work", type=Path, default=work, help="where the stages are kept")
    arguments.add_argument("--pairs", type=int, help="learn from a sample of this size")
    arguments.add_argument("--jobs", type=int, default=2)
    options = arguments.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%X", level=logging.INFO)

    corpus = read_corpus(options.corpus, options.plan)
    corpus = corpus._replace(training=corpus.training[: options.pairs])
    options.output.mkdir(parents=True, exist_ok=True)
    build = Build(options.work, options.jobs)
    build.run(corpus, options.output)
    build.tune(corpus, options.output)


if __name__ == "__main__":
    main()
