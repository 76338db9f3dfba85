"""Reads and writes files of sentence pairs and of terms. A format is imported when it is used."""

import importlib
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from shalt.formats.decoding import composed, read_bytes
from shalt.formats.pairs.source import Report, Source
from shalt.formats.saving import save
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry, Pair, Term, is_turned

__all__ = [
    "FORMATS", "Report", "entries_in", "is_named", "read_entries", "read_pairs", "read_terms",
    "refuse", "write_entries", "written",
]  # fmt: skip

# The module that has `read_FORMAT` and `write_FORMAT`.
_MODULES = {
    "tsv": "delimited", "csv": "delimited", "xlsx": "workbooks", "po": "catalogs", "mo": "catalogs",
    "tmx": "exchange", "xliff": "exchange", "tbx": "exchange",
}  # fmt: skip
FORMATS = tuple(_MODULES)
_ALIASES = {
    "txt": "tsv", "tab": "tsv", "pot": "po", "gmo": "mo", "xlf": "xliff", "sdlxliff": "xliff",
    "mqxliff": "xliff", "xlsm": "xlsx",
}  # fmt: skip
_SIGNATURES = {
    "xlsx": rb"\APK\x03\x04", "mo": rb"\A(?:\xde\x12\x04\x95|\x95\x04\x12\xde)", "tmx": rb"<tmx\b",
    "xliff": rb"<xliff\b", "tbx": rb"<(?:martif|tbx)\b", "po": rb'(?m)^msgid\s+"',
}  # fmt: skip
_HALF_WIDTH = re.compile("[\uff61-\uff9f]+")


def refuse(message: str) -> None:
    """The report that makes a malformed row an error."""
    raise ShaltError(message)


def read_entries(
    path: Path,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
) -> Iterator[Entry]:
    """`columns` names a table's English and Japanese columns, as in "2,3" or "Source,Target"."""
    return entries_in(read_bytes(path), str(path), report, encoding, format=format, columns=columns)


def entries_in(
    data: bytes,
    name: str,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
) -> Iterator[Entry]:
    format = format or _format_of(name, data)
    source = Source(data, name, report, encoding, columns, is_guessed=not format)
    for entry in _function("read", format or "tsv", name)(source):
        english, japanese = (_HALF_WIDTH.sub(_widened, composed(s)).strip() for s in entry[:2])
        if is_turned(english, japanese):
            english, japanese, entry = japanese, english, entry._replace(source="ja")
        if "\0" in english + japanese + entry.context:
            report(f"{name}: {english[:40]!r} holds a NUL, which is not text")
        elif english and japanese:
            yield entry._replace(english=english, japanese=japanese)


def read_pairs(
    path: Path,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
) -> Iterator[Pair]:
    entries = read_entries(path, report, encoding, format=format, columns=columns)
    return (Pair(entry.english, entry.japanese) for entry in entries)


def read_terms(
    path: Path,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
) -> Iterator[Term]:
    pairs = read_pairs(path, report, encoding, format=format, columns=columns)
    return (Term(*pair) for pair in pairs)


def written(entries: Sequence[Entry], format: str, name: str = "export") -> bytes:
    data: bytes = _function("write", format, name)(entries)
    return data


def write_entries(path: Path, entries: Sequence[Entry], format: str | None = None) -> None:
    save(path, written(entries, format or path.suffix[1:] or "tsv", str(path)))


def is_named(name: str) -> bool:
    """Whether its extension names a format of pairs."""
    return Path(name).suffix[1:].lower() in {*_MODULES, *_ALIASES} - {"txt"}


def _widened(kana: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", kana[0])


def _format_of(name: str, data: bytes) -> str | None:
    if is_named(name):
        return Path(name).suffix[1:].lower()
    head = data[:4096].replace(b"\0", b"")
    return next((name for name, sign in _SIGNATURES.items() if re.search(sign, head)), None)


def _function(verb: str, format: str, name: str) -> Callable[[Any], Any]:
    format = _ALIASES.get(format.lower(), format.lower())
    known = [each for each in FORMATS if (verb, each) != ("write", "mo")]
    if format not in known:
        raise ShaltError(
            f"{name}: cannot {verb} the format {format!r}; --format takes {', '.join(known)}"
        )
    module = importlib.import_module(f"{__name__}.{_MODULES[format]}")
    function: Callable[[Any], Any] = getattr(module, f"{verb}_{format}")
    return function
