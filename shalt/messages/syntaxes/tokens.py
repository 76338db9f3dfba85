"""The tokens that Weblate and other tools put in place of placeholders and tags alike."""

import re
from collections.abc import Iterator
from itertools import pairwise

from shalt.messages.model import Kind, Mark, Syntax, Text, Token

BRACKETED = r"\[[A-Z]+\d\w*\]"

_TOKEN = r'\[X\d{1,9}X\]|<x id="\d{1,9}"></x>|⟦[^⟦⟧\s]{1,40}⟧'
_RUN = re.compile(f"(?:{_TOKEN})+")
# Japanese has no spaces to hug across, so there the phrase must not start or end in a particle.
_PHRASE = re.compile(r"[A-Za-z]{2}[^<>\n]{0,300}(?<=[!-~])|[ァ-ヿ一-鿿][^<>\n]{0,300}[ァ-ヿ一-鿿]")
_WORD_BEFORE = re.compile(r"[A-Za-z0-9]|(?<=[a-z])[.!?]")
_WORD_AFTER = re.compile(r"[A-Za-z0-9ァ-ヿ一-鿿]")


def is_hugged(text: str, first: tuple[int, int], second: tuple[int, int]) -> bool:
    """Whether two tokens hug a phrase, and so are taken for a pair of tags."""
    touches = first[0] and _WORD_BEFORE.match(text, first[0] - 1)
    hugs = _PHRASE.fullmatch(text, first[1], second[0])
    return bool(hugs and not touches and not _WORD_AFTER.match(text, second[1]))


def _read(text: Text) -> Iterator[Token]:
    """A token may hide %s, so all keep their order."""
    spans = [found.span() for found in _RUN.finditer(text.masked)]
    kinds = dict.fromkeys(spans, Kind.WORD)
    for first, second in pairwise(spans):
        if kinds[first] is Kind.WORD and is_hugged(text.masked, first, second):
            kinds[first], kinds[second] = Kind.OPEN, Kind.CLOSE
    for span, kind in kinds.items():
        yield Token(*span, Mark(kind, name=NAME, sort="placeholder", is_ordered=True))


NAME = "token"
TOKENS = Syntax("tokens", _read, re.compile(_TOKEN), is_usual=True)
