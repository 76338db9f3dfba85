"""The tables of the user's database. Each change to them needs a migration in alembic/versions."""

import datetime

from sqlalchemy import ForeignKey, LargeBinary, String, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

SCHEMA = "0002"
"""The newest migration."""


class Model(DeclarativeBase):
    pass


class State(Model):
    """One row. Readers poll it, and writers queue on it."""

    __tablename__ = "state"
    identity: Mapped[str] = mapped_column(String(32), primary_key=True)
    revision: Mapped[int]
    """Counts every write."""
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
