"""The one place where users' bytes become text."""

import codecs
from pathlib import Path
from typing import BinaryIO

from shalt.structures.errors import LimitError, ShaltError

MAX_FILE_BYTES = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `data`. `name` is what a message calls its source."""
    encoding = encoding or next((code for mark, code in _MARKS if data.startswith(mark)), "utf-8")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ShaltError(f"{name}:{line}: not {encoding} text; save it as UTF-8") from None


def read_text(path: Path, encoding: str | None = None) -> str:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise LimitError(f"{path}: larger than the limit of 100 MB a file")
        data = path.read_bytes()
    except OSError as error:
        raise ShaltError(f"{path}: {error.strerror}") from None
    return decode(data, str(path), encoding)


def read_stream(stream: BinaryIO, name: str, encoding: str | None = None) -> str:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{name}: larger than the limit of 100 MB a file")
    return decode(data, name, encoding)
