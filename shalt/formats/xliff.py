"""What XLIFF 1.2 and 2.0 mean by their elements. TMX shares the inline ones."""

from collections.abc import Iterator
from typing import NamedTuple

from shalt.formats import xml
from shalt.formats.xml import Element

PLACEHOLDERS = ("x", "ph", "ut")
STARTS = ("bpt", "bx", "sc", "sm")
ENDS = ("ept", "ex", "ec", "em")
_UNFINISHED = ("new", "needs-", "initial")


class Unit(NamedTuple):
    """`holder` is a trans-unit in XLIFF 1.2, and a segment in 2.0."""

    holder: Element
    source: Element
    target: Element | None
    key: tuple[str, ...]
    is_locked: bool

    @property
    def state(self) -> str:
        return (self.target.get("state") if self.target else "") or self.holder.get("state")

    @property
    def is_finished(self) -> bool:
        return self.holder.get("approved") == "yes" or not self.state.startswith(_UNFINISHED)

    @property
    def is_approved(self) -> bool:
        return self.is_finished and bool(plain(self.target).strip())


def parse(text: str, name: str) -> Element:
    return xml.parse_as("xliff", "XLIFF", text, name)


def units(element: Element, key: tuple[str, ...] = (), is_locked: bool = False) -> Iterator[Unit]:
    key = (*key, element.get("original") or element.get("id"))
    is_locked = element.get("translate", "no" if is_locked else "yes") == "no"
    if element.name not in ("trans-unit", "segment"):
        for child in element.children("file", "body", "group", "trans-unit", "unit", "segment"):
            yield from units(child, key, is_locked)
    elif source := element.child("source"):
        yield Unit(element, source, element.child("target"), (*key, plain(source)), is_locked)


def segments(element: Element | None) -> list[Element]:
    """The marks by which a tool has cut a source or a target of XLIFF 1.2."""
    return [each for each in element.find("mrk") if each.get("mtype") == "seg"] if element else []


def plain(element: Element | None) -> str:
    """Its text, with placeholders spelled out and formatting left out."""
    text = ""
    for each in element.content if element else ():
        if isinstance(each, str):
            text += each
        elif isinstance(each, Element) and each.name in PLACEHOLDERS:
            text += spelling(each)
        elif isinstance(each, Element) and each.name not in (*STARTS, *ENDS, "it"):
            text += plain(each)
    return text


def spelling(placeholder: Element) -> str:
    """The code that a placeholder stands for, or else its number in braces."""
    shown = placeholder.text() or placeholder.get("equiv-text") or placeholder.get("equiv")
    return (
        shown or placeholder.get("disp") or f"{{{placeholder.get('id') or placeholder.get('x')}}}"
    )
