"""Reads files of sentence pairs and of terms."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from shalt.formats.decoding import read_text
from shalt.structures.errors import ShaltError
from shalt.structures.records import Pair, Term

Report = Callable[[str], None]
"""Takes the message about a row that was skipped."""


def refuse(message: str) -> None:
    """The report that makes a malformed row an error."""
    raise ShaltError(message)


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


def tsv(rows: Iterable[tuple[str, str]]) -> str:
    return "".join("\t".join(" ".join(cell.split()) for cell in row) + "\n" for row in rows)


def write_pairs(path: Path, pairs: Sequence[Pair]) -> None:
    path.write_text(tsv(pairs), encoding="utf-8")


def write_terms(path: Path, terms: Sequence[Term]) -> None:
    path.write_text(tsv(terms), encoding="utf-8")
