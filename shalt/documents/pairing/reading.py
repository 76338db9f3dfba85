"""Reads a file for what it says, without its keys, headers and code."""

import re
from pathlib import Path

from shalt.documents import limits, text_of
from shalt.documents.job import Job, Settings
from shalt.documents.outline import Node, Outline
from shalt.documents.registry import checked_format, format_named
from shalt.documents.updates import record, storage
from shalt.formats.decoding import read_bytes
from shalt.formats.pairs.source import line_finder
from shalt.structures.errors import ShaltError


class Reading:
    def __init__(
        self, path: Path, format: str | None, encoding: str | None, *, is_source: bool = False
    ) -> None:
        """A string catalog has entries for what is not translated yet only if it `is_source`."""
        self._is_source = is_source
        data, self.path = read_bytes(path), path
        self.format = checked_format(format, str(path), data)
        self.is_bilingual = format_named(self.format).is_bilingual
        text = re.sub(r"\r\n?", "\n", text_of(data, str(path), self.format, encoding))
        self._line = line_finder(text)
        with limits(str(path)):
            self.outline = self._outline(text)

    def line(self, node: Node) -> int:
        """That on which its text starts."""
        return self._line(node.span[0] + len(node.frame.head) * (not self.is_bilingual))

    def machine_texts(self) -> set[str]:
        """What Shalt wrote in this file, and nobody has edited or approved."""
        noted = storage.load(self.path).record
        try:
            nodes = record.loads(noted, str(self.path)).nodes() if noted else ()
        except ShaltError:
            return set()
        return {each.wrote for each in nodes if each.wrote and not self.is_bilingual}

    def _outline(self, text: str) -> Outline:
        """Few formats care which language they are translated into, and those say so."""
        try:
            return self._read(text, "ja")
        except ShaltError:
            if not self.is_bilingual:
                raise
            return self._read(text, "en")

    def _read(self, text: str, to: str) -> Outline:
        format, job = format_named(self.format), Job(None, Settings(to), str(self.path))
        is_prepared = self._is_source and self.is_bilingual
        return format.read(format.retarget(text, job, text) if is_prepared else text, job)
