"""Any XML. An element with text of its own is a segment, and its children are inline."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from shalt.documents.job import Job
from shalt.documents.segments import Edit, Segment
from shalt.documents.text import on_one_line
from shalt.formats import xml
from shalt.formats.xml import Element, Remark
from shalt.messages.model import Kind, Mark, Part, Text, written
from shalt.messages.syntaxes.tokens import TOKENS


def edits(text: str, job: Job) -> Iterator[Edit]:
    is_document = text.lstrip().startswith(("<?xml", "<!DOCTYPE"))
    return _Reader(text, job).edits(xml.parse(text, job.name, fragment=not is_document))


class _Reader:
    def __init__(self, text: str, job: Job) -> None:
        self._text, self._job = text, job
        elements_only = text.replace("[X", "[x").replace("⟦", "[")
        tokens = TOKENS.read(Text(text, elements_only))
        self._tokens = {text.index("<", token.at): token for token in tokens}

    def edits(self, element: Element) -> Iterator[Edit]:
        if self._is_kept(element):
            return
        if any(isinstance(each, str) and each.strip() for each in element.content):
            # Text outside any element is a program's message, whose line breaks are its own.
            at, to, is_prose = element.inner_at, element.inner_to, element.tag != "_"
            segment = self._job.add(list(self._parts(element, is_prose)), prose=is_prose)
            yield Edit(at, to, partial(_written, segment, self._text[at:to]))
        else:
            for child in element.children():
                yield from self.edits(child)

    def _is_kept(self, element: Element) -> bool:
        said = element.get("translate"), element.get("its:translate")
        return "no" in said or element.tag in self._job.kept_elements

    def _parts(self, element: Element, is_prose: bool = True) -> Iterator[Part]:
        text, content, overhang = self._text, pairwise([*element.content, ""]), 0
        for each, following in content:
            if isinstance(each, str):
                each, overhang = each[overhang:], 0
                # A token may start with the space before its element.
                if isinstance(following, Element) and (token := self._tokens.get(following.at)):
                    each = each.removesuffix(text[token.at : following.at])
                yield on_one_line(each) if is_prose else each
            elif isinstance(each, Remark):
                yield Mark(Kind.SILENT, each.raw)
            elif (token := self._tokens.get(each.at)) and token.to <= element.inner_to:
                end = text.rindex(">", token.at, token.to) + 1
                while not isinstance(each, Element) or each.to < end:
                    each, _ = next(content)
                token.mark.raw, overhang = text[token.at : token.to], token.to - end
                yield token.mark
            elif each.content and not self._is_kept(each):
                yield Mark(Kind.OPEN, text[each.at : each.inner_at], each.tag)
                yield from self._parts(each)
                yield Mark(Kind.CLOSE, text[each.inner_to : each.to], each.tag)
            else:
                kind = Kind.BREAK if each.name in ("br", "nl") else Kind.WORD
                yield Mark(kind, text[each.at : each.to], spellings=(each.text(),))


def _written(segment: Segment, source: str) -> str:
    if not segment.is_changed:
        return source
    lead, trail = len(source) - len(source.lstrip()), len(source.rstrip())
    return source[:lead] + written(segment.parts, xml.escape).strip() + source[trail:]
