"""The training corpus, with its analyses cached outside the repository."""

import gc
import gzip
import pickle
import zlib
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from shalt.analysis.analyser import Analyser, analyser_for
from shalt.languages import LANGUAGES
from shalt.runtime.cache import cached, cached_file, digest
from shalt.runtime.resources import shipped
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage, Unit

CHUNK = 4000

# Interface text is held out by package, since users' programs are not in the corpus either.
HELD_OUT_PACKAGES = ("transmission-gtk", "meld", "wget")
# Of prose, one pair in this many, but no more than so many of one manual.
HELD_OUT_SHARE, MAX_HELD_OUT = 5, 400


class Row(NamedTuple):
    english: str
    japanese: str
    package: str


def read_corpus(folder: Path) -> dict[str, list[Row]]:
    """All pairs; those to learn from while tuning; and the two slices that are held out of them."""
    docs, ui = (read_rows(folder, kind) for kind in ("docs", "ui"))
    manuals: dict[str, list[Row]] = defaultdict(list)
    for row in docs:
        if _hash(row) % HELD_OUT_SHARE == 0:
            manuals[row.package].append(row)
    held = {
        "tune-docs": [row for rows in manuals.values() for row in rows[:MAX_HELD_OUT]],
        "tune-ui": [row for row in ui if row.package in HELD_OUT_PACKAGES],
    }
    every, left_out = sorted(docs + ui, key=_hash), {row for rows in held.values() for row in rows}
    train = [row for row in every if row not in left_out]
    seen = {text.lower() for row in train for text in row[:2]}
    for rows in held.values():
        rows[:] = [row for row in rows if seen.isdisjoint(map(str.lower, row[:2]))]
    return {"all": every, "train": train, **held}


def read_rows(folder: Path, kind: str) -> list[Row]:
    """In an order that makes the first few a fair sample."""
    with gzip.open(folder / f"train-{kind}.tsv.gz", "rt", encoding="utf-8", newline="\n") as file:
        return sorted((Row(*line.rstrip("\n").split("\t")) for line in file), key=_hash)


def _hash(row: Row) -> int:
    return zlib.crc32(row.english.encode())


def analysed(pairs: Sequence[Row], jobs: int) -> list[tuple[Passage, Passage]]:
    tasks = [
        (language, [pair[side] for pair in pairs[start : start + CHUNK]])
        for start in range(0, len(pairs), CHUNK)
        for side, language in enumerate(LANGUAGES)
    ]
    with ProcessPoolExecutor(jobs) as pool:
        paths = list(pool.map(_analyse, tasks))
    gc.disable()  # Millions of nodes, none of them garbage.
    chunks = [pickle.loads(path.read_bytes()) for path in paths]
    return [
        pair
        for first, second in zip(chunks[::2], chunks[1::2], strict=True)
        for pair in zip(first, second, strict=True)
    ]


def _analyse(task: tuple[str, list[str]]) -> Path:
    language, texts = task
    code = Path(shipped("shalt"))
    parser = [
        *sorted((code / "languages" / language).glob("*.py")),
        *sorted(path for path in shipped(f"kb/{language}").rglob("*") if path.is_file()),
    ]
    modules = "protection", "insertions", "help_lines", "segmentation", "analyser", "tables"
    tables = "asides.txt", "commands.txt", "labels.toml", "signs.txt"
    stages = [
        *(code / "analysis" / f"{name}.py" for name in modules),
        *(shipped(f"kb/core/{name}") for name in tables),
    ]
    grammar = sorted(shipped(f"grammars/{language}/analysis").iterdir())
    layout = [*Node.__slots__, *Unit.__slots__]

    def write(path: Path) -> None:
        analyser = analyser_for(language)
        _remember_parses(analyser, digest(parser))
        path.write_bytes(pickle.dumps(analyser.analyse(texts)))

    return cached_file(
        f"corpus-{language}", digest([*parser, *stages, *layout, *grammar, *texts]), write
    )


def _remember_parses(analyser: Analyser, version: str) -> None:
    """The parser is most of the cost, and a change of grammar does not need it run again."""
    parse = analyser.parser

    def remembering(units: Sequence[tuple[str, str]]) -> list[list[object]]:
        return cached("corpus-parses", digest([version, repr(units)]), lambda: parse(units))

    analyser.parser = remembering
