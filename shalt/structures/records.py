"""What users give Shalt, and what they get back."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.errors import ShaltError

Span = tuple[int, int]

_WIDE = re.compile(r"[\u3040-\u9fff\uff66-\uff9f]")
_ENDS_IN_KANA = re.compile(r"[\u3041-\u3096][。！？]?$")
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")


class Pair(NamedTuple):
    english: str
    japanese: str


class Entry(NamedTuple):
    """A pair as a file has it."""

    english: str
    japanese: str
    context: str = ""
    """Its msgctxt, id or key."""
    line: int = 0
    source: str = "en"
    """The language of the side that was translated."""


def is_turned(first: str, second: str) -> bool:
    """Whether the first side is the Japanese one. English may well quote some Japanese."""
    shares = [len(_WIDE.findall(s)) / (sum(map(str.isalpha, s)) or 1) for s in (first, second)]
    return shares[0] > shares[1] and not _ENDS_IN_KANA.search(second)


def checked_pairs(pairs: Iterable[Sequence[str]] | Mapping[str, str]) -> list[Pair]:
    """Pairs from a program. One whose sides are plainly the other way round is turned."""
    checked = []
    for number, pair in enumerate(pairs.items() if isinstance(pairs, Mapping) else pairs, 1):
        sides = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
        if len(sides) != 2 or not all(isinstance(side, str) and side.strip() for side in sides):
            raise ShaltError(f"pair {number}: expected English and Japanese text, not {pair!r:.80}")
        if any(_UNSTORABLE.search(side) for side in sides):
            raise ShaltError(f"pair {number}: holds a NUL or a lone surrogate, which is not text")
        if is_turned(*sides):
            sides.reverse()
        checked.append(Pair(sides[0].strip(), sides[1].strip()))
    return checked


class Term(NamedTuple):
    english: str
    japanese: str

    @property
    def do_not_translate(self) -> bool:
        return self.english == self.japanese


class Case(NamedTuple):
    """A stored pair; or, if `choice` is not empty, a reviewer's choice about one sentence."""

    id: int
    english: str
    japanese: str
    choice: str
    origin: str
    """The first of its `origins`."""
    learned_at: datetime.datetime
    """In UTC."""
    context: str = ""
    origins: tuple[str, ...] = ()
    source: str = "en"


@dataclass(frozen=True, slots=True)
class Translation:
    text: str
    confidence: float
    """From 0 to 1."""
    warnings: list[str] = field(default_factory=list)
    alternatives: list[str] = field(default_factory=list)
    """Other wordings, best first."""
    from_memory: bool = False
    """It is exactly what the user taught."""
    unknown_words: list[str] = field(default_factory=list)
    alignment: list[tuple[Span, Span]] = field(default_factory=list, repr=False)
    """The start and end of each source word, with those of a word that translates it."""

    def __str__(self) -> str:
        return self.text
