"""Reads kanji numerals, 万 and 割 as figures."""

import re
from decimal import Decimal
from functools import cache

from shalt.languages.ja.tables import words

_DIGITS = "〇一二三四五六七八九"
_SMALL = {"十": 10, "百": 100, "千": 1000}
_LARGE = {"万": 10**4, "億": 10**8, "兆": 10**12}
_ARABIC = r"[0-9]{1,12}(?:,[0-9]{3}){0,3}(?:\.[0-9]{1,6})?"
_MIXED = re.compile(
    rf"(?<![0-9A-Za-z.,%_])(?:{_ARABIC} ?(?:[百千]?[万億兆]|千)){{1,4}}(?:[0-9]{{1,4}}(?![0-9]))?"
)
# The first bound of a range may leave its scale to the second.
_RANGE = re.compile(
    rf"(?<![0-9A-Za-z.,%_])({_ARABIC})( ?(?:[〜～~–-]|から) ?)"
    rf"({_ARABIC})( ?(?:[百千]?[万億兆]|千|割))"
)
_TENTHS = re.compile(
    r"(?<![0-9A-Za-z.,%_])(10|[0-9](?:\.[0-9])?) ?割(?: ?([1-9]) ?分)?(?![りるっれら合当込愛])"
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


def _with_both_scales(match: re.Match[str]) -> str:
    """2〜3万 starts at 20,000, and 500〜3万 at 500."""
    least, joint, most, scale = match.groups()
    shares = Decimal(least.replace(",", "")) < Decimal(most.replace(",", ""))
    return f"{least}{scale}{joint}{most}{scale}" if shares else match[0]


def _percentage(match: re.Match[str]) -> str:
    return f"{(10 * Decimal(match[1]) + int(match[2] or 0)).normalize():f}%"


def in_figures(text: str) -> str:
    text = _MIXED.sub(_value, _RANGE.sub(_with_both_scales, text))
    return _TENTHS.sub(_percentage, _kanji_numeral().sub(_value, text))
