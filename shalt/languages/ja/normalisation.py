"""Widths, numerals and dates in their standard form."""

import re
import unicodedata
from decimal import Decimal
from functools import cache

from shalt.languages.ja.tables import rows, words

_VARIANT_WIDTHS = re.compile(
    "[０-９Ａ-Ｚａ-ｚ＆＋＊＝／＜＞＃＠\u3000\uff61-\uff9f]+|(?<=[０-９])[．，](?=[０-９])"
)
_DIGITS = "〇一二三四五六七八九"
_SMALL = {"十": 10, "百": 100, "千": 1000}
_LARGE = {"万": 10**4, "億": 10**8, "兆": 10**12}
_ARABIC = r"[0-9]{1,12}(?:,[0-9]{3}){0,3}(?:\.[0-9]{1,6})?"
_MIXED = re.compile(
    rf"(?<![0-9A-Za-z.,%_])(?:{_ARABIC} ?(?:[百千]?[万億兆]|千)){{1,4}}(?:[0-9]{{1,4}}(?![0-9]))?"
)
_PART = re.compile(rf"{_ARABIC}|[^ ]")
_TO_ARABIC = str.maketrans(_DIGITS, "0123456789")


@cache
def _kanji_numeral() -> re.Pattern[str]:
    numeral = f"{_DIGITS}{''.join(_SMALL)}{''.join(_LARGE)}"
    exceptions, counters = ("|".join(words("numerals", kind)) for kind in ("word", "counter"))
    # After another kanji it is part of a word: 同一行, 数十個.
    idioms = "".join(f"(?<!{word})" for word in words("numerals", "after"))
    return re.compile(
        f"(?<![一-鿿0-9]){idioms}(?!{exceptions}|[万億兆])[{numeral}]{{1,16}}(?={counters})"
    )


@cache
def _respellings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(old.replace("_", " ?")), new) for old, new in rows("respellings")]


def _value(match: re.Match[str]) -> str:
    total = group = digits = Decimal(0)
    for part in _PART.findall(match[0].translate(_TO_ARABIC)):
        if part in _SMALL:
            group, digits = group + (digits or 1) * _SMALL[part], Decimal(0)
        elif part in _LARGE:
            total += (group + digits or 1) * _LARGE[part]
            group = digits = Decimal(0)
        else:
            digits = Decimal(part.replace(",", ""))
    total = (total + group + digits).normalize()
    return f"{total:,f}" if total >= _LARGE["万"] else f"{total:f}"


def normalise(text: str) -> str:
    text = _VARIANT_WIDTHS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = _kanji_numeral().sub(_value, _MIXED.sub(_value, text))
    for pattern, replacement in _respellings():
        if pattern.search(text):  # Most do not, and `sub` would read its replacement first.
            text = pattern.sub(replacement, text)
    return text
