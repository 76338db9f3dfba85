"""The training corpus: which pairs are learned from, which are held out, and their analyses."""

import gzip
import pickle
import sys
import tomllib
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from shalt.analysis.analyser import analyser_for
from shalt.languages import LANGUAGES
from shalt.learning.learner import nodes_of
from shalt.runtime.batches import batched
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage

Sides = tuple[list[Node], list[Node]]
# A node's word, link, form, text, start, end, whether it is protected, and its head's index.
_Record = tuple[str, str, str, str, int, int, bool, int]


class Row(NamedTuple):
    english: str
    japanese: str
    project: str


class Corpus(NamedTuple):
    """Each is in an order that makes its first few a fair sample."""

    training: list[Row]
    held_out: list[Row]
    register: dict[str, str]
    """For a language, the feature that a sentence must have to teach forms and n-grams."""
    publishers: dict[str, str]
    """By project, where several have the same."""


def read_corpus(folder: Path, plan: Path) -> Corpus:
    """`plan` says how much of each project is used, and which projects are held out."""
    settings = tomllib.loads(plan.read_text("utf-8"))
    projects: dict[str, list[Row]] = defaultdict(list)
    for file in sorted([*folder.glob("train-*.tsv.gz"), *folder.glob("wide/*.tsv.gz")]):
        for row in read_rows(file):
            projects[row.project].append(row)
    held = {name: _shuffled(projects.pop(name, ())) for name in settings["held-out"]}
    training = _shuffled(
        row
        for name, rows in projects.items()
        for row in _shuffled(rows)[: settings["caps"].get(name, settings["cap"])]
    )
    seen = {text.lower() for row in training for text in row[:2]}
    unseen = (
        [row for row in rows if seen.isdisjoint(map(str.lower, row[:2]))][
            : settings["held-out"][name]
        ]
        for name, rows in held.items()
    )
    publishers = {p: name for name, own in settings.get("publishers", {}).items() for p in own}
    held_out = _shuffled(row for rows in unseen for row in rows)
    return Corpus(training, held_out, settings["register"], publishers)


def read_rows(file: Path) -> Iterator[Row]:
    with gzip.open(file, "rt", encoding="utf-8", newline="\n") as lines:
        yield from (Row(*line.rstrip("\n").split("\t")) for line in lines)


def _shuffled(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (zlib.adler32(row.japanese.encode()) * 40503 % 65521, row))


def analyse(rows: Sequence[Row]) -> bytes:
    """The nodes of both sides of each pair, in a form that is small and quick to read."""
    sides: list[list[Passage]] = []
    for side, language in enumerate(LANGUAGES):
        analyser, batches = analyser_for(language), batched([row[side] for row in rows], 500)
        sides.append([passage for batch in batches for passage in analyser.analyse(batch)])
    return stored(zip(*sides, strict=True))


def stored(pairs: Iterable[Sequence[Passage]]) -> bytes:
    records = [[_records(nodes_of(passage)) for passage in pair] for pair in pairs]
    return pickle.dumps(list(zip(*records, strict=True)))


def analysed(data: bytes) -> Iterator[Sides]:
    for first, second in zip(*pickle.loads(data), strict=True):
        yield _nodes(first), _nodes(second)


def _records(nodes: list[Node]) -> list[_Record]:
    index, same = {node: place for place, node in enumerate(nodes)}, sys.intern
    return [
        (same(n.word), same(n.link), same(n.form), same(n.text), n.at, n.to, n.protected, head)
        for n in nodes
        for head in [index[n.head] if n.head else -1]
    ]


def _nodes(records: list[_Record]) -> list[Node]:
    nodes: list[Node] = []
    for record in records:
        nodes.append(node := Node(*record[:7]))
        if record[7] >= 0:
            node.head = nodes[record[7]]
            node.head.dependents.append(node)
    return nodes
