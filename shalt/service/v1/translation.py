"""Translating text and files, and explaining a translation."""

import asyncio
from dataclasses import asdict, fields
from typing import Annotated, Any

from fastapi import File, Form, Request, UploadFile
from pydantic import BaseModel, Field

from shalt.documents import Settings
from shalt.explain.drawing import draw
from shalt.languages import detect, other_language
from shalt.service.batching import Order
from shalt.service.state import Served
from shalt.service.v1.common import (
    Asked,
    Filled,
    Language,
    Pair,
    Style,
    Styles,
    Words,
    new_router,
    style_of,
)

router = new_router("translation")
MAX_EXPLAINED = 5000


class TranslateRequest(Asked):
    text: Words | list[Words] = Field(description="One text, or a batch.")
    to: Language | None = Field(None, description="By default, the one that each text is not in.")
    source: Language | None = Field(None, description="By default it is detected for each text.")
    style: Style = Field(default_factory=dict)
    glossary: list[Pair] = Field([], description="Terms for this request, which win over all.")
    document: bool = Field(False, description="The texts follow each other and share a context.")
    verify: bool = Field(False, description="Analyse the output, and warn where it differs.")


class Translation(BaseModel):
    text: str
    confidence: float = Field(ge=0, le=1)
    warnings: list[str]
    alternatives: list[str]
    from_memory: bool
    unknown_words: list[str]
    alignment: list[tuple[tuple[int, int], tuple[int, int]]] = Field(
        description="A source span with a target span, counted in code points."
    )
    to: Language | None = Field(None, description="Given if the request left it out.")


class Translations(BaseModel):
    translations: list[Translation]


class ExplainRequest(Asked):
    text: Filled = Field(max_length=MAX_EXPLAINED)
    to: Language
    style: Style = Field(default_factory=dict)
    svg: bool = Field(False, description="Add the drawing, under the key `svg`.")


class TranslatedFile(BaseModel):
    name: str
    to: Language
    url: str = Field(description="It needs no key, cannot be guessed, and expires.")
    segments: int
    memory_matches: int
    low_confidence: int
    withheld: int
    kept: int
    unknown_words: list[str]
    warnings: list[str]


@router.post("/translate", response_model_exclude_none=True)
async def translate(service: Served, asked: TranslateRequest) -> Translations:
    """The translations are in the order of the texts."""
    texts = [asked.text] if isinstance(asked.text, str) else asked.text
    given = asked.to or (asked.source and other_language(asked.source))
    targets = [given] * len(texts) if given else await asyncio.to_thread(_targets, texts)
    terms, found = [(term.english, term.japanese) for term in asked.glossary], {}
    for to in dict.fromkeys(targets):
        own = [text for text, target in zip(texts, targets, strict=True) if target == to]
        settings = Settings(to, asked.source, style=asked.style, glossary=terms)
        order = Order(own, settings, document=asked.document, verify=asked.verify)
        found[to] = iter(await service.batcher.translate(order))
    return Translations(
        translations=[
            Translation.model_validate(asdict(next(found[to])) | {"to": None if asked.to else to})
            for to in targets
        ]
    )


def _targets(texts: list[str]) -> list[str]:
    return [other_language(detect(text)) for text in texts]


@router.post("/explain")
def explain(service: Served, asked: ExplainRequest) -> dict[str, Any]:
    """Every stage, with the rule or case behind each choice, as `shalt explain --json` gives it."""
    explanation = service.translator.explain(asked.text, asked.to, style=asked.style)
    return {**explanation, **({"svg": draw(explanation)} if asked.svg else {})}


@router.post("/files")
def translate_file(
    request: Request,
    service: Served,
    file: Annotated[UploadFile, File(description="Its extension names its format.")],
    to: Annotated[Language | None, Form(description="By default it is detected.")] = None,
    source: Annotated[Language | None, Form()] = None,
    min_confidence: Annotated[float, Form(ge=0, le=1)] = 0.0,
    style: Styles = None,
) -> TranslatedFile:
    """Segments less sure than `min_confidence` are left untranslated."""
    settings = Settings(to or "", source, min_confidence, style=style_of(style))
    done = service.translate_file(file, settings)
    return TranslatedFile.model_validate(
        {
            **{each.name: getattr(done.summary, each.name) for each in fields(done.summary)},
            "name": done.filename,
            "to": done.to,
            "url": str(request.url_for("download", name=done.download)),
            "unknown_words": [word for word, _ in done.summary.unknown_words.most_common(100)],
        }
    )
