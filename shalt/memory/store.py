"""What the user gave: sentence pairs, reviewed choices, terms and knowledge."""

import datetime
import functools
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import orjson
import sqlalchemy as sa
from sqlalchemy.orm import Session

from shalt.cases.counts import Counts
from shalt.cases.memory import text_key
from shalt.languages import LANGUAGES
from shalt.memory.database import Database
from shalt.memory.models import Document, State, StoredCase, StoredTerm
from shalt.runtime.batches import batched
from shalt.structures.records import Case, Pair, Term

BATCH = 500
KEYS = dict(zip(LANGUAGES, (StoredCase.english_key, StoredCase.japanese_key), strict=True))


@dataclass(frozen=True)
class Lesson:
    """A case on its way into the store. A choice is about the one side that is not empty."""

    pair: Pair
    choice: str = ""
    origin: str = field(default="", compare=False)

    @functools.cached_property
    def keys(self) -> tuple[str, ...]:
        """Of two cases with one key, only the newer counts for that side's language."""
        subject = self.choice.partition("=")[0]
        return tuple(text and text_key(text + subject) for text in self.pair)


class Revision(NamedTuple):
    identity: str
    number: int
    era: int


def pack(counts: Mapping[str, Counts]) -> bytes:
    """The counts that one case gives, by source language."""
    return zlib.compress(orjson.dumps(counts), 1)


def unpack(derived: bytes, language: str) -> Counts:
    return orjson.loads(zlib.decompress(derived)).get(language, {})  # type: ignore[no-any-return]


