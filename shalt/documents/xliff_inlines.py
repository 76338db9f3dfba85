"""What the inline elements of XLIFF 1.2 and 2.0 are in a message."""

import re
from collections.abc import Iterator

from shalt.documents.text import on_one_line
from shalt.formats import placeholders, xliff
from shalt.formats.xml import Element, Remark
from shalt.messages.model import Kind, Mark, Part

_INDENTED_LINE = re.compile(r"\n[ \t]")


def parts_of(element: Element, text: str, is_preserved: bool) -> Iterator[Part]:
    """With `is_preserved`, its line breaks are its own and not the file's layout."""
    ends = {each.get("startRef"): each.to for each in element.children("em")}
    content = iter(element.content)
    for each in content:
        if isinstance(each, str):
            yield on_one_line(each) if _INDENTED_LINE.search(each) and not is_preserved else each
        elif isinstance(each, Remark):
            yield Mark(Kind.SILENT, each.raw)
        elif each.name == "sm" and _is_protected(each) and ends.get(each.get("id"), 0) > each.to:
            to = ends[each.get("id")]
            next(last for last in content if isinstance(last, Element) and last.to == to)
            yield Mark(Kind.WORD, text[each.at : to])
        elif each.name in ("g", "pc", "mrk") and each.content and not _is_protected(each):
            opening = text[each.at : each.inner_at]
            yield Mark(Kind.OPEN, opening, each.name, is_ordered=_is_fixed(each))
            yield from parts_of(each, text, is_preserved)
            yield Mark(Kind.CLOSE, text[each.inner_to : each.to], each.name)
        else:
            yield _mark(each, text[each.at : each.to])


def _is_protected(element: Element) -> bool:
    return element.get("mtype") == "protected" or element.get("translate") == "no"


def _is_fixed(element: Element) -> bool:
    return element.get("canReorder") in ("no", "firstNo")


def _mark(element: Element, raw: str) -> Mark:
    name, identity, is_fixed = element.name, element.get("id"), _is_fixed(element)
    if name == "it":
        # Its partner is in another unit, so it runs to the edge of this one.
        return Mark(Kind.OPEN if element.get("pos") == "open" else Kind.CLOSE, raw, f"!{identity}")
    if name in (*xliff.STARTS, *xliff.ENDS):
        partner = element.get("rid") or element.get("startRef") or identity
        kind = Kind.OPEN if name in xliff.STARTS else Kind.CLOSE
        return Mark(kind, raw, f"#{partner}", is_ordered=is_fixed)
    if element.get("ctype") == "lb" or element.get("subType") == "xlf:lb":
        return Mark(Kind.BREAK, raw)
    # Angular writes a pair of tags as two placeholders.
    if tag := re.fullmatch(r"(START|CLOSE)_(\w+?)(?:_\d+)?", identity):
        return Mark(Kind.OPEN if tag[1] == "START" else Kind.CLOSE, raw, tag[2])
    if name not in xliff.PLACEHOLDERS and not _is_protected(element):
        return Mark(Kind.SILENT, raw)
    code = xliff.spelling(element)
    return Mark(
        Kind.WORD,
        raw,
        sort="placeholder" if name in xliff.PLACEHOLDERS else "code",
        is_count=placeholders.stands_for_number(code),
        is_ordered=is_fixed or bool(placeholders.unnumbered(code)),
        spellings=(code,),
    )
