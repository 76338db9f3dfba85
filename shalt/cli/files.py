"""Reads, translates and writes one file."""

import dataclasses
import os
import sys
from pathlib import Path
from typing import NamedTuple

from shalt.cli import options as o
from shalt.documents import Output, Settings, Stored, Summary, Updated, format_of, update_document
from shalt.documents.updates import storage
from shalt.formats.decoding import read_bytes, stream_bytes
from shalt.formats.saving import save
from shalt.translator import Translator

STANDARD = Path("-")


class Run(NamedTuple):
    translator: Translator
    settings: Settings
    overwrite: bool = False
    dry_run: bool = False


class File(NamedTuple):
    """All that translating it takes, so that a worker need not see the disk."""

    name: str
    data: bytes
    format: str | None
    output: Path | None
    stored: Stored
    is_in_place: bool
    is_argument: bool

    def translated(self, run: Run) -> Updated:
        name = str(self.output or self.name)
        output = Output(name, self.stored, self.is_in_place, run.overwrite)
        return update_document(
            run.translator, self.data, self.name, run.settings, self.format, output
        )

    def write(self, updated: Updated, run: Run) -> None:
        data = updated.stored.output or b""
        if run.dry_run:
            return
        if self.output is None:
            sys.stdout.buffer.write(data + b"\n" * self.is_argument)
            sys.stdout.flush()
        elif _is_stream(self.output):
            save(self.output, data)
        else:
            storage.store(self.output, self.stored, updated.stored, is_damaged=updated.is_damaged)


def read_file(given: Path | str | None, output: Path | None, format: str | None) -> File:
    """`given` is a file, the text itself, or None for standard input."""
    is_in_place = False
    if isinstance(given, Path) and given != STANDARD:
        name, data = str(given), read_bytes(given)
        is_in_place = output is not None and output.exists() and output.samefile(given)
    else:
        name = "the text argument" if isinstance(given, str) else "standard input"
        data = (
            os.fsencode(given) if isinstance(given, str) else stream_bytes(sys.stdin.buffer, name)
        )
        format = format or (output and format_of(output.name)) or "text"
    stored = storage.load(output) if output and not _is_stream(output) else Stored()
    return File(name, data, format, output, stored, is_in_place, isinstance(given, str))


def translate_file(run: Run, file: File) -> Summary:
    with o.progress_bar(Path(file.name).name) as progress:
        settings = dataclasses.replace(run.settings, progress=progress)
        updated = file.translated(run._replace(settings=settings))
    file.write(updated, run)
    return updated.summary


def _is_stream(path: Path) -> bool:
    return path.exists() and (not path.is_file() or path.parent == Path("/dev"))
