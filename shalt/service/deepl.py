"""The DeepL protocol: translation and the lists of languages."""

from typing import Any, Literal

from fastapi import APIRouter, Depends, Request
from pydantic import BaseModel, Field

from shalt.documents import Settings
from shalt.languages import LANGUAGES, detect, other_language
from shalt.service.deepl_glossaries import terms_of
from shalt.service.keys import authorise, header_key
from shalt.service.parameters import Parameters, Text, Texts
from shalt.service.state import LANGUAGE_NAMES, Served, Service
from shalt.structures.errors import ShaltError

Data = dict[str, Any]

FORMAL = "ja"
"""The language that has registers."""
REGISTERS = {"more": "polite", "less": "plain"}
VARIANTS = {"EN-GB": "English (British)", "EN-US": "English (American)"}
"""The official client refuses a plain EN as a target."""


async def check_key(request: Request, service: Served, given: Parameters) -> None:
    key = header_key(request) or str(given.get("auth_key", ""))
    changes = request.method != "GET" and "/glossaries" in request.scope["path"]
    authorise(service.settings, key, "curate" if changes else "read", absent=403, wrong=403)


router = APIRouter(include_in_schema=False, dependencies=[Depends(check_key)])


class _Translate(BaseModel):
    text: Texts = Field(min_length=1)
    target_lang: Text = Field(min_length=1)
    source_lang: Text = ""
    formality: Literal["default", "more", "less", "prefer_more", "prefer_less"] = "default"
    glossary_id: Text = ""
    glossary_ids: Texts = Field([], max_length=5)
    tag_handling: Literal["", "xml", "html"] = ""
    ignore_tags: Texts = []


@router.post("/v2/translate")
def translate(service: Served, given: Parameters) -> Data:
    asked = _Translate.model_validate(given)
    direction = service.direction(asked.source_lang, asked.target_lang)
    results = _translated(service, asked, *direction) if direction else asked.text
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


def _translated(service: Service, asked: _Translate, source: str | None, to: str) -> list[str]:
    if asked.formality in REGISTERS and to != FORMAL:
        raise ShaltError(f"formality: {LANGUAGE_NAMES[to]} has none; use prefer_{asked.formality}")
    register = REGISTERS.get(asked.formality.removeprefix("prefer_")) if to == FORMAL else None
    glossaries = [each for each in (asked.glossary_id, *asked.glossary_ids) if each]
    if glossaries and not source:
        raise ShaltError("source_lang: it is needed with a glossary")
    # Of two terms the later wins, and of DeepL's glossaries the first.
    terms = [
        term for each in reversed(glossaries) for term in terms_of(service, each, source or "")
    ]
    style = {"register": register} if register else None
    ignored = {tag.strip() for tags in asked.ignore_tags for tag in tags.split(",")}
    settings = Settings(to, source, style=style, glossary=terms, kept_elements=ignored)
    return [each.text for each in service.translate(asked.text, settings, asked.tag_handling)]


@router.api_route("/v2/languages", methods=["GET", "POST"])
async def languages(given: Parameters) -> list[Data]:
    kind, names = given.get("type", "source"), {c.upper(): n for c, n in LANGUAGE_NAMES.items()}
    if kind == "source":
        return [{"language": code, "name": name} for code, name in names.items()]
    if kind != "target":
        raise ShaltError("type: choose source or target")
    return [
        {"language": code, "name": name, "supports_formality": code == FORMAL.upper()}
        for code, name in sorted((names | VARIANTS).items())
    ]


@router.get("/v3/languages")
async def languages_by_resource(resource: str = "translate_text") -> list[Data]:
    if resource not in ("translate_text", "glossary"):
        return []
    names = LANGUAGE_NAMES | (VARIANTS if resource == "translate_text" else {})
    features = {"glossary": {"status": "stable"}, "tag_handling": {"status": "stable"}}
    return [
        {
            "lang": code[:2].lower() + code[2:],
            "name": name,
            "usable_as_source": code in LANGUAGES,
            "usable_as_target": True,
            "features": features | ({"formality": {"status": "stable"}} if code == FORMAL else {}),
        }
        for code, name in names.items()
    ]


@router.api_route("/v2/usage", methods=["GET", "POST"])
async def usage() -> Data:
    """Nothing is counted. Clients read a limit of 0 as exhausted."""
    return {"character_count": 0, "character_limit": 10**12}


@router.get("/v2/glossary-language-pairs")
async def glossary_language_pairs() -> Data:
    pairs = [{"source_lang": code, "target_lang": other_language(code)} for code in LANGUAGES]
    return {"supported_languages": pairs}
