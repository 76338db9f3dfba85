"""Reads and writes files of sentence pairs and of terms. A format is imported when it is used."""

import importlib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from shalt.formats.decoding import composed, read_bytes
from shalt.formats.pairs.source import JAPANESE, Report, Source
from shalt.formats.saving import save
from shalt.structures.errors import ShaltError
from shalt.structures.records import Pair, Term

__all__ = ["Report", "read_pairs", "read_terms", "refuse", "tsv", "write_pairs", "write_terms"]

# The module that has `read_FORMAT` and `write_FORMAT`.
_MODULES = {
    "tsv": "delimited", "csv": "delimited", "xlsx": "workbooks", "po": "catalogs", "mo": "catalogs",
    "tmx": "exchange", "xliff": "exchange", "tbx": "exchange",
}  # fmt: skip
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


def read_pairs(
    path: Path,
    report: Report,
    encoding: str | None = None,
    *,
    format: str | None = None,
    columns: str | None = None,
) -> Iterator[Pair]:
    """`columns` names a table's English and Japanese columns, as in "2,3" or "Source,Target"."""
    data = read_bytes(path)
    source = Source(data, str(path), report, encoding, columns)
    for sides in _function("read", format or _format_of(path, data), path)(source):
        english, japanese = (_HALF_WIDTH.sub(_widened, composed(side)).strip() for side in sides)
        if len(JAPANESE.findall(english)) > len(JAPANESE.findall(japanese)):
            english, japanese = japanese, english
        if "\0" in english + japanese:
            report(f"{path}: {english[:40]!r} holds a NUL, which is not text")
        elif english and japanese:
            yield Pair(english, japanese)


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


def tsv(rows: Iterable[tuple[str, str]]) -> str:
    return "".join("\t".join(" ".join(cell.split()) for cell in row) + "\n" for row in rows)


def write_pairs(path: Path, pairs: Sequence[tuple[str, str]], format: str | None = None) -> None:
    save(path, _function("write", format or path.suffix[1:] or "tsv", path)(pairs))


def write_terms(path: Path, terms: Sequence[Term], format: str | None = None) -> None:
    write_pairs(path, terms, format)


def _widened(kana: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", kana[0])


def _format_of(path: Path, data: bytes) -> str:
    if (suffix := path.suffix[1:].lower()) in {*_MODULES, *_ALIASES}:
        return suffix
    head = data[:4096].replace(b"\0", b"")
    return next((name for name, sign in _SIGNATURES.items() if re.search(sign, head)), "tsv")


def _function(verb: str, format: str, path: Path) -> Callable[[Any], Any]:
    format = _ALIASES.get(format.lower(), format.lower())
    known = [name for name in _MODULES if (verb, name) != ("write", "mo")]
    if format not in known:
        raise ShaltError(
            f"{path}: cannot {verb} the format {format!r}; --format takes {', '.join(known)}"
        )
    module = importlib.import_module(f"{__name__}.{_MODULES[format]}")
    function: Callable[[Any], Any] = getattr(module, f"{verb}_{format}")
    return function
