"""The terms that every translation obeys."""

from typing import Annotated

from fastapi import File, HTTPException, Query, Response, UploadFile
from pydantic import BaseModel, Field

from shalt.memory.store import folded
from shalt.service.state import Served
from shalt.service.v1.common import CURATING, Added, Asked, Filled, Offset, Pair, Words, new_router
from shalt.service.v1.pair_files import EXPORT, Format, exported, imported
from shalt.structures.records import Entry, Term, checked_pairs

router = new_router("glossary")


class Terms(Asked):
    terms: list[Pair]


class Page(BaseModel):
    terms: list[Pair]
    total: int | None = Field(None, description="Given if `offset` was.")


class Change(Asked):
    remove: list[Pair] = Field([])
    add: list[Pair] = Field([])


class ImportedTerms(Added):
    terms: list[Pair] = Field(description="The new ones. Remove these to undo it.")
    skipped: list[str]


@router.get("/glossary", response_model_exclude_none=True)
def list_terms(
    service: Served,
    containing: Words = "",
    limit: Annotated[int | None, Query(ge=1)] = None,
    offset: Offset = None,
) -> Page:
    """Oldest first, or newest first with an `offset`. The search is as that of the cases."""
    wanted = folded(containing)
    found = [term for term in service.cases.terms() if wanted in folded("\0".join(term))]
    page = (found if offset is None else found[::-1][offset:])[:limit]
    return Page(terms=_pairs(page), total=None if offset is None else len(found))


@router.post("/glossary", dependencies=CURATING)
def add_terms(service: Served, asked: Terms) -> Added:
    """One with equal sides is never translated."""
    return Added(added=service.store.add_terms(_terms(asked.terms)))


@router.patch("/glossary", dependencies=CURATING)
def change_terms(service: Served, asked: Change) -> Added:
    """Removes some terms and adds others, in one step. The reverse change undoes it."""
    return Added(added=service.store.add_terms(_terms(asked.add), instead_of=_terms(asked.remove)))


@router.delete("/glossary", dependencies=CURATING, status_code=204)
def remove_term(service: Served, word: Filled) -> None:
    """Removes the terms that have this word on either side."""
    if not service.cases.remove_term(word):
        raise HTTPException(404, "no such term")


@router.post("/glossary/import", dependencies=CURATING)
def import_terms(service: Served, file: Annotated[UploadFile, File()]) -> ImportedTerms:
    _, entries, skipped = imported(file)
    terms, before = [Term(*entry[:2]) for entry in entries], set(service.cases.terms())
    new = [term for term in dict.fromkeys(terms) if term not in before]
    return ImportedTerms(added=service.store.add_terms(terms), terms=_pairs(new), skipped=skipped)


@router.get("/glossary/export", **EXPORT)
def export_terms(service: Served, format: Format = "tbx") -> Response:
    return exported([Entry(*term) for term in service.cases.terms()], "glossary", format)


def _terms(pairs: list[Pair]) -> list[Term]:
    return [Term(*pair) for pair in checked_pairs([(p.english, p.japanese) for p in pairs])]


def _pairs(terms: list[Term]) -> list[Pair]:
    return [Pair(**term._asdict()) for term in terms]
