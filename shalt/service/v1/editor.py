"""Post-editing a file, row by row."""

import datetime
from collections import Counter
from typing import Annotated, Literal

import sqlalchemy as sa
from fastapi import File, Form, Query, Response, UploadFile
from pydantic import BaseModel, Field

from shalt.languages import other_language
from shalt.memory.models import EditedRow
from shalt.memory.store import revision_in
from shalt.messages import Message
from shalt.service.downloads import attachment
from shalt.service.editor import chips
from shalt.service.editor.files import SHALTS, WAITING, row_of, rows_of
from shalt.service.editor.sheet import Upload
from shalt.service.state import Served, Service, translated_name, uploaded
from shalt.service.v1.common import (
    CURATING,
    Asked,
    Filled,
    Language,
    Pair,
    Styles,
    Words,
    new_router,
    style_of,
)

router = new_router("editor")
State = Literal["memory", "machine", "edited", "approved"]
Number = Annotated[int, Query(ge=0, lt=1 << 31)]
NEARBY = 10
"""How many of the rows that an approval affects are translated before its reply."""


class Chip(Asked):
    raw: Filled
    label: Words = ""


class Row(BaseModel):
    number: int
    version: int
    key: str
    to: Language
    source: list[str | Chip]
    target: list[str | Chip]
    text: str = Field(description="The target as it is stored. Send it back as `was`.")
    state: State
    confidence: float | None = Field(
        description="None for a person's text, or while there is none."
    )
    notes: list[str]
    is_damaged: bool = Field(description="Its chips would break the file, so it is not written.")


class EditedFile(BaseModel):
    id: str
    name: str
    to: Language
    opened_at: datetime.datetime
    version: int = Field(description="Ask for the rows `since` this to learn of later changes.")
    total: int
    states: dict[State, int]
    waiting: int = Field(description="How many rows wait to be translated, or to be so again.")


class EditedFiles(BaseModel):
    files: list[EditedFile]


class Rows(BaseModel):
    file: EditedFile
    rows: list[Row]


class Change(Asked):
    target: Words | list[Words | Chip] | None = Field(None, description="By default, as it is.")
    was: Words | None = Field(None, description="If it has changed since, the reply is 409.")
    approve: bool = False


class Changed(BaseModel):
    row: Row
    not_learned: str = Field(
        default="", description="Why the memory did not take the approved row."
    )
    overruled_by: list[Pair] = Field(
        default=[], description="Terms that win over it in other places."
    )


class Finding(BaseModel):
    kind: str
    message: str


class Match(BaseModel):
    source: str
    target: str
    likeness: int


class Details(BaseModel):
    row: Row
    findings: list[Finding]
    terms: list[Pair]
    matches: list[Match]
    sentence: str = Field(description="What to send to /v1/explain.")


@router.post("/editor/files", dependencies=CURATING)
def open_file(
    service: Served,
    file: Annotated[UploadFile, File(description="Its extension names its format.")],
    to: Annotated[Language | None, Form(description="By default it is detected.")] = None,
    lines: Annotated[bool, Form(description="It is a list, with a sentence on each line.")] = False,
    style: Styles = None,
) -> EditedFile:
    """Its first rows are translated at once, and the others by `translate` or a download."""
    name, data, format, language = uploaded(file, to, "lines" if lines else None)
    is_mixed = to is None and format in ("text", "lines")
    upload = Upload(data, name, format, language)
    id = service.editor.files.add(upload, style_of(style), is_mixed=is_mixed)
    service.editor.catch_up(id, limit=50)
    return _file(service, id)


@router.get("/editor/files")
def list_files(service: Served) -> EditedFiles:
    return EditedFiles(files=[_file(service, id) for id in service.editor.files.ids()])


@router.delete("/editor/files/{id}", dependencies=CURATING, status_code=204)
def remove_file(service: Served, id: str) -> None:
    """What its approved rows taught stays in the memory."""
    service.editor.files.remove(id)


@router.get("/editor/files/{id}/rows")
def list_rows(
    service: Served,
    id: str,
    since: Number = 0,
    start: Number = 0,
    limit: Annotated[int, Query(ge=1, le=5000)] = 1000,
) -> Rows:
    """The rows from the number `start` on that have changed since a version of the file."""
    described, segments = _file(service, id), service.editor.files.parsed(id).segments
    with service.editor.files.reading(id) as (session, file):
        query = rows_of(file).where(EditedRow.version > since, EditedRow.number >= start)
        found = session.scalars(query.limit(limit))
        return Rows(file=described, rows=[_row(r, segments[r.number].message) for r in found])


