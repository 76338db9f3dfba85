"""TSV and CSV, as people type them and as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from shalt.formats.decoding import MAX_FILE_BYTES
from shalt.formats.pairs.columns import Row, needs_header, pairs_in, table_of
from shalt.formats.pairs.source import JAPANESE, Entries, Found, Source
from shalt.structures.errors import ShaltError

# A spreadsheet would run this as a formula. An apostrophe in front makes it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"(?=[\t\n]|\Z)')
_ALL_QUOTED = re.compile(rf"(?:[\t\n]|{_QUOTED.pattern})*+")
_CELL_END = re.compile(r"[\t\n]|\Z")


def read_tsv(source: Source) -> Found:
    text = source.text()
    head = text[:100_000]
    if "\t" not in text and any(
        2 * _fit(head, each)[0] > min(200, len(head.strip().splitlines())) for each in ",;"
    ):
        return read_csv(source)
    return pairs_in(list(_tabbed(re.sub(r"\r*\n" if "\n" in text else r"\r", "\n", text))), source)


def read_csv(source: Source) -> Found:
    text = source.text()
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(",;\t|", key=lambda each: _fit(text[:100_000], each))
    return pairs_in(list(_rows(text, delimiter, source.name)), source)


def write_tsv(entries: Entries) -> bytes:
    table = table_of(entries)
    rows = table if needs_header(table) else table[1:]
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in rows).encode()


def write_csv(entries: Entries) -> bytes:
    """With a byte-order mark, without which Excel misreads Japanese."""
    written = io.StringIO()
    csv.writer(written).writerows(
        ["'" + cell if _FORMULA.match(cell) else cell for cell in row] for row in table_of(entries)
    )
    return written.getvalue().encode("utf-8-sig")


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if re.search(r'^"|[\t\n]', cell) else cell


def _tabbed(text: str) -> Iterator[Row]:
    """Quotation marks are text, unless they stand where a spreadsheet would have put them."""
    quotes_all = text.count("\n", 0, -1) > 0 and _ALL_QUOTED.fullmatch(text) is not None
    at, number = 0, 1
    while at < len(text):
        start, cells = at, dict[int, str]()
        while at == start or text[at - 1 : at] == "\t":
            quoted = _QUOTED.match(text, at)
            if quoted and (quotes_all or _is_escaped(quoted, is_first=not cells)):
                cell, end = quoted[1].replace('""', '"'), quoted.end()
            else:
                end = _CELL_END.search(text, at).start()  # type: ignore[union-attr]
                cell = text[at:end]
            cells[len(cells)], at = cell, end + 1
        yield number, cells
        number += text.count("\n", start, at)


def _is_escaped(quoted: re.Match[str], is_first: bool) -> bool:
    before, _, after = quoted[1].partition("\n")[0].partition("\t")
    if is_first and JAPANESE.search(after) and not JAPANESE.search(before):
        return False  # A pair, whose quotation happens to be closed further on.
    if re.search(r'["\t\n]', quoted[1]):
        return True
    # Excel also quotes a cell with a comma. A real quotation has one in its translation.
    return "," in quoted[1] and not quoted.string.startswith(('\t"', "\t「"), quoted.end())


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
    number, last = 1, (1, {0: ""})
    for cells in _reader(text + "\n\n.", delimiter):
        if number > 1:
            yield last
        last = number, dict(enumerate(map(_unguarded, cells)))
        number += 1 + sum(cell.count("\n") for cell in cells)
    if last[1] != {0: "."}:
        raise ShaltError(f"{name}:{last[0]}: malformed CSV: a quotation mark is never closed")


def _unguarded(cell: str) -> str:
    cell = cell.replace("\r\n", "\n")
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
