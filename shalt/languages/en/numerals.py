"""Reads a number of several words as figures. A single word, such as "three", stays a word."""

import re
from decimal import Decimal
from functools import cache

from shalt.languages.en.tables import pairs

_FIGURES = r"\d{1,12}(?:,\d{3}){0,3}(?:\.\d{1,6})?"
_ORDINAL = "first|second|thirds?|[a-z]+ths?"
_MULTIPLES = {"dozen": 12, "hundred": 100}
_THOUSAND = 1000
_SUSPENDED_HYPHEN = re.compile(
    r"(?<=\d)-(?=,? (?:and |or |to )?\d{1,12}-[a-z, ])"
)  # 32- and 64-bit


@cache
def _values() -> dict[str, int]:
    return {word: int(value) for word, value in pairs("numerals.tsv").items()}


def _between(least: int, most: int) -> str:
    return f"(?:{'|'.join(word for word, n in _values().items() if least <= n <= most)})\\b"


@cache
def _numeral() -> re.Pattern[str]:
    """A numeral; or two, of which the first may leave its scale to the second."""
    small = f"(?:{_between(20, 90)}(?:[- ]{_between(1, 9)})?|{_between(1, 19)})"
    large = _between(_THOUSAND, 10**12)
    group = f"{small}(?:[- ]hundred\\b(?:(?: and)? {small}(?! hundred))?)?"
    numeral = (
        f"(?:{_FIGURES} |an? )(?:hundred(?: and {small})?(?: {large})?|{large}|dozen)\\b"
        f"|{small} dozen\\b|(?:{group} {large}(?: and)? ){{0,4}}{group}(?: {large})?"
    )
    return re.compile(
        rf"(?<![\w.,$%-])(?:(?P<least>{_FIGURES}|{_between(1, 9)})"
        r"(?P<joint> (?:to|or) |[-–](?=\d)))?"
        rf"(?P<most>(?<!half )(?:{numeral}))(?!-(?:{_ORDINAL})\b)",
        re.IGNORECASE,
    )


def _value(numeral: str) -> Decimal:
    total = group = Decimal(0)
    for word in re.split("[- ]", numeral.lower()):
        if word[0].isdigit():
            group += Decimal(word.replace(",", ""))
        elif (value := _values().get(word, 0)) >= _THOUSAND:
            total, group = total + (group or Decimal(1)) * value, Decimal(0)
        elif word in _MULTIPLES:
            group = (group or Decimal(1)) * _MULTIPLES[word]
        else:
            group += value
    return total + group


def _written(value: Decimal) -> str:
    return f"{value.normalize():,f}" if value >= 10 * _THOUSAND else f"{value.normalize():f}"


def _read(match: re.Match[str]) -> str:
    least, most = match["least"], match["most"]
    if most.isalpha():
        return match[0]
    if not least:
        return _written(_value(most))
    # "2 to 3 million" starts at two million, and "500 to 3 million" at 500.
    count, scale = re.split("[- ]", most, maxsplit=1)
    shares = _value(least) < _value(count) and _value(most) == _value(count) * _value(scale)
    least_value = _value(least) * (_value(scale) if shares else 1)
    return f"{_written(least_value)}{match['joint']}{_written(_value(most))}"


@cache
def _ordinals() -> dict[str, int]:
    return {word: int(value) for word, value in pairs("ordinals.tsv").items()}


@cache
def _with_ordinal() -> re.Pattern[str]:
    """An ordinal above twenty, which "a thirty-second wait" is not, or a fraction."""
    ordinal = "|".join(_ordinals())
    return re.compile(
        rf"\b(?:(?<!\ba )(?P<tens>{_between(20, 90)})-(?P<place>{ordinal})\b"
        rf"|(?P<parts>{_between(1, 9)})[- ](?!first|second)(?P<whole>{ordinal})s?(?= of\b))",
        re.IGNORECASE,
    )


def _read_ordinal(match: re.Match[str]) -> str:
    if match["parts"]:
        return f"{_value(match['parts'])}/{_ordinals()[match['whole'].lower()]}"
    place = match["place"].lower()
    return f"{_value(match['tens']) + _ordinals()[place]}{place[-2:]}"


def in_figures(text: str) -> str:
    text = _with_ordinal().sub(_read_ordinal, _SUSPENDED_HYPHEN.sub("", text))
    return _numeral().sub(_read, text)
