"""Looking concepts up, walking the class hierarchy, and adding words to it."""

import os
import re
from typing import Annotated

from fastapi import HTTPException, Query
from pydantic import BaseModel, Field

from shalt.curation import concepts
from shalt.knowledge.notation import read_definitions
from shalt.runtime.resources import shipped
from shalt.service.state import Served, Service
from shalt.service.v1.common import CURATING, Asked, Filled, Offset, Words, new_router
from shalt.structures.dependency import CATEGORIES
from shalt.structures.errors import ShaltError

router = new_router("knowledge")
Name = Annotated[Filled, Field(max_length=80)]


class Word(BaseModel):
    text: str
    category: str


class Slot(BaseModel):
    name: str
    sem: list[str]
    value: list[str]
    source: str = Field(description="The class that defines it.")


class Concept(BaseModel):
    name: str
    is_a: list[str]
    ancestors: list[str]
    words: dict[str, list[Word]]
    slots: list[Slot]
    place: str


class Concepts(BaseModel):
    concepts: list[Concept]
    total: int


class Class(BaseModel):
    name: str
    words: dict[str, list[Word]]
    subclasses: int


class Classes(BaseModel):
    classes: list[Class]


class Entry(Asked):
    english: Name
    japanese: Name
    category: Name = Field("n", examples=[each.lower() for each in CATEGORIES])
    is_a: list[Name] = Field([], description="The classes that the new concept goes under.")


class Addition(BaseModel):
    name: str = Field(description="What `shalt kb` calls this addition.")
    concepts: list[str] = Field(description="Those that it gives words to.")
    notation: str
    entry: Entry | None = Field(description="Given if it is no more than one entry.")


class Additions(BaseModel):
    additions: list[Addition]


@router.get("/knowledge")
def find(
    service: Served,
    q: Name,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    offset: Offset = None,
) -> Concepts:
    """The concepts with this text in their name or in one of their words, exact matches first."""
    found = service.knowledge.find(q)
    return Concepts(concepts=[*map(_concept, found[offset:][:limit])], total=len(found))


@router.get("/knowledge/concept")
def show(service: Served, name: Name) -> Concept:
    """One concept, by its name or by a word for it."""
    try:
        return _concept(service.knowledge.show(name)[0])
    except ShaltError as error:
        raise HTTPException(404, str(error)) from None


@router.get("/knowledge/classes")
def classes(service: Served, under: Words = "") -> Classes:
    """The written classes directly under one; by default those at the top."""
    knowledge, children = service.translator.workspace.knowledge(), dict[str, list[str]]()
    for name, each in knowledge.classes.written.items():
        for parent in each.is_a or ("",):
            children.setdefault(parent, []).append(name)
    names = sorted(children.get(under, ()), key=lambda name: (name not in children, name))
    found = (_concept(concepts.describe(knowledge, name)) for name in names)
    return Classes(
        classes=[
            Class(name=each.name, words=each.words, subclasses=len(children.get(each.name, ())))
            for each in found
        ]
    )


@router.post("/knowledge", dependencies=CURATING)
def add(service: Served, asked: Entry) -> Addition:
    """Adds a concept with a word in each language."""
    name = service.knowledge.add(
        en=asked.english, ja=asked.japanese, category=asked.category, is_a=asked.is_a
    )
    return _addition(name, service.knowledge.additions()[name])


@router.get("/knowledge/additions")
def list_additions(service: Served) -> Additions:
    """All that was added, here or with `shalt kb`, newest first."""
    stored = reversed(service.knowledge.additions().items())
    return Additions(additions=[_addition(*each) for each in stored])


@router.put("/knowledge/additions", dependencies=CURATING)
def edit_addition(service: Served, name: Filled, asked: Entry) -> Addition:
    """Replaces an addition, unless other knowledge needs it. Its name follows its words."""
    before = _stored(service, name)
    new = add(service, asked)
    try:
        if new.name != name:
            service.knowledge.remove(name)
    except ShaltError:
        if new.name not in before:
            service.knowledge.remove(new.name)
        raise
    return new


@router.delete("/knowledge/additions", dependencies=CURATING, status_code=204)
def remove_addition(service: Served, name: Filled) -> None:
    _stored(service, name)
    service.knowledge.remove(name)


def _stored(service: Service, name: str) -> dict[str, str]:
    if name not in (stored := service.knowledge.additions()):
        raise HTTPException(404, "no such addition")
    return stored


def _addition(name: str, notation: str) -> Addition:
    found = read_definitions(notation, name)
    names = list(dict.fromkeys(rule.concept for rule in found.lexical_rules))
    words = {rule.language: rule.word.partition(":") for rule in found.lexical_rules}
    entry = None
    if re.fullmatch(r"\(entry .*\s*", notation) and len(found.lexical_rules) == len(words) == 2:
        entry = Entry.model_construct(
            english=words["en"][2],
            japanese=words["ja"][2],
            category=words["en"][0].lower(),
            is_a=[parent for each in found.classes for parent in each.is_a],
        )
    return Addition(name=name, concepts=names, notation=notation, entry=entry)


def _concept(concept: concepts.Concept) -> Concept:
    found = Concept.model_validate(concept, from_attributes=True)
    found.place = found.place.removeprefix(f"{shipped('')}{os.sep}")
    return found
