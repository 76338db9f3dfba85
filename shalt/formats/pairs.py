"""Reads files of sentence pairs and of terms."""

from collections.abc import Callable, Iterator
from pathlib import Path

from shalt.formats.decoding import read_text
from shalt.structures.records import Pair, Term

Report = Callable[[str], None]
"""Takes the message about a row that was skipped."""


def read_pairs(path: Path, report: Report, encoding: str | None = None) -> Iterator[Pair]:
    """A TSV file has no quoting. Its columns are English and Japanese; any others are ignored."""
    for number, line in enumerate(read_text(path, encoding).split("\n"), 1):
        cells = [cell.strip() for cell in line.split("\t")]
        if len(cells) > 1 and cells[0] and cells[1]:
            yield Pair(cells[0], cells[1])
        elif any(cells):
            report(f"{path}:{number}: expected English, a tab and Japanese")


def read_terms(path: Path, report: Report, encoding: str | None = None) -> Iterator[Term]:
    return (Term(*pair) for pair in read_pairs(path, report, encoding))
