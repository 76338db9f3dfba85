"""The files in the editor, as the database has them."""

import contextlib
import datetime
import functools
import secrets
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import sqlalchemy as sa
from fastapi import HTTPException
from sqlalchemy.orm import Session

from shalt.documents.segments import Segment
from shalt.languages import detect, other_language
from shalt.memory.database import Database
from shalt.memory.models import EditedFile, EditedRow
from shalt.memory.store import revision_in
from shalt.messages import Message
from shalt.service.editor.sheet import Name, Sheet, Upload
from shalt.structures.errors import LimitError, ShaltError

SHALTS = ("machine", "memory")
"""The states of a row that no person has touched."""
WAITING = sa.and_(EditedRow.state.in_(SHALTS), EditedRow.revision.is_(None))
UNCHECKED = sa.and_(~EditedRow.is_checked, ~WAITING)
MAX_ROWS = 50_000
_KEPT_PARSED = 4


class Parsed(NamedTuple):
    """What never changes of a file, by the numbers of its rows."""

    upload: Upload
    names: list[Name]
    segments: list[Segment]


class Files:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.parsed = functools.lru_cache(_KEPT_PARSED)(self._parsed)

    def add(self, upload: Upload, style: Mapping[str, str], *, is_mixed: bool) -> str:
        """Each line of a mixed list goes into the language that it is not in."""
        lines, id = Sheet(upload).lines.values(), secrets.token_hex(16)
        if not lines:
            raise ShaltError(f"{upload.name}: it holds no text to translate in this direction")
        if len(lines) > MAX_ROWS:
            raise LimitError(f"{upload.name}: it is past the editor's limit of {MAX_ROWS:,} rows")
        rows: list[dict[str, object]] = [
            {
                "file_id": id,
                "number": number,
                "key": key,
                "source": segment.text,
                "target": given.text if given else "",
                "language": other_language(detect(segment.text)) if is_mixed else upload.to,
                "state": "machine" if not given else "edited" if given.is_draft else "approved",
                "notes": [],
                "findings": [],
                "is_checked": False,
                "is_given": bool(given),
                "version": 1,
            }
            for number, (key, segment, given) in enumerate(lines)
        ]
        with self._database.writing(is_knowledge=False) as session:
            file = EditedFile(id=id, name=upload.name, format=upload.format, data=upload.data)
            file.language, file.style, file.version = upload.to, dict(style), 1
            file.opened_at = datetime.datetime.now(datetime.UTC).replace(tzinfo=None)
            file.revision = revision_in(session).number
            session.add(file)
            session.flush()
            session.execute(sa.insert(EditedRow), rows)
        return id

    def ids(self) -> list[str]:
        """Newest first."""
        query = sa.select(EditedFile.id).order_by(EditedFile.opened_at.desc())
        with self._database.reading() as session:
            return list(session.scalars(query)) if session else []

    def remove(self, id: str) -> None:
        with self.writing(id) as (session, file):
            session.execute(sa.delete(EditedRow).where(EditedRow.file_id == id))
            session.delete(file)
        self.parsed.cache_clear()

    @contextlib.contextmanager
    def reading(self, id: str) -> Iterator[tuple[Session, EditedFile]]:
        with self._database.reading() as session:
            yield _found(session, id)

    @contextlib.contextmanager
    def writing(self, id: str) -> Iterator[tuple[Session, EditedFile]]:
        """A row that changes must take the file's new version."""
        with self.reading(id):  # Writing would make a database where there is none.
            pass
        with self._database.writing(is_knowledge=False) as session:
            _, file = _found(session, id)
            file.version += 1
            yield session, file

    def _parsed(self, id: str) -> Parsed:
        """A later release may cut the file otherwise. A row that it lacks is then mere text."""
        with self.reading(id) as (session, file):
            upload = Upload(file.data, file.name, file.format, file.language)
            query = rows_of(file).with_only_columns(EditedRow.source)
            sources = list(session.scalars(query))
        lines, seen, names = Sheet(upload).lines, Counter[str](), []
        for source in sources:
            names.append((source, seen[source]))
            seen[source] += 1
        segments = [lines[n].segment if n in lines else Segment(Message(n[0]), n[0]) for n in names]
        return Parsed(upload, names, segments)


def rows_of(file: EditedFile) -> sa.Select[EditedRow]:
    return sa.select(EditedRow).where(EditedRow.file_id == file.id).order_by(EditedRow.number)


def row_of(session: Session, file: EditedFile, number: int) -> EditedRow:
    if not 0 <= number < 1 << 31 or (row := session.get(EditedRow, (file.id, number))) is None:
        raise HTTPException(404, "the file has no such row")
    return row


def _found(session: Session | None, id: str) -> tuple[Session, EditedFile]:
    if not (session and id.isalnum() and (file := session.get(EditedFile, id))):
        raise HTTPException(404, "this file is no longer in the editor")
    return session, file
