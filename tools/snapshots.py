"""Shows how each stage's result for the sentences in tests/snapshots has changed.

    ./run python tools/snapshots.py            # review; exits 1 if anything changed
    ./run python tools/snapshots.py --accept

A snapshot is what Shalt says today, and not what is right. A change shows at the first stage that
it touches.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from shalt.languages import LANGUAGES, other_language
from shalt.translator import Translator

FOLDER = Path(__file__).parents[1] / "tests" / "snapshots"
STAGES = "dependency_structure", "concept_graph", "target_structure"

Snapshots = dict[str, list[str]]
"""For each sentence, a line for each stage and one for the translation."""


def taken(translator: Translator, source: str) -> Snapshots:
    snapshots = {}
    for text in (FOLDER / f"{source}.txt").read_text("utf-8").splitlines():
        explained = translator.explain(text, other_language(source))
        stages = [" ".join(unit[stage] for unit in explained["units"]) for stage in STAGES]
        snapshots[text] = [*stages, explained["translation"]]
    return snapshots


def accepted(source: str) -> Snapshots:
    blocks = (FOLDER / f"{source}.expected").read_text("utf-8").split("\n\n")
    return {text: stages for text, *stages in map(str.splitlines, filter(None, blocks))}


def changes(old: Snapshots, new: Snapshots) -> Iterator[str]:
    for text, stages in new.items():
        before = old.get(text, [""] * len(stages))
        changed = [n for n, stage in enumerate(stages) if stage != before[n]]
        if changed:
            shown = dict.fromkeys([changed[0], *(n for n in changed if n == len(STAGES))])
            yield text + "".join(f"\n  - {before[n]}\n  + {stages[n]}" for n in shown)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--accept", action="store_true")
    accepts, found = arguments.parse_args().accept, False
    translator = Translator(FOLDER / "absent.db")
    for source in LANGUAGES:
        new = taken(translator, source)
        for change in changes(accepted(source), new):
            print(change)
            found = True
        if accepts:
            blocks = ("\n".join([text, *stages]) + "\n\n" for text, stages in new.items())
            (FOLDER / f"{source}.expected").write_text("".join(blocks), "utf-8")
    sys.exit(found and not accepts)


if __name__ == "__main__":
    main()
