"""One adapter for each language: tokenising, inflection and typography."""

import functools
import importlib
from typing import cast

from shalt.languages.adapter import Adapter
from shalt.structures.errors import ShaltError

LANGUAGES = ("en", "ja")


def language_code(tag: str) -> str:
    """The code of a supported language, from a tag such as `ja`, `ja_JP` or `EN-us`."""
    code = str(tag).strip().lower().replace("_", "-").partition("-")[0]
    if code not in LANGUAGES:
        raise ShaltError(f"unsupported language {tag!r}: choose {' or '.join(LANGUAGES)}")
    return code


def other_language(code: str) -> str:
    return LANGUAGES[1 - LANGUAGES.index(code)]


def is_written_in(code: str, text: str, other: str) -> bool:
    """Whether a text is in one language rather than the other.

    Japanese is full of Latin names, and English hardly ever has kana, so the first takes few
    letters to recognise and the second none of the other's.
    """
    own, theirs = (sum(map(len, adapter(each).script.findall(text))) for each in (code, other))
    return own > 0 and (theirs == 0 if adapter(code).script.match("a") else 3 * own > theirs)


def detect(text: str) -> str:
    """The language of a text; the first if it has no letters."""
    return LANGUAGES[is_written_in(LANGUAGES[1], text, LANGUAGES[0])]


@functools.cache
def adapter(code: str) -> Adapter:
    return cast(Adapter, importlib.import_module(f"{__name__}.{code}").ADAPTER)
