"""The training corpus, with its analyses cached outside the repository."""

import gc
import gzip
import pickle
import zlib
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from shalt.analysis.analyser import Analyser, analyser_for
from shalt.formats.cache import cached, cached_file, digest
from shalt.formats.resources import shipped
from shalt.languages import LANGUAGES
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage, Unit

CHUNK = 4000

# Interface text is held out by package, since users' programs are not in the corpus either.
HELD_OUT_PACKAGES = ("transmission-gtk", "meld", "wget")
HELD_OUT_SHARE = 32


class Row(NamedTuple):
    english: str
    japanese: str
    package: str


def read_corpus(folder: Path) -> dict[str, list[Row]]:
    """The pairs to learn from, and the two slices that are held out of train for tuning."""
    slices: dict[str, list[Row]] = {"train": [], "tune-docs": [], "tune-ui": []}
    for kind in ("docs", "ui"):
        with gzip.open(
            folder / f"train-{kind}.tsv.gz", "rt", encoding="utf-8", newline="\n"
        ) as file:
            for line in file:
                english, japanese, package = line.rstrip("\n").split("\t")
                if kind == "ui":
                    held_out = package in HELD_OUT_PACKAGES
                else:
                    held_out = zlib.crc32(english.encode()) % HELD_OUT_SHARE == 0
                slices[f"tune-{kind}" if held_out else "train"].append(
                    Row(english, japanese, package)
                )
    seen = {text.lower() for row in slices["train"] for text in row[:2]}
    for name in ("tune-docs", "tune-ui"):
        slices[name] = [pair for pair in slices[name] if seen.isdisjoint(map(str.lower, pair[:2]))]
    # Spread over the chunks, so that the first few are a fair sample.
    slices["train"].sort(key=lambda pair: zlib.crc32(pair[0].encode()))
    return slices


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
        *sorted(shipped(f"kb/{language}").iterdir()),
    ]
    stages = [
        code / "analysis" / f"{name}.py" for name in ("protection", "segmentation", "analyser")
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
