"""Plural forms parted by bars, as vue-i18n, Laravel and Symfony write them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from shalt.messages.model import MASK, Kind, Mark, Syntax, Text, Token

_RANGE = r"(?:\{\d+(?:, ?\d+)*\}|[\[\]]-?(?:\d+|Inf|\*), ?(?:\d+|\+?Inf|\*)[\[\]]) ?"
_BAR = re.compile(r" ?(?<!\|)\|(?!\|) ?")
_RANGES = re.compile(_RANGE)
_COUNT = re.compile(r"\{+ ?(?:n|count) ?\}|:count\b|%count%")
_WORD = re.compile(r"[A-Za-z]+|[ァ-ヿ一-鿿]+")


def _read(text: Text) -> Iterator[Token]:
    bars = [found.span() for found in _BAR.finditer(text.masked)]
    edges = [(0, 0), *bars, (len(text.raw), len(text.raw))]
    forms = [text.raw[at:to] for (_, at), (to, _) in pairwise(edges)]
    has_own = "\n" in text.raw or re.search(r", *(?:plural|select|choice)", text.raw)
    if has_own or not all(forms) or not any(map(_are_forms, forms, forms[1:])):
        return
    yield Token(0, 0, Mark(Kind.CHOICE, says="forms"))
    for number, (at, to) in enumerate(edges[:-1]):
        limits = _RANGES.match(text.raw, to)
        # {0} is as often a placeholder as a range.
        is_range = limits and (MASK not in text.masked[to] or all(map(_RANGES.match, forms)))
        yield Token(
            at, limits.end() if limits and is_range else to, Mark(Kind.BRANCH, name=str(number))
        )
    yield Token(*edges[-1], Mark(Kind.END))


def _are_forms(first: str, second: str) -> bool:
    """Not alternatives such as yes|no, or a pipe of commands."""
    if _COUNT.search(second) or re.search(r"\w[.!?。！？]\Z", first):
        return True
    one, other = _WORD.findall(first.lower()), _WORD.findall(second.lower())
    if not one or not other:
        return False
    stem = one[-1][: max(2, len(one[-1]) - 1)]
    return (len(stem) > 1 and other[-1].startswith(stem)) or (one[0] == other[0] and " " in first)


FORMS = Syntax("forms", _read, re.compile(r"\|"), is_usual=True)
