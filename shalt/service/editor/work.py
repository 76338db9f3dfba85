"""What a post-editor does to a file: have rows translated and checked, edit, approve, download."""

from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa
from fastapi import HTTPException

from shalt.documents import Settings, Target
from shalt.documents.segments import Segment
from shalt.languages import LANGUAGES, content_words, other_language
from shalt.memory.intake import lesson_of
from shalt.memory.models import EditedRow
from shalt.memory.store import revision_in
from shalt.service.editor import chips
from shalt.service.editor.files import SHALTS, UNCHECKED, WAITING, Files, row_of, rows_of
from shalt.service.editor.findings import Pair, findings_of
from shalt.service.editor.sheet import Sheet, translated
from shalt.structures.errors import PairError, ShaltError
from shalt.structures.records import Entry
from shalt.translator import Translator

BATCH = 200


class Taught(NamedTuple):
    entry: Entry
    refusal: str = ""
    """Why the memory did not take it. The row is approved all the same."""


class Editor:
    def __init__(self, translator: Translator) -> None:
        self._translator, self._workspace = translator, translator.workspace
        self.files = Files(self._workspace.store.database)

    def catch_up(self, id: str, start: int = 0, limit: int = BATCH) -> int:
        """Translates some of the rows that wait, from `start` on, and says how many."""
        self.refresh(id, numbers := self._next(id, WAITING, start, limit))
        return len(numbers)

    def check_next(self, id: str, start: int = 0, limit: int = BATCH) -> None:
        self.check(id, self._next(id, UNCHECKED, start, limit))

    def _next(self, id: str, wanted: sa.ColumnElement[bool], start: int, limit: int) -> list[int]:
        self._mark_outdated(id)
        with self.files.reading(id) as (session, file):
            query = rows_of(file).where(wanted).with_only_columns(EditedRow.number).order_by(None)
            order = sa.case((EditedRow.number < start, 1), else_=0), EditedRow.number
            return list(session.scalars(query.order_by(*order).limit(limit)))

    def check(self, id: str, numbers: Sequence[int]) -> None:
        """Gives these rows their findings, unless they have them."""
        self._mark_outdated(id)
        with self.files.reading(id) as (session, file):
            own = rows_of(file).where(EditedRow.number.in_(numbers), ~EditedRow.is_checked)
            old = {row.number: (row.target, row.language) for row in session.scalars(own)}
            revision = file.revision
        if not old:
            return
        segments = self.files.parsed(id).segments
        pairs = [Pair(segments[number].message, *old[number]) for number in old]
        found = dict(zip(old, findings_of(self._translator, pairs), strict=True))
        with self.files.writing(id) as (session, file):
            for row in session.scalars(rows_of(file).where(EditedRow.number.in_(old))):
                if row.target == old[row.number][0]:
                    if row.findings != found[row.number]:
                        row.findings, row.version = found[row.number], file.version
                    row.is_checked = file.revision == revision

    def refresh(self, id: str, numbers: Sequence[int]) -> None:
        """Translates these rows again, if they are Shalt's and it has learned anything since."""
        with self.files.reading(id) as (session, file):
            revision, style = revision_in(session).number, file.style
            rows = session.scalars(rows_of(file).where(EditedRow.number.in_(numbers)))
            old = {
                r.number: r.language for r in rows if r.state in SHALTS and r.revision != revision
            }
        if not old:
            return
        segments, drafts = self.files.parsed(id).segments, dict[int, Segment]()
        for to in set(old.values()):
            own = [number for number in old if old[number] == to]
            settings = Settings(to, style=style)
            done = translated(self._translator, [segments[number] for number in own], settings)
            drafts.update(zip(own, done, strict=True))
        with self.files.writing(id) as (session, file):
            is_current = revision_in(session).number == revision
            for row in session.scalars(rows_of(file).where(EditedRow.number.in_(old))):
                # Meanwhile a person may have edited it, or taught something that it needs.
                if row.state in SHALTS and (row.revision or 0) <= revision:
                    draft = drafts[row.number]
                    _retarget(row, "" if draft.is_withheld else draft.text)
                    row.state = "memory" if draft.from_memory else "machine"
                    row.confidence, row.notes = draft.confidence, [*draft.faults, *draft.warnings]
                    row.revision, row.version = revision if is_current else None, file.version

    def _mark_outdated(self, id: str) -> None:
        """What was learned outside this file may affect any of its rows."""
        with self.files.reading(id) as (session, file):
            if file.revision == revision_in(session).number:
                return
        with self.files.writing(id) as (session, file):
            file.revision = revision_in(session).number
            older = EditedRow.file_id == id, EditedRow.revision < file.revision
            session.execute(sa.update(EditedRow).where(*older).values(revision=None))
            session.execute(sa.update(EditedRow).filter_by(file_id=id).values(is_checked=False))

    def save(
        self, id: str, number: int, target: str | None, was: str | None, *, approve: bool
    ) -> None:
        """With no `target`, the row's own. `was` is the one that the person last saw."""
        if target is None:
            self.refresh(id, [number])
        message = self.files.parsed(id).segments[number].message
        with self.files.writing(id) as (session, file):
            row = row_of(session, file, number)
            if was is not None and row.target not in (was, target):
                if row.state not in SHALTS:
                    raise HTTPException(409, "this row was changed elsewhere")
                if target is None:
                    raise HTTPException(409, "Shalt has translated this row anew; check it again")
            target = row.target if target is None else target
            if approve and not target.strip():
                raise ShaltError("the translation is empty")
            if approve and (damage := chips.damage(message, target)):
                raise ShaltError("; ".join(damage))
            _retarget(row, target)
            row.state, row.is_given = "approved" if approve else "edited", False
            row.confidence, row.notes, row.version = None, [], file.version

    def teach(self, id: str, number: int) -> Taught:
        """Learns an approved row. Shalt's rows that share a word with it then wait their turn."""
        self._mark_outdated(id)
        segment = self.files.parsed(id).segments[number]
        with self.files.reading(id) as (session, file):
            row, name, before = row_of(session, file, number), file.name, file.revision
            pair = [chips.as_taught(segment.message, text) for text in (row.source, row.target)]
            pair, source = (
                pair[:: -1 if row.language == LANGUAGES[0] else 1],
                other_language(row.language),
            )
        context = "" if segment.message.is_prose else segment.context
        entry = Entry(pair[0], pair[1], context, source=source)
        try:
            self._workspace.learn([lesson_of(entry, name)])
        except PairError as cause:
            return Taught(entry, str(cause))
        words = content_words(segment.message.masked)
        with self.files.writing(id) as (session, file):
            if (revision := revision_in(session).number) == before + 1:
                file.revision = revision
                own = rows_of(file).where(EditedRow.state.in_(SHALTS), ~WAITING)
                found = session.execute(own.with_only_columns(EditedRow.number, EditedRow.source))
                affected = [
                    {"file_id": id, "number": each, "revision": None}
                    for each, text in found
                    if text == segment.text or not words.isdisjoint(content_words(text))
                ]
                if affected:
                    session.execute(sa.update(EditedRow), affected)
        return Taught(entry)

    def download(self, id: str) -> bytes:
        """A row that would damage the file stays in the source language there."""
        while self.catch_up(id) == BATCH:
            pass
        upload, names, segments = self.files.parsed(id)
        with self.files.reading(id) as (session, file):
            targets = {
                names[row.number]: _target(row)
                for row in session.scalars(rows_of(file))
                if row.state != "edited"
                or row.is_given
                or not (row.target and chips.damage(segments[row.number].message, row.target))
            }
        return Sheet(upload).written(targets)


def _retarget(row: EditedRow, target: str) -> None:
    if row.target != target:
        row.target, row.findings, row.is_checked = target, [], False


def _target(row: EditedRow) -> Target:
    """What the file itself had as finished keeps its own state."""
    is_approved = row.state == "approved" and not row.is_given
    return Target(row.target, row.state in ("machine", "edited"), is_approved)
