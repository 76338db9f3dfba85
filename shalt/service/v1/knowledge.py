"""Looking concepts up, walking the class hierarchy, and adding words to it."""

import os
from typing import Annotated

from fastapi import HTTPException, Query
from pydantic import BaseModel, Field

from shalt.curation import concepts
from shalt.runtime.resources import shipped
from shalt.service.state import Served
from shalt.service.v1.common import Asked, Filled, Words, needs, new_router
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


@router.get("/knowledge")
def find(service: Served, q: Name, limit: Annotated[int, Query(ge=1, le=1000)] = 50) -> Concepts:
    """The concepts with this text in their name or in one of their words, exact matches first."""
    return Concepts(concepts=[_concept(each) for each in service.knowledge.find(q)[:limit]])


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
    knowledge, children = service.translator._workspace.knowledge(), dict[str, list[str]]()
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


@router.post("/knowledge", dependencies=[needs("curate")])
def add(service: Served, asked: Entry) -> Addition:
    """Adds a concept with a word in each language."""
    name = service.knowledge.add(
        en=asked.english, ja=asked.japanese, category=asked.category, is_a=asked.is_a
    )
    return Addition(name=name)


def _concept(concept: concepts.Concept) -> Concept:
    found = Concept.model_validate(concept, from_attributes=True)
    found.place = found.place.removeprefix(f"{shipped('')}{os.sep}")
    return found
