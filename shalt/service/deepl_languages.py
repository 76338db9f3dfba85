"""The DeepL protocol's lists of languages, and of what each can do."""

from typing import Any, Literal

from fastapi import APIRouter

from shalt.languages import LANGUAGES, other_language
from shalt.service.parameters import Parameters
from shalt.service.state import LANGUAGE_NAMES
from shalt.structures.errors import ShaltError

router = APIRouter(include_in_schema=False)
Data = dict[str, Any]
Resource = Literal[
    "translate_text", "translate_document", "glossary", "voice", "write", "style_rules",
    "translation_memory",
]  # fmt: skip

FORMAL = "ja"
"""The language that has registers."""
VARIANTS = {"EN-GB": "English (British)", "EN-US": "English (American)"}
"""The official client refuses a plain EN as a target."""

# Each feature of a resource, with the sides of a pair that must have it.
_OF_DOCUMENTS = {
    "formality": ["target"],
    "glossary": ["source", "target"],
    "auto_detection": ["source"],
}
_RESOURCES: dict[str, dict[str, list[str]]] = {
    "translate_text": {**_OF_DOCUMENTS, "tag_handling": ["source", "target"]},
    "translate_document": _OF_DOCUMENTS,
    "glossary": {},
}
_STABLE = {"status": "stable"}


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
async def languages_by_resource(resource: Resource = "translate_text") -> list[Data]:
    features = _RESOURCES.get(resource)
    if features is None:
        return []
    return [
        {
            "lang": code[:2].lower() + code[2:],
            "name": name,
            "usable_as_source": code in LANGUAGES,
            "usable_as_target": True,
            "features": {f: _STABLE for f in features if f != "formality" or code == FORMAL},
            **_STABLE,
        }
        for code, name in (LANGUAGE_NAMES | (VARIANTS if features else {})).items()
    ]


@router.get("/v3/languages/resources")
async def resources() -> list[Data]:
    def feature(name: str, sides: list[str]) -> Data:
        return {"name": name, **{f"needs_{side}_support": True for side in sides}}

    return [
        {"name": name, "features": [feature(*each) for each in features.items()]}
        for name, features in _RESOURCES.items()
    ]


@router.get("/v2/glossary-language-pairs")
async def glossary_language_pairs() -> Data:
    pairs = [{"source_lang": code, "target_lang": other_language(code)} for code in LANGUAGES]
    return {"supported_languages": pairs}