class Store:
    def __init__(self, location: str | Path) -> None:
        self.database = Database(location)

    def revision(self) -> Revision | None:
        with self.database.reading() as session:
            return revision_in(session) if session else None

    def news(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        """Those that would change what is stored, in their order."""
        with self.database.reading() as session:
            return _news(session, list(lessons))

    def add(self, derived: Mapping[Lesson, bytes], learner: str) -> int:
        """Stores all or nothing, and returns how many were new."""
        now = datetime.datetime.now(datetime.UTC).replace(tzinfo=None, microsecond=0)
        with self.database.writing() as session:
            lessons = _news(session, list(derived))
            for batch in batched(lessons, BATCH):
                # What is taught again becomes the newest, and is not kept twice.
                again = set(batch)
                if stale := [
                    case.id for case in _with_keys(session, batch) if _lesson(case) in again
                ]:
                    _remove(session, StoredCase.id.in_(stale))
                rows = [
                    {
                        **lesson.pair._asdict(),
                        "choice": lesson.choice,
                        "origin": lesson.origin,
                        "learned_at": now,
                        "english_key": lesson.keys[0],
                        "japanese_key": lesson.keys[1],
                        "learner": learner,
                        "derived": derived[lesson],
                    }
                    for lesson in batch
                ]
                session.execute(sa.insert(StoredCase), rows)
            return len(lessons)

    def cases(self, containing: str = "", limit: int | None = None) -> list[Case]:
        """Oldest first; with a limit, the newest so many."""
        query = sa.select(StoredCase).order_by(StoredCase.id.desc()).limit(limit)
        if containing:
            sides = StoredCase.english, StoredCase.japanese
            query = query.where(
                sa.or_(*(side.icontains(containing, autoescape=True) for side in sides))
            )
        with self.database.reading() as session:
            found = session.scalars(query).all() if session else []
            return [
                Case(c.id, c.english, c.japanese, c.choice, c.origin, c.learned_at)
                for c in reversed(found)
            ]

    def forget(self, ids: Sequence[int]) -> int:
        if not ids or self.revision() is None:
            return 0
        with self.database.writing() as session:
            return sum(_remove(session, StoredCase.id.in_(batch)) for batch in batched(ids, BATCH))

    def outdated(self, learner: str) -> dict[int, Lesson]:
        """The cases whose counts another release's learner derived."""
        with self.database.reading() as session:
            query = (
                sa.select(StoredCase).where(StoredCase.learner != learner).order_by(StoredCase.id)
            )
            return {case.id: _lesson(case) for case in session.scalars(query)} if session else {}

    def rederive(self, derived: Mapping[int, bytes], learner: str) -> None:
        with self.database.writing() as session:
            for number, counts in derived.items():
                change = sa.update(StoredCase).where(StoredCase.id == number)
                session.execute(change.values(derived=counts, learner=learner))
            session.execute(sa.update(State).values(era=State.era + 1))

    def terms(self, glossary: str = "") -> list[Term]:
        query = sa.select(StoredTerm).where(StoredTerm.glossary == glossary).order_by(StoredTerm.id)
        with self.database.reading() as session:
            return [Term(t.english, t.japanese) for t in session.scalars(query)] if session else []

    def add_terms(self, terms: Iterable[Term], glossary: str = "") -> int:
        """A term given again becomes the newest. Returns how many were new."""
        given = list(reversed(dict.fromkeys(reversed(list(terms)))))
        with self.database.writing() as session:
            stored = session.scalars(sa.select(StoredTerm).where(StoredTerm.glossary == glossary))
            known = {Term(each.english, each.japanese): each for each in stored}
            for term in given:
                if term in known:
                    session.delete(known[term])
                session.add(StoredTerm(glossary=glossary, **term._asdict()))
            return len(set(given) - set(known))

    def remove_terms(self, word: str | None, glossary: str = "") -> int:
        """Those with this word on either side; with None, all."""
        if self.revision() is None:
            return 0
        with self.database.writing() as session:
            stored = session.scalars(sa.select(StoredTerm).where(StoredTerm.glossary == glossary))
            found = [
                each
                for each in stored
                if word is None
                or word.casefold() in (each.english.casefold(), each.japanese.casefold())
            ]
            for each in found:
                session.delete(each)
            return len(found)

    def documents(self, kind: str) -> dict[str, str]:
        """By name, oldest first."""
        query = sa.select(Document).where(Document.kind == kind).order_by(Document.position)
        with self.database.reading() as session:
            return {each.name: each.text for each in session.scalars(query)} if session else {}

    def put_document(self, kind: str, name: str, text: str) -> None:
        with self.database.writing() as session:
            session.merge(
                Document(kind=kind, name=name, position=revision_in(session).number, text=text)
            )

    def remove_document(self, kind: str, name: str) -> bool:
        if self.revision() is None:
            return False
        with self.database.writing() as session:
            if document := session.get(Document, (kind, name)):
                session.delete(document)
            return document is not None


def revision_in(session: Session) -> Revision:
    return Revision(*session.execute(sa.select(State.identity, State.revision, State.era)).one())


def _lesson(case: StoredCase) -> Lesson:
    return Lesson(Pair(case.english, case.japanese), case.choice)


def _with_keys(session: Session, lessons: Sequence[Lesson]) -> Sequence[StoredCase]:
    shared = [
        column.in_({each.keys[side] for each in lessons} - {""})
        for side, column in enumerate(KEYS.values())
    ]
    return session.scalars(sa.select(StoredCase).where(sa.or_(*shared))).all()


def _remove(session: Session, condition: sa.ColumnElement[bool]) -> int:
    session.execute(sa.update(State).values(era=State.era + 1))
    return session.connection().execute(sa.delete(StoredCase).where(condition)).rowcount


def _news(session: Session | None, lessons: list[Lesson]) -> list[Lesson]:
    """A lesson is news if it is not stored, or would not be the last word on its sentences."""
    lessons = list(reversed(dict.fromkeys(reversed(lessons))))
    if session is None:
        return lessons
    stored = {
        c.id: _lesson(c) for batch in batched(lessons, BATCH) for c in _with_keys(session, batch)
    }
    known = set(stored.values())
    last = {(side, stored[n].keys[side]): stored[n] for n in sorted(stored) for side in (0, 1)}
    wanted = {(side, lesson.keys[side]): lesson for lesson in lessons for side in (0, 1)}
    news = []
    for lesson in lessons:
        keys = [(side, lesson.keys[side]) for side in (0, 1) if lesson.pair[side]]
        if lesson not in known or any(wanted[key] == lesson != last[key] for key in keys):
            news.append(lesson)
            last.update(dict.fromkeys(keys, lesson))
    return news
