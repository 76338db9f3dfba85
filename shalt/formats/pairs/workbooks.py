"""Excel workbooks."""

import io
import warnings
import zipfile
from itertools import compress, count

import openpyxl

from shalt.formats import xml
from shalt.formats.decoding import check_size
from shalt.formats.pairs.columns import Row, pairs_in, table_of
from shalt.formats.pairs.source import Entries, Found, Source, is_bilingual
from shalt.structures.errors import ShaltError


def read_xlsx(source: Source) -> Found:
    """Every visible sheet that has both languages; a cover or a sheet of notes has not."""
    try:
        sheets = _sheets(source)
    except ShaltError:
        raise
    except Exception as error:  # openpyxl lets out whatever a damaged archive provokes.
        raise ShaltError(f"{source.name}: not a readable xlsx workbook: {error}") from None
    bilingual = {
        title: rows
        for title, rows in sheets.items()
        if any(is_bilingual(cells.values()) for _, cells in rows)
    }
    for title, rows in (bilingual or sheets).items():
        yield from pairs_in(rows, source._replace(name=f"{source.name}[{title}]"))


def write_xlsx(entries: Entries) -> bytes:
    book, written = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    for row, pair in enumerate(table_of(entries), 1):
        for column, text in enumerate(pair, 1):
            sheet.cell(row, column, xml.legal(text)).data_type = "s"  # Never a formula.
    book.save(written)
    return written.getvalue()


def _sheets(source: Source) -> dict[str, list[Row]]:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), f"{source.name}, unpacked")
        if any(
            b"<!ENTITY" in archive.read(part).replace(b"\0", b"") for part in archive.namelist()
        ):
            raise ShaltError(f"{source.name}: declares XML entities, which are never expanded")
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheets: dict[str, list[Row]] = {}
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # Some writers state them wrongly.
                sheets[sheet.title] = [
                    (number, {at: str(cells[at]) for at in compress(count(), cells)})
                    for number, cells in enumerate(sheet.iter_rows(values_only=True), 1)
                    if any(cells)
                ]
    return sheets
