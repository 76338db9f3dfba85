"""Any XML. An element with text of its own is a segment, and its children are inline."""

from collections.abc import Iterator
from functools import partial

from shalt.documents.job import Job
from shalt.documents.segments import Edit, Kind, Mark, Part, Segment, written
from shalt.documents.text import on_one_line
from shalt.formats import xml
from shalt.formats.xml import Element, Remark


def edits(text: str, job: Job) -> Iterator[Edit]:
    is_document = text.lstrip().startswith(("<?xml", "<!DOCTYPE"))
    return _edits(xml.parse(text, job.name, fragment=not is_document), text, job)


def _edits(element: Element, text: str, job: Job) -> Iterator[Edit]:
    if _is_kept(element):
        return
    if any(isinstance(each, str) and each.strip() for each in element.content):
        at, to = element.inner_at, element.inner_to
        yield Edit(at, to, partial(_written, job.add(list(_parts(element, text))), text[at:to]))
    else:
        for child in element.children():
            yield from _edits(child, text, job)


def _is_kept(element: Element) -> bool:
    return "no" in (element.get("translate"), element.get("its:translate"))


def _parts(element: Element, text: str) -> Iterator[Part]:
    for each in element.content:
        if isinstance(each, str):
            yield on_one_line(each)
        elif isinstance(each, Remark):
            yield Mark(Kind.SILENT, each.raw)
        elif each.content and not _is_kept(each):
            yield Mark(Kind.OPEN, text[each.at : each.inner_at], each.tag)
            yield from _parts(each, text)
            yield Mark(Kind.CLOSE, text[each.inner_to : each.to], each.tag)
        else:
            yield Mark(Kind.WORD, text[each.at : each.to], spellings=(each.text(),))


def _written(segment: Segment, source: str) -> str:
    if not segment.is_changed:
        return source
    lead, trail = len(source) - len(source.lstrip()), len(source.rstrip())
    return source[:lead] + written(segment.translation, xml.escape).strip() + source[trail:]
