"""What every reader of pairs is given."""

import bisect
import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from shalt.formats.decoding import decode
from shalt.structures.records import Entry

Report = Callable[[str], None]
"""Takes the message about a row that was skipped."""
Found = Iterator[Entry]
"""With the sides in the order of the file."""
Entries = Sequence[Entry]

JAPANESE = re.compile("[\u3040-\u9fff\uff66-\uff9f]")


class Source(NamedTuple):
    data: bytes
    name: str
    report: Report
    encoding: str | None
    columns: str | None
    is_guessed: bool = False
    """Neither its name nor its content said which format it has."""

    def text(self) -> str:
        return decode(self.data, self.name, self.encoding)


def line_finder(text: str) -> Callable[[int], int]:
    """From an offset in the text to the number of its line."""
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    return functools.partial(bisect.bisect_right, starts)


def is_bilingual(cells: Iterable[str]) -> bool:
    worded = (cell for cell in cells if any(map(str.isalpha, cell)))
    return len({bool(JAPANESE.search(cell)) for cell in worded}) > 1


def language_of(tag: str) -> str:
    """The language of a tag such as `ja-JP`, `ja_JP.UTF-8` or `EN-us`."""
    code = re.split(r"[-_.@]", tag.strip().lower())[0]
    return {"eng": "en", "jpn": "ja", "jp": "ja"}.get(code, code)
