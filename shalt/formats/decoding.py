"""The one place where users' bytes become text."""

import codecs
import contextlib
import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import charset_normalizer

from shalt.structures.errors import LimitError, ShaltError

MAX_FILE_BYTES = 100_000_000
MAX_NESTING = 200

DECLARATION = re.compile(
    r"""(?:\A\s*<\?xml[^>]{0,80}?\sencoding\s*=\s*["']|<meta\s[^>]{0,200}?charset\s*=\s*["']?"""
    r"""|"Content-Type:[^"\n]{0,80}?charset=\s*)([\w.:-]+)""",
    re.IGNORECASE | re.ASCII,
)
"""How XML, HTML and PO name their encoding."""

# Files that declare a standard are written in the vendor's extension of it.
_SUPERSETS = {
    "shift_jis": "cp932", "windows-31j": "cp932", "x-sjis": "cp932", "x-euc-jp": "euc_jp",
    "iso8859-1": "cp1252",
}  # fmt: skip
_DECOMPOSED = re.compile(r"\w[\u0300-\u036f\u3099\u309a]+")
_SAMPLE = 20_000
_EXPECTED = ["ascii", "utf_8", "utf_16", "utf_32", "cp932", "euc_jp", "iso2022_jp", "cp1252"]
"""What English and Japanese files are saved in."""


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `data`. `name` is what a message calls its source."""
    if encoding:
        return _decoded_as(data, name, encoding).lstrip("\ufeff")
    readings = charset_normalizer.from_bytes(
        data,
        cp_isolation=_declared(data) or _EXPECTED,
        threshold=math.inf,
        preemptive_behaviour=False,
    )
    # They are ranked by how much like prose they look, which "−20" or "⌘S" in UTF-8 does not.
    best = min(readings, key=lambda each: each.encoding != "utf_8", default=None)
    if best is None:
        raise ShaltError(f"{name}: not text in a known encoding; name its --encoding")
    return str(best).lstrip("\ufeff")


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size, str(path))
        with path.open("rb") as stream:
            return stream_bytes(stream, str(path))
    except OSError as error:
        raise ShaltError(f"{path}: {error.strerror}") from None


def stream_bytes(stream: BinaryIO, name: str) -> bytes:
    data = bytearray()
    while block := stream.read(1 << 20):
        data += block
        check_size(len(data), name)
    return bytes(data)


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(read_bytes(path), str(path), encoding)


def lines_as_they_come(stream: BinaryIO, name: str, encoding: str | None) -> Iterator[list[str]]:
    """The whole lines of each read. A line is too little to tell an encoding by, so from the
    first that is not UTF-8, and with no `encoding`, the rest comes at the end."""
    read, rest = getattr(stream, "read1", stream.read), bytearray()
    is_ascii = not encoding or not re.match(r"(?i)u(?:tf)?[-_]?(?:16|32)", encoding)
    while block := read(1 << 20):
        rest += block
        check_size(len(rest), name)
        if is_ascii and b"\n" in block:
            whole = bytes(rest[: rest.rindex(b"\n") + 1])
            is_utf8 = whole.decode(errors="ignore").encode() == whole
            if is_ascii := bool(encoding) or (is_utf8 and not re.search(rb"\0|\x1b\$", whole)):
                yield _lines(decode(whole, name, encoding or "utf-8"))
                del rest[: len(whole)]
    if rest:
        yield _lines(decode(bytes(rest), name, encoding))


def _lines(text: str) -> list[str]:
    return [line.removesuffix("\r") for line in text.removesuffix("\n").split("\n")]


def read_stream(stream: BinaryIO, name: str, encoding: str | None = None) -> str:
    return decode(stream_bytes(stream, name), name, encoding)


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(f"{name}: larger than the limit of 100 MB a file")


def check_nesting(depth: int, name: str, text: str, at: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"{place(name, text, at)}: nesting past the limit of {MAX_NESTING} deep")


def place(name: str, text: str, at: int) -> str:
    """An offset as `name:line:column`."""
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"{name}:{line}:{column}"


def declaring_utf8(text: str) -> str:
    """The text with its declaration of an encoding, if it has one, changed to UTF-8."""
    found = DECLARATION.search(text, 0, _SAMPLE)
    if not found or found[1].lower() == "utf-8":
        return text
    return text[: found.start(1)] + "UTF-8" + text[found.end(1) :]


def composed(text: str) -> str:
    """With accents and voicing marks joined to their letters, which macOS may store apart."""
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def _declared(data: bytes) -> list[str]:
    """What it says it is in, or UTF-8, as an editor that converts a file leaves its declaration."""
    found = DECLARATION.search(data[:_SAMPLE].decode("latin-1"))
    with contextlib.suppress(LookupError):
        if found and not (codec := _codec(found[1])).startswith(("utf", "ascii")):
            return ["ascii", "utf_8", codec]
    return []


def _codec(label: str) -> str:
    codec = codecs.lookup(_SUPERSETS.get(label.lower(), label)).name
    return _SUPERSETS.get(codec, codec)


def _decoded_as(data: bytes, name: str, label: str) -> str:
    try:
        return data.decode(_codec(label))
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise ShaltError(f"{name}:{line}: not {label} text; name another --encoding") from None
    except (LookupError, ValueError):
        raise ShaltError(
            f"unknown encoding {label!r}: try utf-8, cp932, euc-jp or cp1252"
        ) from None
