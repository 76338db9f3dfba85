"""DeepL's named glossaries. One has a dictionary for each direction; /v2 sees only its first."""

import csv
import datetime
import io
import uuid
from typing import Any, Literal

from fastapi import APIRouter, HTTPException, Response
from pydantic import BaseModel, Field

from shalt.languages import LANGUAGES, language_code, other_language
from shalt.service.parameters import Parameters, Text
from shalt.service.state import Served, Service
from shalt.structures.errors import ShaltError

router = APIRouter(include_in_schema=False)
Data = dict[str, Any]


class _Direction(BaseModel):
    source_lang: Text
    target_lang: Text

    def source(self) -> str:
        if (source := language_code(self.source_lang)) == language_code(self.target_lang):
            raise ShaltError("source_lang and target_lang are the same language")
        return source


class _Dictionary(_Direction):
    entries: Text
    entries_format: Literal["tsv", "csv"] = "tsv"

    def terms(self) -> dict[str, str]:
        terms: dict[str, str] = {}
        for number, row in enumerate(self._rows(), 1):
            cells = [" ".join(cell.split()) for cell in row]
            if not any(cells):
                continue
            if len(cells) != 2 or not all(cells):
                raise ShaltError(f"entries: line {number} needs a source term and a target term")
            if terms.setdefault(cells[0], cells[1]) != cells[1]:
                raise ShaltError(f"entries: line {number} repeats the source term {cells[0]!r}")
        if not terms:
            raise ShaltError("entries: there are none")
        return terms

    def _rows(self) -> list[list[str]]:
        text = io.StringIO(self.entries.removeprefix("\ufeff"), newline=None)
        if self.entries_format == "tsv":
            return [line.rstrip().split("\t") for line in text]
        try:
            rows = list(csv.reader(text, strict=True, skipinitialspace=True))
        except csv.Error as error:
            raise ShaltError(f"entries: malformed CSV: {error}") from None
        # A row may name its languages, and is ignored if they are not the dictionary's.
        source = self.source()
        own = [source, other_language(source)]
        rows = [row for row in rows if len(row) != 4 or [c.strip().lower() for c in row[2:]] == own]
        return [row[:2] if len(row) == 4 else row for row in rows]


class _Change(BaseModel):
    name: Text = ""
    dictionaries: list[_Dictionary] = []

    def apply(self, glossary: Data) -> None:
        glossary["name"] = self.name or glossary["name"]
        for each in self.dictionaries:
            glossary["dictionaries"].setdefault(each.source(), {}).update(each.terms())


class _Glossary(_Change):
    name: Text = Field(min_length=1)
    dictionaries: list[_Dictionary] = Field(min_length=1)


def terms_of(service: Service, id: str, source: str) -> list[tuple[str, str]]:
    """English terms with their Japanese."""
    terms = _found(service, id)["dictionaries"].get(source)
    if terms is None:
        raise ShaltError(f"the glossary {id} has no dictionary from {source}")
    return [(a, b) if source == LANGUAGES[0] else (b, a) for a, b in terms.items()]


@router.post("/v2/glossaries", status_code=201)
def create_v2(service: Served, given: Parameters) -> Data:
    dictionary = _Dictionary.model_validate(given)
    return _as_v2(create(service, {**given, "dictionaries": [dictionary]}))


@router.get("/v2/glossaries")
def list_v2(service: Served) -> Data:
    found = list_all(service)["glossaries"]
    return {"glossaries": [_as_v2(each) for each in found if each["dictionaries"]]}


@router.get("/v2/glossaries/{id}")
def show_v2(service: Served, id: str) -> Data:
    return _as_v2(show(service, id))


@router.get("/v2/glossaries/{id}/entries")
def entries_v2(service: Served, id: str) -> Response:
    found = entries(service, id, show_v2(service, id))["dictionaries"][0]
    return Response(found["entries"], media_type="text/tab-separated-values")


@router.post("/v3/glossaries", status_code=201)
def create(service: Served, given: Parameters) -> Data:
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="milliseconds")
    id, glossary = str(uuid.uuid4()), {"created": now.replace("+00:00", "Z"), "dictionaries": {}}
    _Glossary.model_validate(given).apply(glossary)
    service.glossaries.put(id, glossary)
    return _described(id, glossary)


@router.get("/v3/glossaries")
def list_all(service: Served) -> Data:
    return {"glossaries": [_described(*each) for each in service.glossaries.all().items()]}


@router.get("/v3/glossaries/{id}")
def show(service: Served, id: str) -> Data:
    return _described(id, _found(service, id))


@router.patch("/v3/glossaries/{id}")
def change(service: Served, id: str, given: Parameters) -> Data:
    _found(service, id)
    service.glossaries.change(id, _Change.model_validate(given).apply)
    return show(service, id)


@router.delete("/v2/glossaries/{id}", status_code=204)
@router.delete("/v3/glossaries/{id}", status_code=204)
def delete(service: Served, id: str) -> None:
    _found(service, id)
    service.glossaries.remove(id)


@router.get("/v3/glossaries/{id}/entries")
def entries(service: Served, id: str, given: Parameters) -> Data:
    source = _Direction.model_validate(given).source()
    text = "\n".join(map("\t".join, _dictionary(service, id, source).items()))
    return {"dictionaries": [{**_languages(source), "entries": text, "entries_format": "tsv"}]}


@router.put("/v3/glossaries/{id}/dictionaries")
def replace_dictionary(service: Served, id: str, given: Parameters) -> Data:
    _found(service, id)
    dictionary = _Dictionary.model_validate(given)
    source, terms = dictionary.source(), dictionary.terms()
    service.glossaries.change(id, lambda found: found["dictionaries"].update({source: terms}))
    return {**_languages(source), "entry_count": len(terms)}


@router.delete("/v3/glossaries/{id}/dictionaries", status_code=204)
def delete_dictionary(service: Served, id: str, given: Parameters) -> None:
    source = _Direction.model_validate(given).source()
    _dictionary(service, id, source)
    service.glossaries.change(id, lambda found: found["dictionaries"].pop(source, None))


def _found(service: Service, id: str) -> Data:
    if (glossary := service.glossaries.get(id)) is None:
        raise HTTPException(404, "no such glossary")
    return glossary


def _dictionary(service: Service, id: str, source: str) -> dict[str, str]:
    if (terms := _found(service, id)["dictionaries"].get(source)) is None:
        raise HTTPException(404, f"the glossary has no dictionary from {source}")
    return dict(terms)


def _languages(source: str) -> Data:
    return {"source_lang": source, "target_lang": other_language(source)}


def _described(id: str, glossary: Data) -> Data:
    return {
        "glossary_id": id,
        "name": glossary["name"],
        "ready": True,
        "creation_time": glossary["created"],
        "dictionaries": [
            {**_languages(source), "entry_count": len(terms)}
            for source, terms in glossary["dictionaries"].items()
        ],
    }


def _as_v2(described: Data) -> Data:
    if not (dictionaries := described.pop("dictionaries")):
        raise HTTPException(404, "the glossary has no dictionary")
    return {**described, **dictionaries[0]}
