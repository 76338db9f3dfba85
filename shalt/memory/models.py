"""The tables of the user's database. Each change to them needs a migration in alembic/versions."""

import datetime

from sqlalchemy import JSON, Float, ForeignKey, LargeBinary, String, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

SCHEMA = "0003"
"""The newest migration."""


class Model(DeclarativeBase):
    pass


class State(Model):
    """One row. Readers poll it, and writers queue on it."""

    __tablename__ = "state"
    identity: Mapped[str] = mapped_column(String(32), primary_key=True)
    revision: Mapped[int]
    """Counts every write that may change a translation."""
    era: Mapped[int]
    """Counts the writes that removed or rederived cases, after which readers start afresh."""


class StoredCase(Model):
    """A sentence pair; or one sentence, with a choice that a reviewer made in its analysis."""

    __tablename__ = "cases"
    __table_args__ = ({"sqlite_autoincrement": True},)
    id: Mapped[int] = mapped_column(primary_key=True)
    english: Mapped[str] = mapped_column(Text)
    japanese: Mapped[str] = mapped_column(Text)
    choice: Mapped[str] = mapped_column(Text)
    context: Mapped[str] = mapped_column(Text, server_default="")
    """The msgctxt, id or key that the pair came with."""
    source: Mapped[str] = mapped_column(String(2), server_default="en")
    """The language of the side that was translated."""
    learned_at: Mapped[datetime.datetime]
    # The rest is derived. For each language, only the newest case with a key counts.
    english_key: Mapped[str] = mapped_column(String(32), index=True)
    japanese_key: Mapped[str] = mapped_column(String(32), index=True)
    learner: Mapped[str] = mapped_column(String(32))
    derived: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)


class Origin(Model):
    """One of the files, or other sources, that gave a case."""

    __tablename__ = "origins"
    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    name: Mapped[str] = mapped_column(Text)


class StoredTerm(Model):
    __tablename__ = "terms"
    __table_args__ = ({"sqlite_autoincrement": True},)
    id: Mapped[int] = mapped_column(primary_key=True)
    glossary: Mapped[str] = mapped_column(String(200), index=True)
    """Empty for the glossary that every translation obeys."""
    english: Mapped[str] = mapped_column(Text)
    japanese: Mapped[str] = mapped_column(Text)


class Document(Model):
    """A named text, such as knowledge in the notation of .kb files."""

    __tablename__ = "documents"
    kind: Mapped[str] = mapped_column(String(40), primary_key=True)
    name: Mapped[str] = mapped_column(String(200), primary_key=True)
    position: Mapped[int]
    text: Mapped[str] = mapped_column(Text)


class EditedFile(Model):
    """A file in the workbench's editor, as it was uploaded."""

    __tablename__ = "edited_files"
    id: Mapped[str] = mapped_column(String(32), primary_key=True)
    name: Mapped[str] = mapped_column(Text)
    format: Mapped[str] = mapped_column(String(20))
    data: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)
    language: Mapped[str] = mapped_column(String(2))
    """The one that it is translated into."""
    style: Mapped[dict[str, str]] = mapped_column(JSON)
    opened_at: Mapped[datetime.datetime]
    version: Mapped[int]
    """Counts the changes to its rows."""
    revision: Mapped[int]
    """The last of `State` whose effect on its rows has been marked."""


class EditedRow(Model):
    __tablename__ = "edited_rows"
    file_id: Mapped[str] = mapped_column(ForeignKey("edited_files.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(Text)
    source: Mapped[str] = mapped_column(Text)
    target: Mapped[str] = mapped_column(Text)
    language: Mapped[str] = mapped_column(String(2))
    state: Mapped[str] = mapped_column(String(10))
    confidence: Mapped[float | None] = mapped_column(Float)
    notes: Mapped[list[str]] = mapped_column(JSON)
    findings: Mapped[list[dict[str, str]]] = mapped_column(JSON)
    is_checked: Mapped[bool]
    """Its findings are those of its target, under the glossary of today."""
    is_given: Mapped[bool]
    """Its target and state are as the file had them."""
    version: Mapped[int]
    """That of its file when it last changed."""
    revision: Mapped[int | None]
    """That of `State` when Shalt translated it; None while it waits to be translated."""
