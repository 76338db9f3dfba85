"""What a run over files did, and which segments need a look."""

from collections import Counter
from dataclasses import dataclass, field, fields
from typing import NamedTuple

LOW_CONFIDENCE = 0.5


class Finding(NamedTuple):
    """`line` is in the translated file."""

    file: str
    line: int
    key: str
    reason: str
    confidence: float | None
    """None for a person's text."""
    source: str
    target: str
    previous: str | None = None
    """A person's text that the file no longer holds."""


@dataclass(slots=True)
class Summary:
    segments: int = 0
    """Those that were translated in this run."""
    memory_matches: int = 0
    low_confidence: int = 0
    withheld: int = 0
    """Segments left untranslated, as doubtful."""
    kept: int = 0
    """Entries that already had a translation."""
    unknown_words: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    """Each difference from the existing output, in words."""

    def add(self, other: "Summary") -> None:
        for each in fields(self):
            total = getattr(self, each.name)
            total += getattr(other, each.name)
            setattr(self, each.name, total)
