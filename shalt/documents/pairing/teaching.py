"""Picks the pairs that are fit to be learned, or to score against."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from shalt.documents.pairing.evidence import is_borne_out, lined_up, support
from shalt.documents.pairing.files import Report, pairs_in
from shalt.documents.registry import format_of
from shalt.documents.text import SENTENCE_END
from shalt.formats import pairs as tables
from shalt.formats.decoding import read_bytes
from shalt.languages import LANGUAGES
from shalt.structures.records import Entry


def entries_in(
    source: Path,
    target: Path | None,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
    passed: Counter[str] | None = None,
) -> Iterator[tuple[Path, Entry]]:
    """Each with the file that holds its translation. A document gives sentences."""
    passed = Counter() if passed is None else passed
    if target is None and not source.is_dir() and _is_table(source, format):
        entries = tables.read_entries(source, report, encoding, format=format, columns=columns)
        yield from ((source, entry) for entry in entries)
        return
    for each in pairs_in(
        source, target, report=report, encoding=encoding, format=format, passed=passed
    ):
        sides = [side.strip() for side in each.words or each[:2]]
        english, japanese = sides if each.language == LANGUAGES[0] else reversed(sides)
        if each.is_draft or english == japanese:
            passed["in need of review" if each.is_draft else "left as in the source"] += 1
            continue
        for pair in _sentences(english, japanese, passed) if each.words else [(english, japanese)]:
            if pair[0] == pair[1]:
                passed["left as in the source"] += 1
            else:
                yield each.file, Entry(*pair, each.context, each.line, each.language)


def _is_table(path: Path, format: str | None) -> bool:
    """The readers of pairs also take PO and XLIFF, and name what they cannot read."""
    known = format_of(f"file.{format}") if format else format_of(path.name, read_bytes(path))
    return known in (None, "text", "po", "xliff")


def _sentences(english: str, japanese: str, passed: Counter[str]) -> list[tuple[str, str]]:
    ours, theirs = SENTENCE_END.split(english), SENTENCE_END.split(japanese)

    def joined(row: range, column: range) -> tuple[str, str]:
        return "".join(ours[at] for at in row).strip(), "".join(theirs[at] for at in column).strip()

    def score(row: range, column: range) -> float:
        return support(*joined(row, column)) - 0.1 * (len(row) + len(column) - 2)

    runs = lined_up(len(ours), len(theirs), score, [(1, 1), (1, 2), (2, 1)])
    sure = [each for each in runs if is_borne_out(*joined(*each))]
    passed["that the lexicon does not bear out"] += len(ours) - sum(len(row) for row, _ in sure)
    return [joined(*each) for each in sure]
