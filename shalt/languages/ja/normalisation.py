"""Widths, numbers and spellings in their standard form."""

import re
import unicodedata
from functools import cache

from shalt.languages.ja.numerals import in_figures
from shalt.languages.ja.tables import rows

_VARIANT_WIDTHS = re.compile(
    "[０-９Ａ-Ｚａ-ｚ＆＋＊＝／＜＞＃＠\u3000\uff61-\uff9f]+|(?<=[０-９])[．，](?=[０-９])"
)


@cache
def _respellings() -> list[tuple[re.Pattern[str], str]]:
    tables = (*rows("figures"), *rows("respellings"))
    return [(re.compile(old.replace("_", " ?")), new) for old, new in tables]


def normalise(text: str) -> str:
    text = _VARIANT_WIDTHS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = in_figures(text)
    for pattern, replacement in _respellings():
        if pattern.search(text):  # Most do not, and `sub` would read its replacement first.
            text = pattern.sub(replacement, text)
    return text
