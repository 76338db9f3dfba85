"""What a message is made of: words, atoms, pairs and branches."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

MASK = "\ufffc"
"""What a syntax sees for each character that an earlier one has read."""

Sort = Literal["placeholder", "code", "address", "markup"]
Count = Literal["one", "many"] | None


class Kind(Enum):
    WORD = auto()
    """An atom that stands in the sentence, as code or a placeholder does."""
    PICTURE = auto()
    """A word inside a sentence, and decoration at its edge."""
    SILENT = auto()
    """It is no part of the sentence, as a comment or a footnote mark is not."""
    BREAK = auto()
    """It parts two sentences."""
    OPEN = auto()
    CLOSE = auto()
    ESCAPE = auto()
    """Another way to write the text in `says`."""
    CHOICE = auto()
    """The head of a plural or a select: `name` is its argument, and `says` its type."""
    BRANCH = auto()
    """What leads into a branch, whose key is `name`."""
    END = auto()


@dataclass(eq=False, slots=True)
class Mark:
    """A piece of syntax. `name` is what an OPEN shares with its CLOSE."""

    kind: Kind
    raw: str = ""
    name: str = ""
    sort: Sort = "markup"
    says: str = ""
    is_count: bool = False
    is_ordered: bool = False
    """A program fills it by its position among the other ordered marks."""
    leads: bool = False
    """It is silent, and goes before the words that followed it."""
    spellings: tuple[str, ...] = ()
    """How a learned sentence may have written it."""
    held: "tuple[Mark, ...]" = ()
    """The marks inside it, such as a placeholder in a tag's attribute."""
    branches: "list[Branch]" = field(default_factory=list)
    end: "Mark | None" = None
    """What follows the last branch."""
    rewritten: Callable[[], str] | None = None
    """For a file's markup with text of its own, such as an image's description."""

    def written(self) -> str:
        return self.rewritten() if self.rewritten else self.raw


Part = str | Mark


@dataclass(eq=False, slots=True)
class Branch:
    opening: Mark
    parts: list[Part]
    is_singular: bool = False
    """It is worded for a count of one."""


class Token(NamedTuple):
    """A mark in its place. If its `raw` is empty, that is the text at the place."""

    at: int
    to: int
    mark: Mark


class Text(NamedTuple):
    """What a syntax reads. `labels` are the link labels that its document defines."""

    raw: str
    masked: str
    labels: frozenset[str] = frozenset()


Fit = Callable[[list[Part], list[str], bool], None]
"""Changes the written pieces of some parts to suit their neighbours; thoroughly, if told to."""


@dataclass(frozen=True, slots=True, eq=False)
class Syntax:
    name: str
    read: Callable[[Text], Iterable[Token]]
    """Its tokens, in order. One may enclose what an earlier syntax has read."""
    sign: re.Pattern[str] | None = None
    """Where this matches, it applies unasked. With none, it applies only by name."""
    is_usual: bool = False
    """It applies to all text, and `sign` only saves the time of reading."""
    replaces: tuple[str, ...] = ()
    escapes: Mapping[str, str] = field(default_factory=dict)
    """How it always writes these characters of the text."""
    escapes_if_needed: Mapping[str, str] = field(default_factory=dict)
    fit: Fit | None = None
    numbers: bool = False
    """A translation may number its placeholders: %2$s."""


class MalformedError(Exception):
    """A message breaks the rules of its syntax."""


def matches(
    pattern: re.Pattern[str], mark: Callable[[re.Match[str]], Mark | None]
) -> Callable[[Text], Iterator[Token]]:
    """The reader of a syntax that is one regular expression."""

    def read(text: Text) -> Iterator[Token]:
        for found in pattern.finditer(text.masked):
            if made := mark(found):
                yield Token(found.start(), found.end(), made)

    return read


def written(parts: Iterable[Part], escape: Callable[[str], str] = str) -> str:
    return "".join(escape(part) if isinstance(part, str) else part.written() for part in parts)


def words_of(parts: Iterable[Part]) -> str:
    return "".join(part for part in parts if isinstance(part, str))


def has_words(parts: Iterable[Part]) -> bool:
    return any(map(str.isalpha, words_of(parts)))


def marks_of(parts: Iterable[Part]) -> list[Mark]:
    return [part for part in parts if isinstance(part, Mark)]


def with_held(marks: Iterable[Mark]) -> Iterator[Mark]:
    for mark in marks:
        yield mark
        yield from with_held(mark.held)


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


def partners(parts: Iterable[Part]) -> dict[Mark, Mark]:
    """The CLOSE of each OPEN that has one, and that overlaps no other pair."""
    stack: list[Mark] = []
    closings: dict[Mark, Mark] = {}
    open_names: dict[str, int] = {}
    for mark in marks_of(parts):
        if mark.kind is Kind.OPEN:
            stack.append(mark)
            open_names[mark.name] = open_names.get(mark.name, 0) + 1
        elif mark.kind is Kind.CLOSE and open_names.get(mark.name):
            while (opening := stack.pop()).name != mark.name:
                open_names[opening.name] -= 1
            open_names[mark.name] -= 1
            closings[opening] = mark
    return closings


def unpaired(parts: Iterable[Part]) -> list[Mark]:
    halves = [mark for mark in marks_of(parts) if mark.kind in (Kind.OPEN, Kind.CLOSE)]
    paired = {mark for pair in partners(halves).items() for mark in pair}
    return [mark for mark in halves if mark not in paired]


def joint(before: str, after: str) -> str:
    """What a line break in a paragraph stands for: a space, except within Japanese."""
    return "" if before and after and is_wide(before[-1]) and is_wide(after[0]) else " "


def is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in "WFH"


def neighbour(pieces: list[str], index: int, step: int) -> str:
    """The character before or after a written piece; a space at the edge of the text."""
    while 0 <= (index := index + step) < len(pieces):
        if pieces[index]:
            return pieces[index][0 if step > 0 else -1]
    return " "
