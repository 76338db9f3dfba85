"""What users give Shalt, and what they get back."""

from dataclasses import dataclass, field
from typing import NamedTuple

Span = tuple[int, int]


class Pair(NamedTuple):
    english: str
    japanese: str


class Term(NamedTuple):
    english: str
    japanese: str

    @property
    def do_not_translate(self) -> bool:
        return self.english == self.japanese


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
