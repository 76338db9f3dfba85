"""What every reader of pairs is given."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from shalt.formats.decoding import decode

Report = Callable[[str], None]
"""Takes the message about a row that was skipped."""
Found = Iterator[tuple[str, str]]
Pairs = Sequence[tuple[str, str]]

JAPANESE = re.compile("[\u3040-\u9fff\uff66-\uff9f]")


class Source(NamedTuple):
    data: bytes
    name: str
    report: Report
    encoding: str | None
    columns: str | None

    def text(self) -> str:
        return decode(self.data, self.name, self.encoding)


def language_of(tag: str) -> str:
    """The language of a tag such as `ja-JP`, `ja_JP.UTF-8` or `EN-us`."""
    code = re.split(r"[-_.@]", tag.strip().lower())[0]
    return {"eng": "en", "jpn": "ja", "jp": "ja"}.get(code, code)
