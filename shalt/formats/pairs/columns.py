"""Finds the English and the Japanese column of a table, and where its data starts."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from shalt.formats.pairs.source import JAPANESE, Entries, Found, Source, is_bilingual, language_of
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry

Row = tuple[int, Mapping[int, str]]
"""A line number, and the cells by their column. Empty ones may be left out."""

_TOP = 10
_SAMPLE = 500
_MAX_COLUMNS = 100
_KEY = re.compile(r"[\W\d]*|\S*\d|\w+(?:[._]\w+)+")
_NAME = re.compile(r"[A-Za-z][\w ()]{0,24}", re.ASCII)


def pairs_in(rows: Sequence[Row], source: Source) -> Found:
    rows = [(n, {at: c.strip() for at, c in cells.items() if c.strip()}) for n, cells in rows]
    rows = [row for row in rows if row[1]]
    if not rows:
        return
    _refuse_other_text(rows, source)
    start, columns = _header(rows)
    if source.columns:
        start, columns = _named(rows, source, start)
    headings = rows[start - 1][1] if start else {}
    context = next((at for at in headings if headings[at].lower() in _headings()["context"]), -1)
    if not start:
        start = next((at for at, row in enumerate(rows[:_TOP]) if len(row[1]) > 1), 0)
    english, japanese = columns or _guessed(rows[start : start + _SAMPLE], source)
    for index, (number, cells) in enumerate(rows[start:]):
        pair = cells.get(english, ""), cells.get(japanese, "")
        if not all(pair):
            source.report(f"{source.name}:{number}: expected English and Japanese in two columns")
        elif index or columns or len(rows) == 1 or not _is_unknown_header(*pair):
            yield Entry(*pair, cells.get(context, ""), number)


def table_of(entries: Entries) -> list[tuple[str, ...]]:
    """The rows to write, under a header."""
    width = 2 + any(entry.context for entry in entries)
    return [("en", "ja", "context")[:width], *((*e[:2], e.context)[:width] for e in entries)]


def needs_header(table: Sequence[Sequence[str]]) -> bool:
    """Whether it would be misread without the header that `table_of` gave it."""
    first = [(1, dict(enumerate(row))) for row in table[1:2]]
    looks_like_one = any(_header(first)[0] or _is_unknown_header(c[0], c[1]) for _, c in first)
    return len(table[0]) > 2 or looks_like_one


def _refuse_other_text(rows: Sequence[Row], source: Source) -> None:
    paired = [cells.values() for _, cells in rows if len(cells) > 1]
    if source.is_guessed and not source.columns:
        sound = sum(is_bilingual(cells) or len(set(cells)) == 1 for cells in paired)
        paired = paired if 2 * sound >= len(rows) - 1 and sound else []
    if not paired:
        raise ShaltError(
            f"{source.name}: not a table with a column of English and one of Japanese, "
            "nor a PO, MO, TMX, TBX or XLIFF file"
        )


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
    pairs = 0
    for index, (_, cells) in enumerate(rows[:_TOP]):
        # Once the pairs have begun, a row such as "English, 日本語" is one of them.
        if pairs > 1 or (pairs and is_bilingual(cells.values())):
            break
        kinds = {_kind(cell): at for at, cell in reversed([*cells.items()])}
        for first, second in (
            ("en", "ja"),
            ("source", "target"),
            ("source", "ja"),
            ("en", "target"),
        ):
            if first in kinds and second in kinds:
                return index + 1, (kinds[first], kinds[second])
        pairs += is_bilingual(cells.values())
    return 0, None


def _named(rows: Sequence[Row], source: Source, start: int) -> tuple[int, tuple[int, int]]:
    names = [name.strip().lower() for name in (source.columns or "").split(",")]
    if len(names) == 2 and all(name.isdecimal() and int(name) for name in names):
        return start, (int(names[0]) - 1, int(names[1]) - 1)
    for index, (_, cells) in enumerate(rows[:_TOP] if len(names) == 2 else ()):
        headings = {cell.lower(): at for at, cell in reversed([*cells.items()])}
        if set(names) <= set(headings):
            return index + 1, (headings[names[0]], headings[names[1]])
    raise ShaltError(
        f"{source.name}: --columns {source.columns} does not name two columns; "
        "give the numbers or headings of the English and the Japanese one, as in 2,3"
    )


def _guessed(rows: Sequence[Row], source: Source) -> tuple[int, int]:
    """The first column of Japanese, with the text before it, or else the first text after it."""
    filled = sorted({at for _, cells in rows for at in cells})[:_MAX_COLUMNS]
    columns = {at: [cells[at] for _, cells in rows if at in cells] for at in filled}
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
