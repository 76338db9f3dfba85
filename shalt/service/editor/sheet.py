"""A file as the editor has it: a line for each of its segments, and the way back to the file."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from shalt import documents
from shalt.documents import Row, Settings, Target
from shalt.documents.job import Job
from shalt.documents.outline import Later
from shalt.documents.segments import Segment
from shalt.messages.model import Mark, Part, words_of
from shalt.service.editor import chips
from shalt.translator import Translator

Name = tuple[str, int]
"""A line's source, and how many lines before it have the same. It outlasts a release."""


class Upload(NamedTuple):
    data: bytes
    name: str
    format: str
    to: str


class Line(NamedTuple):
    key: str
    segment: Segment
    given: Target | None
    """The translation that a bilingual file came with."""


class Sheet:
    def __init__(self, upload: Upload) -> None:
        self._upload, settings = upload, Settings(upload.to)
        self._update = documents.open_document(None, *upload[:2], settings, upload.format)
        self._entries: list[tuple[Row, Later, list[Name]]] = []
        self.lines: dict[Name, Line] = {}
        job, seen = Job(None, settings, upload.name), Counter[str]()
        for row in self._update.rows:
            job.context = row.context
            later, segments, names = row.entry.translation(job), job.take(), []
            key = row.context or f"line {row.source_line}"
            for segment, given in zip(segments, _given(row, segments), strict=True):
                names.append((segment.text, seen[segment.text]))
                seen[segment.text] += 1
                self.lines[names[-1]] = Line(key, segment, given)
            self._entries.append((row, later, names))

    def written(self, targets: Mapping[Name, Target]) -> bytes:
        """A line that has no target stays in the source language. This uses the sheet up."""
        changed = {}
        for row, later, names in self._entries:
            own = [targets.get(name) for name in names]
            if row.is_given and own == [self.lines[name].given for name in names]:
                continue
            if row.is_given and all(each and not each.text.strip() for each in own):
                changed[row.key] = Target("", is_draft=True)  # A person has erased it.
                continue
            for name, target in zip(names, own, strict=True):
                segment = self.lines[name].segment
                given = target.text if target and target.text.strip() else ""
                segment.text, segment.is_withheld = given or segment.text, not given
            if text := later():
                is_draft = any(not each or each.is_draft for each in own)
                is_approved = all(each and each.is_approved for each in own)
                changed[row.key] = Target(text, is_draft, is_approved)
        self._update.set(changed)
        return documents.encoded(self._update.written()[0], self._upload.data, self._upload.format)


def translated(
    translator: Translator, segments: Sequence[Segment], settings: Settings
) -> list[Segment]:
    """Each by itself, so that a line's translation does not depend on which are done with it."""
    copies = [replace(segment) for segment in segments]
    Job(translator, settings, "").run(copies, is_prose=False)
    return copies


def _given(row: Row, segments: list[Segment]) -> Iterator[Target | None]:
    forms = row.entry.forms_of(row.target.text) if row.target and row.is_given else []
    for index, segment in enumerate(segments):
        parts = forms[max(0, len(forms) - len(segments) + index)] if forms else []
        yield row.target._replace(text=_text(segment, parts)) if row.target and parts else None


def _text(segment: Segment, parts: list[Part]) -> str:
    message = segment.message
    if not message.holes:
        return words_of(parts)
    holes: dict[str, list[str]] = {}
    for hole, mark in reversed(message.holes.items()):
        holes.setdefault(mark.raw, []).append(hole)
    pieces = (
        "".join([holes[part.raw].pop()] if holes.get(part.raw) else ())
        if isinstance(part, Mark)
        else part
        for part in parts
    )
    return chips.composed(message, chips.pieces(message, "".join(pieces)))
