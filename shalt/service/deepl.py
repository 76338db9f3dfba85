"""The DeepL protocol: translating text and documents."""

import asyncio
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, BeforeValidator, Field
from starlette.datastructures import UploadFile

from shalt.documents import Settings
from shalt.languages import detect, language_code
from shalt.messages.model import joint
from shalt.service.batching import Order
from shalt.service.deepl_glossaries import terms_of
from shalt.service.deepl_languages import FORMAL
from shalt.service.keys import authorise, header_key
from shalt.service.parameters import Parameters, Text, Texts
from shalt.service.state import LANGUAGE_NAMES, Served, Service
from shalt.structures.errors import ShaltError

router = APIRouter(include_in_schema=False)
Data = dict[str, Any]

REGISTERS = {"more": "polite", "less": "plain"}


async def check_key(request: Request, service: Served, given: Parameters) -> None:
    key = header_key(request) or str(given.get("auth_key", ""))
    changes = request.method != "GET" and "/glossaries" in request.scope["path"]
    authorise(service.settings, key, "curate" if changes else "read", absent=403, wrong=403)


class _Wanted(BaseModel):
    target_lang: Text = Field(min_length=1)
    source_lang: Text = ""
    formality: Literal["default", "more", "less", "prefer_more", "prefer_less"] = "default"
    glossary_id: Text = ""
    glossary_ids: Texts = Field([], max_length=5)
    ignore_tags: Texts = []

    @property
    def glossaries(self) -> list[str]:
        return _items([self.glossary_id, *self.glossary_ids])

    def settings(self, service: Service, source: str | None, to: str) -> Settings:
        formality = self.formality
        if formality in REGISTERS and to != FORMAL:
            raise ShaltError(f"formality: {LANGUAGE_NAMES[to]} has none; use prefer_{formality}")
        register = REGISTERS.get(formality.removeprefix("prefer_")) if to == FORMAL else None
        if self.glossaries and not source:
            raise ShaltError("source_lang: it is needed with a glossary")
        # Of two terms the later wins, and of DeepL's glossaries the first.
        terms = [t for each in self.glossaries[::-1] for t in terms_of(service, each, source or "")]
        style, kept = {"register": register} if register else None, _items(self.ignore_tags)
        return Settings(to, source, style=style, glossary=terms, kept_elements=kept)


class _Translate(_Wanted):
    text: Texts = Field(min_length=1)
    tag_handling: Literal["", "xml", "html"] = ""
    split_sentences: Annotated[str, BeforeValidator(str)] = "1"


class _Upload(_Wanted):
    filename: Text = ""
    output_format: Text = ""


class _Handle(BaseModel):
    document_key: Text


@router.post("/v2/translate")
async def translate(service: Served, given: Parameters) -> Data:
    asked = _Translate.model_validate(given)
    results = texts = asked.text
    if direction := service.direction(asked.source_lang, asked.target_lang):
        if asked.glossaries:  # They are read from the database.
            settings = await asyncio.to_thread(asked.settings, service, *direction)
        else:
            settings = asked.settings(service, *direction)
        if asked.split_sentences in ("0", "nonewlines"):
            texts = [*map(_on_one_line, texts)]
        done = await service.batcher.translate(Order(texts, settings, asked.tag_handling))
        results = [each.text for each in done]
    stated = asked.source_lang.partition("-")[0]
    return {
        "translations": [
            {
                "text": result,
                "detected_source_language": (stated or detect(text)).upper(),
                "billed_characters": len(text),
            }
            for text, result in zip(asked.text, results, strict=True)
        ]
    }


@router.post("/v2/document")
def upload(service: Served, given: Parameters) -> Data:
    """It is translated before the reply. The key is the secret part of its download's name."""
    asked, file = _Upload.model_validate(given), given.get("file")
    if not isinstance(file, UploadFile):
        raise ShaltError("file: send one file, as multipart/form-data")
    file.filename = asked.filename or file.filename or ""
    if not file.filename.lower().endswith(asked.output_format.lower()):
        raise ShaltError("output_format: a file keeps its own format")
    source = language_code(asked.source_lang) if asked.source_lang else None
    settings = asked.settings(service, source, language_code(asked.target_lang))
    number, _, key = service.translate_file(file, settings).download.partition("-")
    return {"document_id": f"{number}-{key[:16]}", "document_key": key[16:]}


@router.post("/v2/document/{id}")
def status(service: Served, id: str, given: Parameters) -> Data:
    text = bytes(result(service, id, given).body).decode()
    return {"document_id": id, "status": "done", "billed_characters": len(text)}


@router.post("/v2/document/{id}/result")
def result(service: Served, id: str, given: Parameters) -> Response:
    return service.downloads.response(id + _Handle.model_validate(given).document_key)


@router.api_route("/v2/usage", methods=["GET", "POST"])
async def usage() -> Data:
    """Nothing is counted. Clients read a limit of 0 as exhausted."""
    return {"character_count": 0, "character_limit": 10**12}


def _items(lists: list[str]) -> list[str]:
    return [item for each in lists for item in map(str.strip, each.split(",")) if item]


def _on_one_line(text: str) -> str:
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return "".join(
        joint(last, line) * bool(last) + line
        for last, line in zip(["", *lines], lines, strict=False)
    )