@router.post("/editor/files/{id}/translate", dependencies=CURATING)
def translate_rows(service: Served, id: str, start: Number = 0) -> EditedFile:
    """Translates up to 50 of the rows that wait, beginning at the number `start`."""
    service.editor.catch_up(id, start, limit=50)
    return _file(service, id)


@router.get("/editor/files/{id}/rows/{number}")
def show_row(service: Served, id: str, number: int) -> Details:
    """The row as Shalt would translate it now, with all that bears on it."""
    _, message = _stored(service, id, number)
    service.editor.refresh(id, [number])
    row, _ = _stored(service, id, number)
    language, text = other_language(row.to), chips.as_taught(message, message.text)
    found = chips.faults(message, row.text) if row.text else []
    return Details(
        row=row,
        findings=[Finding(kind=each.kind, message=each.message) for each in found],
        terms=[Pair(**term._asdict()) for term in service.precedents.terms(text, language)],
        matches=[Match(**each._asdict()) for each in service.precedents.matches(text, language)],
        sentence=chips.as_analysed(message),
    )


@router.put("/editor/files/{id}/rows/{number}", dependencies=CURATING)
def change_row(service: Served, id: str, number: int, asked: Change) -> Changed:
    """Approving a row also teaches it, and the rows that it affects are translated again."""
    editor, (row, message), given = service.editor, _stored(service, id, number), asked.target
    if isinstance(given, list):
        given = chips.composed(
            message, [p if isinstance(p, str) else chips.Chip(p.raw) for p in given]
        )
    editor.save(id, number, given, asked.was, approve=asked.approve)
    row, _ = _stored(service, id, number)
    if not asked.approve:
        return Changed(row=row)
    entry, refusal = editor.teach(id, number)
    editor.catch_up(id, number, NEARBY)
    terms = [] if refusal else service.precedents.overruling(entry)
    return Changed(row=row, not_learned=refusal, overruled_by=[Pair(**t._asdict()) for t in terms])


@router.get(
    "/editor/files/{id}/download",
    response_class=Response,
    responses={200: {"content": {"application/octet-stream": {}}}},
)
def download_file(service: Served, id: str) -> Response:
    """In PO and XLIFF, only approved rows and memory matches are not marked for review."""
    file = _file(service, id)
    return attachment(translated_name(file.name, file.to), service.editor.download(id))


def _stored(service: Service, id: str, number: int) -> tuple[Row, Message]:
    segments = service.editor.files.parsed(id).segments
    with service.editor.files.reading(id) as (session, file):
        row = row_of(session, file, number)
        return _row(row, segments[number].message), segments[number].message


def _row(row: EditedRow, message: Message) -> Row:
    def shown(text: str) -> list[str | Chip]:
        pieces = chips.pieces(message, text)
        return [each if isinstance(each, str) else Chip(**each._asdict()) for each in pieces]

    is_checked = row.state == "edited" and row.target.strip()
    damage = chips.damage(message, row.target) if is_checked else []
    stored = {
        name: getattr(row, name) for name in ("number", "version", "key", "state", "confidence")
    }
    return Row.model_validate(
        stored
        | {"to": row.language, "source": shown(row.source), "target": shown(row.target)}
        | {"text": row.target, "notes": [*row.notes, *damage], "is_damaged": bool(damage)}
    )


def _file(service: Service, id: str) -> EditedFile:
    with service.editor.files.reading(id) as (session, file):
        query = sa.select(EditedRow.state, sa.func.count(), sa.func.count().filter(WAITING))
        counts = session.execute(
            query.where(EditedRow.file_id == id).group_by(EditedRow.state)
        ).all()
        states = Counter({state: count for state, count, _ in counts})
        waiting = sum(count for *_, count in counts)
        if file.revision != revision_in(session).number:
            waiting = sum(states[each] for each in SHALTS)
        return EditedFile.model_validate(
            {"id": id, "name": file.name, "to": file.language, "version": file.version}
            | {"opened_at": file.opened_at.replace(tzinfo=datetime.UTC), "states": states}
            | {"total": states.total(), "waiting": waiting}
        )
