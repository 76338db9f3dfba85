"""TSV, which has no quoting, and CSV as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from shalt.formats.decoding import MAX_FILE_BYTES
from shalt.formats.pairs import tsv
from shalt.formats.pairs.columns import Row, pairs_in
from shalt.formats.pairs.source import JAPANESE, Found, Pairs, Source
from shalt.structures.errors import ShaltError

# A spreadsheet would run this as a formula. An apostrophe in front makes it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")


def read_tsv(source: Source) -> Found:
    text = source.text()
    head = text[:100_000]
    if "\t" not in text and any(
        2 * _fit(head, each)[0] > min(200, len(head.strip().splitlines())) for each in ",;"
    ):
        return read_csv(source)
    lines = re.split(r"\r*\n" if "\n" in text else r"\r", text)
    return pairs_in([(number, line.split("\t")) for number, line in enumerate(lines, 1)], source)


def read_csv(source: Source) -> Found:
    text = source.text()
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(",;\t|", key=lambda each: _fit(text[:100_000], each))
    return pairs_in(list(_rows(text, delimiter, source.name)), source)


def write_tsv(pairs: Pairs) -> bytes:
    return tsv(pairs).encode()


def write_csv(pairs: Pairs) -> bytes:
    """With a byte-order mark, without which Excel misreads Japanese."""
    written = io.StringIO()
    csv.writer(written).writerows(
        ["'" + cell if _FORMULA.match(cell) else cell for cell in row]
        for row in [("en", "ja"), *pairs]
    )
    return written.getvalue().encode("utf-8-sig")


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    csv.field_size_limit(MAX_FILE_BYTES)
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _fit(text: str, delimiter: str) -> tuple[int, int, int]:
    """How well a delimiter parts Japanese from the rest, in rows of one width."""
    rows = [row for row in islice(_reader(text, delimiter), 200) if len(row) > 1]
    parted = sum(len({bool(JAPANESE.search(cell)) for cell in row if cell}) > 1 for row in rows)
    mixed = sum(len(cell) for row in rows for cell in row if JAPANESE.search(cell))
    return parted, len(rows), -mixed


def _rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    # A quote that is never closed swallows this last line too, which gives it away.
    number, last = 1, (1, [""])
    for cells in _reader(text + "\n\n.", delimiter):
        if number > 1:
            yield last
        last = number, [_unguarded(cell) for cell in cells]
        number += 1 + sum(cell.count("\n") for cell in cells)
    if last[1] != ["."]:
        raise ShaltError(f"{name}:{last[0]}: malformed CSV: a quotation mark is never closed")


def _unguarded(cell: str) -> str:
    cell = cell.replace("\r\n", "\n")
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
