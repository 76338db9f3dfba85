"""What `learn --pair` on four fifths of a project's translation gains on the other fifth.

    ./run python benchmarks/own_translations.py SOURCE TARGET

Each fifth is held out in turn: every fifth pair, or of a folder of documents every fifth file.
It is also scored without the sources that the rest has too, as the memory simply repeats those.
"""

import argparse
import tempfile
from pathlib import Path

from sacrebleu import corpus_chrf

from shalt import CaseBase, Translator
from shalt.documents.pairing import entries_in
from shalt.memory.intake import file_lessons


def main(source: Path, target: Path) -> None:
    found = list(entries_in(source, target, print))
    files = list(dict.fromkeys(file for file, _ in found))
    places = [files.index(file) for file, _ in found] if files[4:] else range(len(found))
    rows = []
    for fold in range(5):
        held, taught = (
            [
                entry
                for at, (_, entry) in zip(places, found, strict=True)
                if (at % 5 == fold) == side
            ]
            for side in (True, False)
        )
        texts, known = [entry.english for entry in held], {entry.english for entry in taught}
        with tempfile.TemporaryDirectory() as folder:
            db = Path(folder, "cases.db")
            before = Translator(db).translate_many(texts, "ja")
            CaseBase(db).learn(each.pair for each in file_lessons(taught, "", "", lambda _: None))
            after = Translator(db).translate_many(texts, "ja")
            CaseBase(db).forget(everything=True)  # Or its compiled copy would stay in the cache.
        for entry, one, other in zip(held, before, after, strict=True):
            rows.append((entry.japanese, one.text, other.text, entry.english in known))
    for name, chosen in (("held out", rows), ("unseen", [row for row in rows if not row[3]])):
        references, before, after, _ = zip(*chosen, strict=True)
        scores = [corpus_chrf(each, [references]).score for each in (before, after)]
        print(f"{len(chosen)} {name}: chrF {scores[0]:.1f} to {scores[1]:.1f}")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("source", type=Path)
    arguments.add_argument("target", type=Path)
    main(**vars(arguments.parse_args()))
