"""Reads, translates and writes one file."""

import dataclasses
import os
import sys
from pathlib import Path
from typing import NamedTuple

from shalt.cli import options as o
from shalt.documents import CATALOGS, Settings, Summary, format_of, translate_document
from shalt.formats.decoding import read_bytes, stream_bytes
from shalt.formats.saving import save
from shalt.translator import Translator

STANDARD = Path("-")


class File(NamedTuple):
    """All that translating it takes, so that a worker need not see the disk."""

    name: str
    data: bytes
    format: str | None
    output: Path | None
    previous: bytes
    """The catalog that its translation will replace."""
    is_argument: bool

    def translated(self, translator: Translator, settings: Settings) -> tuple[bytes, Summary]:
        previous = b"" if self.previous == self.data else self.previous
        return translate_document(translator, self.data, self.name, settings, self.format, previous)

    def write(self, translated: bytes) -> None:
        if self.output is None:
            sys.stdout.buffer.write(translated + b"\n" * self.is_argument)
            sys.stdout.flush()
        elif translated != self.previous or not translated:
            save(self.output, translated)


def read_file(given: Path | str | None, output: Path | None, format: str | None) -> File:
    """`given` is a file, the text itself, or None for standard input."""
    if isinstance(given, Path) and given != STANDARD:
        name, data = str(given), read_bytes(given)
    else:
        name = "the text argument" if isinstance(given, str) else "standard input"
        data = (
            os.fsencode(given) if isinstance(given, str) else stream_bytes(sys.stdin.buffer, name)
        )
        format = format or (output and format_of(output.name)) or "text"
    previous = b""
    if output and output.is_file() and format_of(f"_.{format}" if format else name) in CATALOGS:
        previous = read_bytes(output)
    return File(name, data, format, output, previous, isinstance(given, str))


def translate_file(translator: Translator, file: File, settings: Settings) -> Summary:
    with o.progress_bar(Path(file.name).name) as progress:
        translated, summary = file.translated(
            translator, dataclasses.replace(settings, progress=progress)
        )
    file.write(translated)
    return summary
