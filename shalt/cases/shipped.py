"""The case base that comes with Shalt, or another that was built like it."""

import functools
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from shalt.cases.clues import Clues
from shalt.cases.ngrams import read_ngrams
from shalt.cases.subjects import Subjects
from shalt.runtime.keyed import Keyed
from shalt.runtime.resources import shipped
from shalt.runtime.tables import Table, read_table

FOLDER = shipped("casebase")


class Learned(NamedTuple):
    """What was learned for translating from one language."""

    counts: Table
    clues: Clues
    ngrams: Keyed


def files(source: str, folder: Path) -> tuple[Path, Path, Path]:
    """In the order of `Learned`."""
    counts, clues, ngrams = (folder / f"from-{source}-{name}.xz" for name in Learned._fields)
    return counts, clues, ngrams


@functools.cache
def learned(source: str, folder: Path = FOLDER) -> Learned:
    counts, clues, ngrams = files(source, folder)
    return Learned(read_table(counts), Clues(clues), read_ngrams(ngrams))


@functools.cache
def subjects(source: str, folder: Path = FOLDER) -> Subjects:
    return Subjects(learned(source, folder).counts)


def read_weights(name: str, source: str, folder: Path = FOLDER) -> dict[str, float]:
    """`name` is that of the file: `weights` for the one score, or `confidence`."""
    return dict(tomllib.loads((folder / f"{name}.toml").read_text("utf-8"))[source])


def write_weights(name: str, weights: Mapping[str, Mapping[str, float]], folder: Path) -> None:
    lines = ["# By source language. tools/build_casebase.py writes this file."]
    for source, own in weights.items():
        lines += ["", f"[{source}]", *(f"{term} = {value:.3f}" for term, value in own.items())]
    (folder / f"{name}.toml").write_text("\n".join(lines) + "\n", "utf-8")
