"""The user's cases and glossary, and the steps of a review."""

import datetime
from typing import Annotated

from fastapi import HTTPException, Query
from pydantic import BaseModel, Field

from shalt.curation.review import ReviewItem
from shalt.service.state import Served
from shalt.service.v1.common import Asked, Filled, Language, Pair, Words, needs, new_router
from shalt.service.v1.translation import MAX_EXPLAINED

router = new_router("cases")
CURATING = [needs("curate")]


class Case(BaseModel):
    id: int
    english: str
    japanese: str
    choice: str = Field(description="Empty for a pair; else a reviewer's choice about one side.")
    origin: str
    learned_at: datetime.datetime


class Cases(BaseModel):
    cases: list[Case]


class Lessons(Asked):
    pairs: list[Pair] = Field(min_length=1)
    origin: Filled = Field("service", max_length=200)


class Terms(Asked):
    terms: list[Pair]


class Added(BaseModel):
    added: int = Field(description="How many were new.")


class ReviewRequest(Asked):
    texts: list[Words]
    to: Language


class Review(BaseModel):
    pending: list[str] = Field(description="Least certain first.")
    done: int = Field(description="How many the memory has already.")


class _Choice(Asked):
    text: Filled = Field(max_length=MAX_EXPLAINED)
    to: Language
    word: int | Filled = Field(description="Its offset (`at` in an explanation) or its text.")


class HeadChoice(_Choice):
    head: int | Filled


class SenseChoice(_Choice):
    sense: Filled = Field(description="Its `concept`, `translation` or `expression`.")


class Chosen(BaseModel):
    text: str = Field(description="The translation with that choice.")


@router.get("/cases")
def list_cases(
    service: Served, containing: Words = "", limit: Annotated[int, Query(ge=1, le=100_000)] = 100
) -> Cases:
    """The newest cases, newest first."""
    found = reversed(service.cases.list(containing, limit))
    stamped = (c._replace(learned_at=c.learned_at.replace(tzinfo=datetime.UTC)) for c in found)
    return Cases(cases=[Case(**each._asdict()) for each in stamped])


@router.post("/cases", dependencies=CURATING)
def learn(service: Served, asked: Lessons) -> Added:
    """Learns all the pairs or none. Every worker uses them from its next request on."""
    pairs = [(each.english, each.japanese) for each in asked.pairs]
    return Added(added=service.cases.learn(pairs, asked.origin))


@router.delete("/cases/{id}", dependencies=CURATING, status_code=204)
def forget(service: Served, id: int) -> None:
    if not service.cases.forget(id):
        raise HTTPException(404, "no such case")


@router.post("/review")
def review(service: Served, asked: ReviewRequest) -> Review:
    """Puts sentences in the order in which to review them. It stores nothing."""
    session = service.cases.review(asked.texts, asked.to)
    return Review(pending=session.pending, done=session.done)


@router.post("/review/head", dependencies=CURATING)
def attach(service: Served, asked: HeadChoice) -> Chosen:
    """Hangs a word from another of its possible heads, and learns from that."""
    item = ReviewItem(service.translator, asked.text, asked.to)
    return Chosen(text=item.attach(asked.word, asked.head).text)


@router.post("/review/sense", dependencies=CURATING)
def choose(service: Served, asked: SenseChoice) -> Chosen:
    """Gives a word another of its senses, and learns from that."""
    item = ReviewItem(service.translator, asked.text, asked.to)
    return Chosen(text=item.choose(asked.word, asked.sense).text)


@router.get("/glossary")
def list_terms(service: Served) -> Terms:
    return Terms(terms=[Pair(**term._asdict()) for term in service.cases.terms()])


@router.post("/glossary", dependencies=CURATING)
def add_terms(service: Served, asked: Terms) -> Added:
    """Terms that every translation obeys. One with equal sides is never translated."""
    return Added(added=service.cases.add_terms([(t.english, t.japanese) for t in asked.terms]))


@router.delete("/glossary", dependencies=CURATING, status_code=204)
def remove_term(service: Served, word: Filled) -> None:
    """Removes the terms that have this word on either side."""
    if not service.cases.remove_term(word):
        raise HTTPException(404, "no such term")
