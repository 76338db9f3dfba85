"""Translating text and files, and explaining a translation."""

from dataclasses import asdict, fields
from typing import Annotated, Any

from fastapi import File, Form, Request, UploadFile
from pydantic import BaseModel, Field

from shalt.documents import Settings
from shalt.explain.drawing import draw
from shalt.pipeline.style import checked_style
from shalt.service.state import Served
from shalt.service.v1.common import Asked, Filled, Language, Pair, Style, Words, new_router

router = new_router("translation")
MAX_EXPLAINED = 5000


class TranslateRequest(Asked):
    text: Words | list[Words] = Field(description="One text, or a batch.")
    to: Language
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


class Translations(BaseModel):
    translations: list[Translation]


class ExplainRequest(Asked):
    text: Filled = Field(max_length=MAX_EXPLAINED)
    to: Language
    style: Style = Field(default_factory=dict)
    svg: bool = Field(False, description="Add the drawing, under the key `svg`.")


class TranslatedFile(BaseModel):
    name: str
    url: str = Field(description="It needs no key, cannot be guessed, and expires.")
    segments: int
    memory_matches: int
    low_confidence: int
    withheld: int
    kept: int
    unknown_words: list[str]
    warnings: list[str]


@router.post("/translate")
def translate(service: Served, asked: TranslateRequest) -> Translations:
    """The translations are in the order of the texts."""
    found = service.translator.translate_many(
        [asked.text] if isinstance(asked.text, str) else asked.text,
        asked.to,
        asked.source,
        style=asked.style,
        glossary=[(term.english, term.japanese) for term in asked.glossary],
        verify=asked.verify,
        document=asked.document,
    )
    return Translations(translations=[Translation(**asdict(each)) for each in found])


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
    to: Annotated[Language, Form()],
    source: Annotated[Language | None, Form()] = None,
    min_confidence: Annotated[float, Form(ge=0, le=1)] = 0.0,
    style: Annotated[list[str] | None, Form(description="Each as KEY=VALUE.")] = None,
) -> TranslatedFile:
    """Segments less sure than `min_confidence` are left untranslated."""
    styles = checked_style(dict(each.partition("=")[::2] for each in style or ()))
    done = service.translate_file(file, Settings(to, source, min_confidence, style=styles))
    return TranslatedFile.model_validate(
        {
            **{each.name: getattr(done.summary, each.name) for each in fields(done.summary)},
            "name": done.filename,
            "url": str(request.url_for("download", name=done.download)),
            "unknown_words": [word for word, _ in done.summary.unknown_words.most_common(100)],
        }
    )
