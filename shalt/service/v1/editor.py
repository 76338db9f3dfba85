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
from shalt.service.editor.files import SHALTS, UNCHECKED, WAITING, row_of, rows_of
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
STEP = 50
NEARBY = 10
"""How many of the rows that an approval affects are translated before its reply."""


class Chip(Asked):
    raw: Filled
    label: Words = ""


class Finding(BaseModel):
    kind: str
    message: str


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
    findings: list[Finding] = Field(description="Those of `shalt check`, once it is checked.")
    is_damaged: bool = Field(description="Its chips would break the file, so it is not written.")


class EditedFile(BaseModel):
    id: str
    name: str
    to: Language
    style: dict[str, str]
    opened_at: datetime.datetime
    version: int = Field(description="Ask for the rows `since` this to learn of later changes.")
    total: int
    states: dict[State, int]
    waiting: int = Field(description="How many rows wait to be translated, or to be so again.")
    unchecked: int = Field(description="How many of the others wait to be checked.")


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


class Match(BaseModel):
    source: str
    target: str
    likeness: int


class Details(BaseModel):
    row: Row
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
    service.editor.catch_up(id, limit=STEP)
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
    """Translates up to 50 of the rows that wait, from the number `start` on, and checks as many."""
    service.editor.catch_up(id, start, STEP)
    service.editor.check_next(id, start, STEP)
    return _file(service, id)


@router.get("/editor/files/{id}/rows/{number}")
def show_row(service: Served, id: str, number: int) -> Details:
    """The row as Shalt would translate it now, with all that bears on it."""
    _, message = _stored(service, id, number)
    service.editor.refresh(id, [number])
    service.editor.check(id, [number])
    row, _ = _stored(service, id, number)
    language, text = other_language(row.to), chips.as_taught(message, message.text)
    return Details(
        row=row,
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
    editor.check(id, [number])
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

    is_typed = row.state == "edited" and not row.is_given and row.target.strip()
    names = "number", "version", "key", "state", "confidence", "notes", "findings"
    return Row.model_validate(
        {name: getattr(row, name) for name in names}
        | {"to": row.language, "source": shown(row.source), "target": shown(row.target)}
        | {"text": row.target, "is_damaged": bool(is_typed and chips.damage(message, row.target))}
    )


def _file(service: Service, id: str) -> EditedFile:
    with service.editor.files.reading(id) as (session, file):
        count = sa.func.count()
        query = sa.select(EditedRow.state, count, count.filter(WAITING), count.filter(UNCHECKED))
        counts = session.execute(query.filter_by(file_id=id).group_by(EditedRow.state)).all()
        states = Counter({state: total for state, total, _, _ in counts})
        waiting, unchecked = sum(n for _, _, n, _ in counts), sum(n for _, _, _, n in counts)
        if file.revision != revision_in(session).number:
            waiting = sum(states[each] for each in SHALTS)
            unchecked = states.total() - waiting
        return EditedFile.model_validate(
            {"id": id, "name": file.name, "to": file.language, "version": file.version}
            | {"opened_at": file.opened_at.replace(tzinfo=datetime.UTC), "states": states}
            | {"total": states.total(), "waiting": waiting, "unchecked": unchecked}
            | {"style": file.style}
        )
