"""The user's cases: listing, teaching, editing, forgetting and restoring them, and their files."""

import datetime
import re
from typing import Annotated

from fastapi import File, HTTPException, Query, Response, UploadFile
from pydantic import BaseModel, Field

from shalt.curation.review import ReviewItem
from shalt.languages import LANGUAGES, other_language
from shalt.memory.intake import file_lessons, lesson_of
from shalt.service.state import Served, Service
from shalt.service.v1.common import (
    CURATING,
    Added,
    Asked,
    Filled,
    Language,
    Offset,
    Pair,
    Words,
    new_router,
)
from shalt.service.v1.pair_files import EXPORT, Format, exported, imported
from shalt.structures import records
from shalt.structures.errors import ShaltError

router = new_router("cases")
_CHOICE = re.compile(r"(head|sense) (\d{1,9})=(.+)")


class Forgotten(BaseModel):
    """A case as it was listed."""

    english: Words
    japanese: Words
    choice: Words = Field("", description="Empty for a pair; else a choice about one side.")
    context: Words = ""
    origins: list[Filled] = []
    source: Language = Field("en", description="The side that was translated.")


class Case(Forgotten):
    id: int
    origin: str
    learned_at: datetime.datetime
    says: str = Field(description="The choice, in words.")


class Cases(BaseModel):
    cases: list[Case]
    total: int | None = Field(None, description="Given if `offset` was.")


class Lessons(Asked):
    pairs: list[Pair] = Field(min_length=1)
    origin: Filled = Field("service", max_length=200)
    context: Words = Field("", description="Their msgctxt, id or key.")
    source: Language = Field("en", description="The side that was translated.")


class Learned(Added):
    overruled_by: list[Pair] = Field([], description="The terms that win over a lone pair.")


class Imported(Added):
    ids: list[int] = Field(description="Forget these to undo it.")
    skipped: list[str]


class Ids(Asked):
    ids: list[Annotated[int, Field(ge=0, lt=1 << 31)]]


class Restored(Asked):
    cases: list[Forgotten]


@router.get("/cases", response_model_exclude_none=True)
def list_cases(
    service: Served,
    containing: Words = "",
    limit: Annotated[int, Query(ge=1, le=100_000)] = 100,
    offset: Offset = None,
) -> Cases:
    """Newest first. The search ignores case, width and accents."""
    found, total = service.store.page(containing, limit, offset or 0)
    return Cases(cases=[*map(_case, found)], total=None if offset is None else total)


@router.post("/cases", dependencies=CURATING, response_model_exclude_defaults=True)
def learn(service: Served, asked: Lessons) -> Learned:
    """Learns all the pairs or none. Every worker uses them from its next request on."""
    pairs = records.checked_pairs([(each.english, each.japanese) for each in asked.pairs])
    entries = [records.Entry(*pair, asked.context, source=asked.source) for pair in pairs]
    return _learned(service, entries, [asked.origin])


@router.put("/cases/{id}", dependencies=CURATING, response_model_exclude_defaults=True)
def edit(service: Served, id: int, asked: Pair) -> Learned:
    """The new pair takes the old one's context and origins, and has an id of its own."""
    old = next((each for each in service.store.cases() if each.id == id), None)
    if old is None or old.choice:
        raise HTTPException(404, "no such pair")
    entry = records.Entry(asked.english.strip(), asked.japanese.strip(), old.context, 0, old.source)
    learned = _learned(service, [entry], list(old.origins))
    if entry[:2] != (old.english, old.japanese):
        service.cases.forget(id)
    return learned


@router.delete("/cases/{id}", dependencies=CURATING, status_code=204)
def forget(service: Served, id: int) -> None:
    if not service.cases.forget(id):
        raise HTTPException(404, "no such case")


@router.post("/forget", dependencies=CURATING, status_code=204)
def forget_many(service: Served, asked: Ids) -> None:
    service.cases.forget(*asked.ids)


@router.post("/restore", dependencies=CURATING, status_code=204)
def restore(service: Served, asked: Restored) -> None:
    """Undoes forgetting. Shalt keeps no copy of what it forgot, so send the cases as listed."""
    for case in asked.cases:
        if not case.choice:
            entry = records.Entry(case.english, case.japanese, case.context, 0, case.source)
            _learned(service, [entry], case.origins)
        elif (choice := _CHOICE.fullmatch(case.choice)) is None:
            raise ShaltError(f"{case.choice[:40]!r} is not a choice")
        else:
            to = other_language(LANGUAGES[not case.english])
            item, word = (
                ReviewItem(service.translator, case.english or case.japanese, to),
                int(choice[2]),
            )
            if choice[1] == "head" and choice[3].isdecimal():
                item.attach(word, int(choice[3][:9]))
            else:
                item.choose(word, choice[3])


@router.post("/memory/import", dependencies=CURATING)
def import_cases(service: Served, file: Annotated[UploadFile, File()]) -> Imported:
    """Learns a file of pairs, in any format that `shalt learn` reads."""
    name, entries, skipped = imported(file)
    before = {(c.english, c.japanese, c.context) for c in service.store.cases()}
    lessons = file_lessons(entries, name, name, skipped.append)
    added = service.translator.workspace.learn(lessons)
    new = {(*lesson.pair, lesson.context) for lesson in lessons} - before
    ids = [c.id for c in service.store.cases() if (c.english, c.japanese, c.context) in new]
    return Imported(added=added, ids=ids, skipped=skipped)


@router.get("/memory/export", **EXPORT)
def export_cases(service: Served, format: Format = "tmx") -> Response:
    """The pairs that no later translation has superseded."""
    return exported(service.cases.live_pairs(), "memory", format)


def _learned(service: Service, entries: list[records.Entry], origins: list[str]) -> Learned:
    lessons = []
    for number, entry in enumerate(entries, 1):
        try:
            lessons += [lesson_of(entry, origin) for origin in origins or ["service"]]
        except ShaltError as cause:
            raise ShaltError(f"pair {number}: " * (len(entries) > 1) + str(cause)) from None
    added = service.translator.workspace.learn(lessons)
    terms = service.precedents.overruling(entries[0]) if len(entries) == 1 else []
    return Learned(added=added, overruled_by=[Pair(**term._asdict()) for term in terms])


def _case(case: records.Case) -> Case:
    given = {"learned_at": case.learned_at.replace(tzinfo=datetime.UTC), "says": _in_words(case)}
    return Case.model_validate(case._asdict() | given)


def _in_words(case: records.Case) -> str:
    def word(at: str) -> str:
        found = re.match(r"[ァ-ー]+|[一-鿿々]+[ぁ-ん]?|[\w'’-]+|\S+|", text[int(at) :])
        return f"“{re.sub('(?<=.)[をにがはのでとへも]$', '', found[0]) if found else ''}”"

    text, choice = case.english or case.japanese, _CHOICE.fullmatch(case.choice)
    if choice is None:
        return ""
    if choice[1] == "head":
        return f"{word(choice[2])} belongs to {word(choice[3])}"
    return f"{word(choice[2])} means “{re.sub(r'[A-Z]+:', '', choice[3])}”"
