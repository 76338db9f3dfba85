"""What the user gave: sentence pairs, reviewed choices, terms and knowledge."""

import datetime
import functools
import re
import unicodedata
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import orjson
import sqlalchemy as sa
from sqlalchemy.orm import Session

from shalt.cases.counts import Counts
from shalt.cases.memory import text_key
from shalt.languages import LANGUAGES
from shalt.memory.database import Database
from shalt.memory.models import Document, Origin, State, StoredCase, StoredTerm
from shalt.runtime.batches import batched
from shalt.structures.records import Case, Pair, Term

BATCH = 500
_ACCENTS = re.compile("[\u0300-\u036f]")
_REVISION = sa.select(State.identity, State.revision, State.era)
KEYS = dict(zip(LANGUAGES, (StoredCase.english_key, StoredCase.japanese_key), strict=True))


@dataclass(frozen=True)
class Lesson:
    """A case on its way into the store. A choice is about the one side that is not empty."""

    pair: Pair
    choice: str = ""
    context: str = ""
    origin: str = field(default="", compare=False)
    source: str = field(default=LANGUAGES[0], compare=False)
    """The language of the side that was translated."""

    @functools.cached_property
    def keys(self) -> tuple[str, ...]:
        """Of two cases with one key, only the newer counts for that side's language."""
        subject = self.choice.partition("=")[0] + (self.context and f"\0{self.context}")
        return tuple(text and text_key(text + subject) for text in self.pair)


class Revision(NamedTuple):
    identity: str
    number: int
    era: int


def folded(text: str) -> str:
    """As a search compares it: whatever its case, width or accents."""
    plain = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", _ACCENTS.sub("", plain)).casefold()


def pack(counts: Mapping[str, Counts]) -> bytes:
    """The counts that one case gives, by source language."""
    return zlib.compress(orjson.dumps(counts), 1)


def unpack(derived: bytes, language: str) -> Counts:
    return orjson.loads(zlib.decompress(derived)).get(language, {})  # type: ignore[no-any-return]


