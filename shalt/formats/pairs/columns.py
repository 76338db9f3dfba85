"""Finds the English and the Japanese column of a table, and where its data starts."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from shalt.formats.pairs.source import JAPANESE, Found, Source, language_of
from shalt.structures.errors import ShaltError

Row = tuple[int, list[str]]
"""A line number, and cells."""

_TOP = 10
_SAMPLE = 500
_KEY = re.compile(r"[\W\d]*|\S*\d|\w+(?:[._]\w+)+")
_NAME = re.compile(r"[A-Za-z][\w ()]{0,24}", re.ASCII)


def pairs_in(rows: Sequence[Row], source: Source) -> Found:
    rows = [(number, [cell.strip() for cell in cells]) for number, cells in rows]
    rows = [row for row in rows if any(row[1])]
    if not rows:
        return
    start, columns = _header(rows)
    if source.columns:
        start, columns = _named(rows, source, start)
    if not start:
        start = next((at for at, row in enumerate(rows[:_TOP]) if sum(map(bool, row[1])) > 1), 0)
    english, japanese = columns or _guessed(rows[start : start + _SAMPLE], source)
    for index, (number, cells) in enumerate(rows[start:]):
        pair = _cell(cells, english), _cell(cells, japanese)
        if not all(pair):
            source.report(f"{source.name}:{number}: expected English and Japanese in two columns")
        elif index or columns or len(rows) == 1 or not _is_unknown_header(*pair):
            yield pair


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


@cache
def _headings() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("headings.toml").read_text("utf-8"))


def _kind(cell: str) -> str:
    """What a heading says its column is: en, ja, source, target, or nothing."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", cell).lower())
    if len(words) > 4 or cell.endswith((".", "。")):
        return ""
    headings = _headings()
    for kind in ("en", "ja", "source", "target"):
        named = [word for word in words if word in headings[kind] or language_of(word) == kind]
        others = [word for word in words if word not in named and word not in headings["fillers"]]
        if named and ("(" in cell or all(len(word) == 2 and word.isascii() for word in others)):
            return kind
    return ""


def _header(rows: Sequence[Row]) -> tuple[int, tuple[int, int] | None]:
    """The index of the row after the header, and the columns that the header names."""
    for index, (_, cells) in enumerate(rows[:_TOP]):
        kinds = [_kind(cell) for cell in cells]
        for first, second in (
            ("en", "ja"),
            ("source", "target"),
            ("source", "ja"),
            ("en", "target"),
        ):
            if first in kinds and second in kinds:
                return index + 1, (kinds.index(first), kinds.index(second))
        filled = [cell for cell in cells if cell]
        if len({bool(JAPANESE.search(cell)) for cell in filled}) > 1 and index > 1:
            break
    return 0, None


def _named(rows: Sequence[Row], source: Source, start: int) -> tuple[int, tuple[int, int]]:
    names = [name.strip().lower() for name in (source.columns or "").split(",")]
    if len(names) == 2 and all(name.isdecimal() and int(name) for name in names):
        return start, (int(names[0]) - 1, int(names[1]) - 1)
    for index, (_, cells) in enumerate(rows[:_TOP] if len(names) == 2 else ()):
        headings = [cell.lower() for cell in cells]
        if set(names) <= set(headings):
            return index + 1, (headings.index(names[0]), headings.index(names[1]))
    raise ShaltError(
        f"{source.name}: --columns {source.columns} does not name two columns; "
        "give the numbers or headings of the English and the Japanese one, as in 2,3"
    )


def _guessed(rows: Sequence[Row], source: Source) -> tuple[int, int]:
    """The first column of Japanese, with the text before it, or else the first text after it."""
    width = min(100, max(len(cells) for _, cells in rows))
    columns = [[cell for _, cells in rows if (cell := _cell(cells, at))] for at in range(width)]
    filled = [at for at, cells in enumerate(columns) if cells]
    if len(filled) <= 2:
        return (filled[0], filled[1]) if len(filled) == 2 else (0, 1)
    texts = [
        at
        for at in filled
        if 2 * sum(not _KEY.fullmatch(c) for c in columns[at]) > len(columns[at])
    ]
    wide = {at: sum(bool(JAPANESE.search(cell)) for cell in columns[at]) for at in filled}
    japanese = next(at for at in filled if 2 * wide[at] >= max(wide.values()))
    latin = [at for at in texts if at != japanese and 2 * wide[at] <= len(columns[at])]
    before = [at for at in latin if at < japanese]
    if len(before) > 1:
        raise ShaltError(
            f"{source.name}:{rows[0][0]}: columns {before[0] + 1} and {before[1] + 1} could both "
            f"be the English; add a header row (en, ja) or give --columns {before[-1] + 1},"
            f"{japanese + 1}"
        )
    english = (before or latin or [at for at in filled if at != japanese])[0]
    return (
        (english, japanese) if wide[japanese] else (min(english, japanese), max(english, japanese))
    )


def _is_unknown_header(english: str, japanese: str) -> bool:
    """Two different names in Latin letters are no translation."""
    names = _NAME.fullmatch(english) and _NAME.fullmatch(japanese)
    return bool(names) and english.lower() != japanese.lower() and not japanese.isupper()
