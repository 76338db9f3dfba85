"""A stretch of text with its inline markup, in terms that every format shares."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

Role = Literal["heading"]


class Kind(Enum):
    WORD = auto()
    """It stands in the sentence, as code or a placeholder does."""
    PICTURE = auto()
    """A word inside a sentence, and decoration at its edge."""
    SILENT = auto()
    """It is no part of the sentence, as a comment or a footnote mark is not."""
    BREAK = auto()
    OPEN = auto()
    CLOSE = auto()


@dataclass(eq=False, slots=True)
class Mark:
    """A piece of markup. `name` is what an OPEN shares with its CLOSE."""

    kind: Kind
    raw: str
    name: str = ""
    spellings: tuple[str, ...] = ()
    """How a learned sentence may have written it."""
    stand_in: str = ""
    """What the translator should see, where that decides the wording round it."""
    rewritten: Callable[[], str] | None = None
    """For markup with text of its own, such as an image's description."""

    def written(self) -> str:
        return self.rewritten() if self.rewritten else self.raw


Part = str | Mark


@dataclass(eq=False, slots=True)
class Segment:
    parts: list[Part]
    role: Role | None
    """None leaves it to the segment's own punctuation."""
    numbered: bool = False
    """Its format lets printf placeholders be numbered."""
    singular: bool = False
    translation: list[Part] = field(default_factory=list)
    """The same as `parts` until it is translated, and if it is withheld."""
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
        return self.translation != self.parts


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


def written(parts: Iterable[Part], escape: Callable[[str], str] = str) -> str:
    return "".join(escape(part) if isinstance(part, str) else part.written() for part in parts)


def words_of(parts: Iterable[Part]) -> str:
    return "".join(part for part in parts if isinstance(part, str))


def merged(parts: Iterable[Part]) -> list[Part]:
    """With adjacent texts as one, and no empty ones."""
    result: list[Part] = []
    run: list[str] = []
    for part in parts:
        if isinstance(part, str):
            run.append(part)
        else:
            result += ["".join(run), part]
            run = []
    return [part for part in [*result, "".join(run)] if part]


def unpaired(parts: Iterable[Part]) -> list[Mark]:
    """The opening and closing marks that have no partner, or that overlap another pair."""
    stack: list[Mark] = []
    alone: list[Mark] = []
    open_names: dict[str, int] = {}
    for part in parts:
        if isinstance(part, Mark) and part.kind is Kind.OPEN:
            stack.append(part)
            open_names[part.name] = open_names.get(part.name, 0) + 1
        elif isinstance(part, Mark) and part.kind is Kind.CLOSE:
            if not open_names.get(part.name):
                alone.append(part)
                continue
            while (opening := stack.pop()).name != part.name:
                open_names[opening.name] -= 1
                alone.append(opening)
            open_names[part.name] -= 1
    return alone + stack