class Store:
    def __init__(self, location: str | Path) -> None:
        self.database = Database(location)

    def revision(self) -> Revision | None:
        row = self.database.row(_REVISION)
        return Revision(*row) if row else None

    def news(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        """Those that would change what is stored, in their order."""
        with self.database.reading() as session:
            return _news(session, list(lessons))

    def add(
        self, derived: Mapping[Lesson, bytes], learner: str, given: Sequence[Lesson] = ()
    ) -> int:
        """Stores all or nothing, and returns how many were new.

        The lessons `given` may have been stored before, and then only bring their origins.
        """
        given = given or list(derived)
        if not derived:
            with self.database.reading() as session:
                if session is None or not _new_origins(session, given):
                    return 0
        now = datetime.datetime.now(datetime.UTC).replace(tzinfo=None, microsecond=0)
        with self.database.writing() as session:
            lessons, inherited = _news(session, list(derived)), list[Lesson]()
            for batch in batched(lessons, BATCH):
                # What is taught again becomes the newest, and is not kept twice.
                again = set(batch)
                stale = {n: each for n, each in _kin(session, batch).items() if each in again}
                for number, names in _origins(session, list(stale)).items():
                    inherited += [replace(stale[number], origin=name) for name in names]
                _remove(session, list(stale))
                rows = [
                    {
                        **lesson.pair._asdict(),
                        "choice": lesson.choice,
                        "context": lesson.context,
                        "source": lesson.source,
                        "learned_at": now,
                        "english_key": lesson.keys[0],
                        "japanese_key": lesson.keys[1],
                        "learner": learner,
                        "derived": derived[lesson],
                    }
                    for lesson in batch
                ]
                session.execute(sa.insert(StoredCase), rows)
            if origins := _new_origins(session, [*inherited, *given]):
                session.execute(sa.insert(Origin), [{"case_id": n, "name": o} for n, o in origins])
            return len(lessons)

    def cases(self, containing: str = "", limit: int | None = None) -> list[Case]:
        """Oldest first; with a limit, the newest so many."""
        return self.page(containing, limit)[0][::-1]

    def page(self, containing: str, limit: int | None, offset: int = 0) -> tuple[list[Case], int]:
        """Some of the cases that hold a text, newest first, and how many hold it in all."""
        texts = StoredCase.english, StoredCase.japanese, StoredCase.context
        wanted = folded(containing)
        with self.database.reading() as session:
            if session is None:
                return [], 0
            # Neither database can be told to ignore widths, and they disagree about case.
            query = sa.select(StoredCase.id, *texts[: 3 * bool(wanted)])
            rows = session.execute(query.order_by(StoredCase.id.desc()))
            ids = [number for number, *cells in rows if wanted in folded("\0".join(cells))]
            return _cases(session, ids[offset:][:limit]), len(ids)

    def live(self) -> list[Case]:
        """The pairs that no later translation of their source has superseded, oldest first."""
        pairs = [case for case in self.cases() if not case.choice]
        keys = {case.id: Lesson(Pair(*case[1:3]), "", case.context).keys for case in pairs}
        last = {
            each: number for number in keys for each in zip(LANGUAGES, keys[number], strict=True)
        }
        return [c for c in pairs if last[c.source, keys[c.id][LANGUAGES.index(c.source)]] == c.id]

    def forget(self, ids: Sequence[int], origin: str | None = None) -> int:
        """Removes these cases and those that only `origin` gave. The others lose that origin."""
        if self.revision() is None or not (ids or origin):
            return 0
        with self.database.writing() as session:
            named = Origin.name == origin
            shared = sa.select(Origin.case_id).where(~named)
            alone = sa.select(Origin.case_id).where(named, Origin.case_id.not_in(shared))
            ids = [*ids, *session.scalars(alone)] if origin else ids
            session.execute(sa.delete(Origin).where(named))
            return sum(_remove(session, batch) for batch in batched(ids, BATCH))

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

    def add_terms(
        self, terms: Iterable[Term], glossary: str = "", instead_of: Iterable[Term] = ()
    ) -> int:
        """A term given again becomes the newest. Returns how many were new."""
        given = list(reversed(dict.fromkeys(reversed(list(terms)))))
        with self.database.writing() as session:
            stored = session.scalars(sa.select(StoredTerm).where(StoredTerm.glossary == glossary))
            known = {Term(each.english, each.japanese): each for each in stored}
            for term in known.keys() & {*given, *instead_of}:
                session.delete(known[term])
            for term in given:
                session.add(StoredTerm(glossary=glossary, **term._asdict()))
            return len(set(given) - set(known))

    def remove_terms(self, term: Term | None, glossary: str = "") -> int:
        """That one; with None, all."""
        if self.revision() is None:
            return 0
        with self.database.writing() as session:
            stored = session.scalars(sa.select(StoredTerm).where(StoredTerm.glossary == glossary))
            found = [each for each in stored if term in (None, (each.english, each.japanese))]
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
    return Revision(*session.execute(_REVISION).one())


def _lesson(case: StoredCase) -> Lesson:
    return Lesson(Pair(case.english, case.japanese), case.choice, case.context)


def _cases(session: Session, ids: Sequence[int]) -> list[Case]:
    cases, origins = {}, _origins(session, ids)
    for batch in batched(ids, BATCH):
        for c in session.scalars(sa.select(StoredCase).where(StoredCase.id.in_(batch))):
            names = tuple(origins[c.id])
            given = c.english, c.japanese, c.choice, names[0] if names else "", c.learned_at
            cases[c.id] = Case(c.id, *given, c.context, names, c.source)
    return [cases[number] for number in ids]


def _kin(session: Session, lessons: Sequence[Lesson]) -> dict[int, Lesson]:
    """The stored cases that share a key with any of these, by id."""
    kin = {}
    for batch in batched(lessons, BATCH):
        shared = [
            column.in_({each.keys[side] for each in batch} - {""})
            for side, column in enumerate(KEYS.values())
        ]
        found = session.scalars(sa.select(StoredCase).where(sa.or_(*shared)))
        kin.update({case.id: _lesson(case) for case in found})
    return kin


def _origins(session: Session, ids: Sequence[int]) -> dict[int, list[str]]:
    names = defaultdict(list)
    for batch in batched(ids, BATCH):
        query = sa.select(Origin.case_id, Origin.name).where(Origin.case_id.in_(batch))
        for number, name in session.execute(query.order_by(Origin.id)):
            names[number].append(name)
    return names


def _new_origins(session: Session, lessons: Sequence[Lesson]) -> list[tuple[int, str]]:
    """The ids of the stored ones, each with an origin that it does not have yet."""
    ids = {lesson: number for number, lesson in _kin(session, lessons).items()}
    known = _origins(session, list(ids.values()))
    given = dict.fromkeys((ids[each], each.origin) for each in lessons if each in ids)
    return [(number, name) for number, name in given if name not in known[number]]


def _remove(session: Session, ids: Sequence[int]) -> int:
    if not ids:
        return 0
    session.execute(sa.update(State).values(era=State.era + 1))
    session.execute(sa.delete(Origin).where(Origin.case_id.in_(ids)))
    removal = sa.delete(StoredCase).where(StoredCase.id.in_(ids))
    return session.connection().execute(removal).rowcount


def _news(session: Session | None, lessons: list[Lesson]) -> list[Lesson]:
    """A lesson is news if it is not stored, or would not be the last word on its sentences."""
    lessons = list(reversed(dict.fromkeys(reversed(lessons))))
    if session is None:
        return lessons
    stored = _kin(session, lessons)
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
