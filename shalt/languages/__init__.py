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


@functools.cache
def adapter(code: str) -> Adapter:
    return cast(Adapter, importlib.import_module(f"{__name__}.{code}").ADAPTER)
