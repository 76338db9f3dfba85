"""The inline content of one block, which is a message, and the texts inside its atoms."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from shalt.documents.job import Job
from shalt.documents.markdown import attributes
from shalt.documents.markdown.parser import parser
from shalt.documents.segments import Edit, Role, spliced
from shalt.messages.model import Mark
from shalt.messages.syntaxes.markdown import IMAGE

_BLOCK_START = re.compile(
    r"(?m)^(?:\d{1,9}(?=[.)](?:\s|$))|(?=[-+*:](?:\s|$)|#{1,6}(?:\s|$)|>|[-=]+\s*$|~~~|:::|!!!))"
)


class Page(NamedTuple):
    job: Job
    is_mdx: bool
    labels: frozenset[str]


class Inline:
    """`source` has its lines parted by \\n, without the markers of the blocks that hold them."""

    def __init__(self, source: str, page: Page, role: Role | None = None) -> None:
        self._source, self._page = source, page
        syntaxes = ["commonmark", "mdx"] if page.is_mdx else ["commonmark"]
        self._segment = page.job.add(source, role, syntaxes, labels=page.labels)
        self.message = self._segment.message
        marks = {mark.raw: mark for _, _, mark in self.message.tokens}
        self._rewritten = dict(self._with_texts(list(marks.values())))

    def _with_texts(self, marks: list[Mark]) -> Iterator[tuple[str, Callable[[], str]]]:
        for mark in marks:
            if mark.name == IMAGE and mark.raw.startswith("!["):
                yield mark.raw, partial(_image, mark, Inline(mark.spellings[0], self._page))
            elif mark.name and (edits := list(attributes.edits(mark.raw, self._page.job))):
                yield mark.raw, partial(spliced, mark.raw, edits)

    def written(self) -> str:
        text = self._segment.text
        tokens = self.message.reread(text).tokens if self._rewritten else []
        own = self._rewritten
        return spliced(text, (Edit(at, to, own[m.raw]) for at, to, m in tokens if m.raw in own))

    def as_paragraph(self) -> str:
        """It must still be one, though other words or atoms now start its lines."""
        if (text := self.written()) == self._source:
            return text
        text = _BLOCK_START.sub(lambda start: start[0] + "\\", text.strip(" "))
        if self._is_paragraph(text) or not self._is_paragraph(self._source):
            return text
        self._page.job.warn("left in the source language: it would be no paragraph", self._source)
        return self._source

    def as_cell(self) -> str:
        return re.sub(r"(?<!\\)\|", r"\\|", self.written().strip(" "))

    def _is_paragraph(self, text: str) -> bool:
        is_mdx = self._page.is_mdx
        tokens = parser(is_mdx).parse(text, {"is_mdx": is_mdx})
        return [each.type for each in tokens] == ["paragraph_open", "inline", "paragraph_close"]


def _image(image: Mark, description: Inline) -> str:
    (label, tail), text = image.spellings, description.written()
    return image.raw if text == label else f"![{text}{tail}"
