"""A message in its file, and what replaces it there."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from shalt.messages import Message
from shalt.messages.model import Part

Role = Literal["heading"]


@dataclass(eq=False, slots=True)
class Segment:
    message: Message
    text: str
    """That of the message until it is translated, and if it is withheld."""
    role: Role | None = None
    """None leaves it to the segment's own punctuation."""
    context: str = ""
    """Its key in a catalog, or its msgctxt."""
    from_memory: bool = False
    is_withheld: bool = False
    confidence: float = 1.0
    unknown_words: Sequence[str] = ()
    warnings: Sequence[str] = ()
    """The translator's, for the report."""
    faults: Sequence[str] = ()
    """Why it could not be translated."""

    @property
    def is_changed(self) -> bool:
        return self.text != self.message.text

    @property
    def parts(self) -> list[Part]:
        """Its text, with the file's own markup as marks."""
        return self.message.in_file(self.text)

    def given_out(self) -> str | None:
        return None if self.is_withheld else self.text


class Edit(NamedTuple):
    """What replaces a stretch of the source, once the segments are translated."""

    at: int
    to: int
    written: Callable[[], str]


def fixed(at: int, to: int, text: str) -> Edit:
    return Edit(at, to, lambda: text)


def spliced(text: str, edits: Iterable[Edit]) -> str:
    pieces, done = [], 0
    for at, to, written in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[done:at], written()]
        done = to
    return "".join(pieces) + text[done:]
