"""One adapter for each language: tokenising, inflection and typography."""

import functools
import importlib
import re
import tomllib
from importlib.resources import files
from typing import cast

from shalt.languages.adapter import Adapter
from shalt.messages import Message
from shalt.structures.errors import ShaltError

LANGUAGES = ("en", "ja")

_QUOTED = re.compile(r'「[^「」]*」|"[^"]*"|“[^“”]*”|[(（][^()（）]*[)）]')
_PLAIN_WORD = re.compile(r"(?<![\w/.=-])[A-Za-z][a-z]*(?![A-Za-z0-9_/=-]|\.\w)", re.ASCII)
_ENGLISH_END = re.compile(r"[a-z][.!?]\s*\Z")
_JAPANESE_END = re.compile(r"(?:。|[ぁ-ゖ][ァ-ヿ一-鿿]{0,20}[.:：!?！？…]{0,3})\s*\Z")


def language_code(tag: str) -> str:
    """The code of a supported language, from a tag such as `ja`, `ja_JP` or `EN-us`."""
    code = str(tag).strip().lower().replace("_", "-").partition("-")[0]
    if code not in LANGUAGES:
        raise ShaltError(f"unsupported language {tag!r}: choose {' or '.join(LANGUAGES)}")
    return code


def other_language(code: str) -> str:
    return LANGUAGES[1 - LANGUAGES.index(code)]


def is_written_in(code: str, text: str, other: str) -> bool:
    """Whether a text's own words are in one language rather than the other."""
    if not adapter(code).script.search(text):
        return False
    return not adapter(other).script.search(text) or detect(text) == code


def detect(text: str) -> str:
    """The language of a text's own words, its atoms left out; the first if it has no letters."""
    first, second = LANGUAGES
    if not adapter(second).script.search(text):
        return first
    words = Message(text).masked
    if not adapter(second).script.search(words):
        return first if adapter(first).script.search(words) else second
    # Either language quotes the other's labels and names, so the grammar decides.
    function_words, verbs, endings = _signs()
    outside = _QUOTED.sub(" ", words)
    plain = _PLAIN_WORD.findall(outside)
    english = sum(word.lower() in function_words or word.lower() in verbs for word in plain)
    english += bool(_ENGLISH_END.search(outside))
    japanese = len(endings.findall(outside)) + 2 * bool(_JAPANESE_END.search(outside))
    if english != japanese:
        return first if english > japanese else second
    own, theirs = (len(adapter(each).script.findall(words)) for each in LANGUAGES)
    return second if japanese or 3 * theirs > own or len(plain) < 3 else first


def content_words(text: str) -> set[str]:
    """Roughly, and cut short, so that two texts that share a word share one of these."""
    words = re.findall(r"[a-z]{2,}|[ァ-ー]{2,}|[一-鿿]{1,2}", text.lower())
    return {word.removesuffix("s")[:4] for word in words if word not in _signs()[0]}


@functools.cache
def _signs() -> tuple[set[str], set[str], re.Pattern[str]]:
    table = tomllib.loads(files(__package__).joinpath("detection.toml").read_text("utf-8"))
    return set(table["en"].split()), set(table["en-verbs"].split()), re.compile(table["ja"])


@functools.cache
def adapter(code: str) -> Adapter:
    return cast(Adapter, importlib.import_module(f"{__name__}.{code}").ADAPTER)
