"""The LibreTranslate protocol."""

import asyncio
import contextlib
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from fastapi import APIRouter, Depends, Request, Response
from pydantic import BaseModel, BeforeValidator, Field
from starlette.datastructures import UploadFile

from shalt.documents import Settings
from shalt.languages import LANGUAGES, adapter, detect, language_code, other_language
from shalt.service.batching import Order
from shalt.service.errors import Json
from shalt.service.keys import Right, authorise, header_key
from shalt.service.parameters import Parameters, Text, Texts, parameters
from shalt.service.state import EXTENSIONS, LANGUAGE_NAMES, Served, Service, served
from shalt.structures.errors import ShaltError
from shalt.structures.records import Translation

router = APIRouter(include_in_schema=False)
Data = dict[str, Any]
_parameters = contextlib.asynccontextmanager(parameters)


def _authorise(request: Request, service: Service, given: Data, right: Right) -> None:
    key = given.get("api_key") or header_key(request)
    authorise(service.settings, key if isinstance(key, str) else "", right, absent=400, wrong=403)


def _needs(right: Right) -> Any:
    async def check(request: Request, service: Served, given: Parameters) -> None:
        _authorise(request, service, given, right)

    return Depends(check)


class _Query(BaseModel):
    q: Texts

    @classmethod
    def read(cls, given: Data) -> Self:
        if given.get("q") in ("", []):
            raise ShaltError("q: there is no text")
        return cls.model_validate(given)


class _Direction(BaseModel):
    source: Annotated[Text, Field(min_length=1)]
    target: Annotated[Text, Field(min_length=1)]

    @property
    def stated_source(self) -> str | None:
        return None if self.source.lower() == "auto" else self.source


class _Translate(_Query, _Direction):
    format: Annotated[Literal["text", "html"], BeforeValidator(lambda v: v or "text")] = "text"
    alternatives: Annotated[int, BeforeValidator(lambda v: v or 0)] = 0


class _Suggestion(_Direction):
    q: Text
    s: Text


async def translate(request: Request) -> Json:
    """A plain Starlette route, since FastAPI's injection takes a tenth of a sentence's time."""
    service = await served(request)
    async with _parameters(request) as given:
        _authorise(request, service, given, "read")
        return Json(await _translated(service, given))


router.add_route("/translate", translate, methods=["POST"], include_in_schema=False)


async def _translated(service: Service, given: Data) -> Data:
    asked = _Translate.read(given)
    direction = service.direction(asked.stated_source, asked.target)
    if direction is None:
        results = [Translation(text, 0.0) for text in asked.q]
    else:
        markup = "html" if asked.format == "html" else ""
        results = await service.batcher.translate(
            Order(asked.q, Settings(direction[1], direction[0]), markup)
        )
    reply: dict[str, list[Any]] = {"translatedText": [each.text for each in results]}
    if asked.stated_source is None:
        reply["detectedLanguage"] = [await asyncio.to_thread(_detected, asked.q)] * len(results)
    if asked.alternatives > 0:
        reply["alternatives"] = [each.alternatives[: asked.alternatives] for each in results]
    is_batch = isinstance(given["q"], list)
    return {name: values if is_batch else values[0] for name, values in reply.items()}


@router.post("/detect", dependencies=[_needs("read")])
def detect_language(given: Parameters) -> list[Data]:
    return [_detected(_Query.read(given).q)]


@router.api_route("/languages", methods=["GET", "POST"])
async def languages() -> list[Data]:
    return [{**_language(code), "targets": [other_language(code)]} for code in LANGUAGES]


@router.post("/translate_file", dependencies=[_needs("read")])
def translate_file(request: Request, service: Served, given: Parameters) -> Data:
    asked, file = _Direction.model_validate(given), given.get("file")
    if not isinstance(file, UploadFile):
        raise ShaltError("file: send one file, as multipart/form-data")
    source = asked.stated_source and language_code(asked.stated_source)
    done = service.translate_file(file, Settings(language_code(asked.target), source))
    return {"translatedFileUrl": str(request.url_for("download", name=done.download))}


@router.get("/download_file/{name}")
def download(service: Served, name: str) -> Response:
    return service.downloads.response(name)


@router.post("/suggest", dependencies=[_needs("curate")])
def suggest(service: Served, given: Parameters) -> Data:
    asked = _Suggestion.model_validate(given)
    target = language_code(asked.target)
    if asked.stated_source and language_code(asked.source) == target:
        raise ShaltError("source and target are the same language")
    pair = (asked.s, asked.q) if target == LANGUAGES[0] else (asked.q, asked.s)
    service.cases.learn([pair], origin="suggestion")
    return {"success": True}


@router.get("/frontend/settings")
async def frontend_settings(service: Served) -> Data:
    return {
        "charLimit": -1,
        "frontendTimeout": 500,
        "apiKeys": service.settings.has_keys,
        "keyRequired": service.settings.has_keys,
        "suggestions": True,
        "filesTranslation": True,
        "supportedFilesFormat": EXTENSIONS,
        "language": {"source": _language(LANGUAGES[0]), "target": _language(LANGUAGES[1])},
    }


def _language(code: str) -> Data:
    return {"code": code, "name": LANGUAGE_NAMES[code]}


def _detected(texts: Sequence[str]) -> Data:
    """The confidence is the share of the letters that are in the language's script."""
    text = "\n".join(texts)
    code, letters = detect(text), sum(map(str.isalpha, text))
    own = sum(char.isalpha() for run in adapter(code).script.findall(text) for char in run)
    return {"language": code, "confidence": round(100 * own / max(letters, 1), 1)}
