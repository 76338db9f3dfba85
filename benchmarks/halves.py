"""How often `shalt analyse --lines | shalt generate --lines` gives what `shalt translate` does.

./run python benchmarks/halves.py ../shared/corpus/dev-wide.tsv
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from quality import read

from shalt.languages import LANGUAGES, other_language
from shalt.training.evaluation import sides


def shalt(lines: list[str], *arguments: str) -> list[str]:
    with tempfile.TemporaryDirectory() as empty:
        command = [sys.executable, "-m", "shalt", *arguments, "--lines", "--db", f"{empty}/none.db"]
        done = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True)
    return done.stdout.splitlines()


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("file", type=Path)
    arguments.add_argument("--show", type=int, default=0, help="so many lines that differ")
    options = arguments.parse_args()
    for to in LANGUAGES:
        texts = sides(read(options.file), to)[0]
        graphs = shalt(texts, "analyse", "--from", other_language(to))
        halves, whole = shalt(graphs, "generate", "--to", to), shalt(texts, "translate", "--to", to)
        differing = [each for each in zip(halves, whole, strict=True) if each[0] != each[1]]
        print(f"to {to}: {1 - len(differing) / len(texts):.1%} of {len(texts)} lines are the same")
        for pair in differing[: options.show]:
            print(*pair, sep="\n", end="\n\n")


if __name__ == "__main__":
    main()
