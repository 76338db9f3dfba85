"""Reads XML into a tree that knows its places in the text. Entities and DTDs are never used."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from shalt.formats.decoding import check_nesting, place
from shalt.structures.errors import ShaltError

TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_ATTRIBUTE = re.compile(r"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Remark(NamedTuple):
    """A comment or a processing instruction, as written."""

    raw: str


@dataclass(slots=True, eq=False)
class Element:
    """It runs from `at` to `to`, and its content from `inner_at` to `inner_to`."""

    tag: str
    attributes: dict[str, str]
    at: int
    inner_at: int
    inner_to: int = 0
    to: int = 0
    content: "list[Element | Remark | str]" = field(default_factory=list)

    @property
    def name(self) -> str:
        """The tag without its prefix."""
        return self.tag.rpartition(":")[2]

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def children(self, *names: str) -> "list[Element]":
        elements = (each for each in self.content if isinstance(each, Element))
        return [each for each in elements if not names or each.name in names]

    def child(self, name: str) -> "Element | None":
        return next(iter(self.children(name)), None)

    def find(self, *names: str) -> "Iterator[Element]":
        """The outermost descendants with one of these names."""
        for child in self.children():
            yield from [child] if child.name in names else child.find(*names)

    def start_tag(self, text: str) -> str:
        return text[self.at : self.inner_at]

    def inner(self, text: str) -> str:
        return text[self.inner_at : self.inner_to]

    def text(self) -> str:
        return "".join(
            each if isinstance(each, str) else each.text()
            for each in self.content
            if not isinstance(each, Remark)
        )


def parse(text: str, name: str, *, fragment: bool = False) -> Element:
    """The root element; for a fragment, a nameless one round all of it."""
    start = len(text) - len(text.lstrip()) if not fragment else 0
    opening, closing = ("<_>", "</_>") if fragment else ("", "")
    data = (opening + text[start:] + closing).encode("utf-8", "surrogatepass")
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = parser.specified_attributes = True
    stack = [Element("", {}, 0, 0)]
    seen_bytes, seen = len(opening), start

    def offset(index: int) -> int:
        nonlocal seen_bytes, seen
        if index > seen_bytes:
            seen += len(data[seen_bytes:index].decode("utf-8", "replace"))
            seen_bytes = index
        return min(seen, len(text))

    def tag_end(at: int) -> int:
        return tag.end() if (tag := TAG.match(text, at)) else at

    def opened(tag: str, attributes: dict[str, str]) -> None:
        at = offset(parser.CurrentByteIndex)
        check_nesting(len(stack) - fragment, name, text, at)
        is_wrapper = fragment and len(stack) == 1
        element = Element(tag, attributes, at, at if is_wrapper else tag_end(at))
        stack[-1].content.append(element)
        stack.append(element)

    def closed(_: str) -> None:
        element = stack.pop()
        if text.endswith("/>", element.at, element.inner_at):
            element.inner_to = element.to = element.inner_at
        else:
            element.inner_to = offset(parser.CurrentByteIndex)
            element.to = tag_end(element.inner_to)

    def remark(ending: str) -> None:
        at = offset(parser.CurrentByteIndex)
        stack[-1].content.append(Remark(text[at : text.find(ending, at) + len(ending)]))

    def entity(entity_name: str, *_: object) -> None:
        where = place(name, text, offset(parser.CurrentByteIndex))
        raise ShaltError(
            f"{where}: XML entities are never expanded; write out the entity {entity_name!r}"
        )

    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = lambda chars: stack[-1].content.append(chars)
    parser.CommentHandler = lambda _: remark("-->")
    parser.ProcessingInstructionHandler = lambda *_: remark("?>")
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        where = place(name, text, offset(parser.ErrorByteIndex))
        raise ShaltError(f"{where}: malformed XML: {expat.ErrorString(error.code)}") from None
    return stack[0].children()[0]


def parse_as(root: str, kind: str, text: str, name: str) -> Element:
    """`root` is the name of the root element that files of this `kind` have."""
    if (element := parse(text, name)).name != root:
        raise ShaltError(f"{name}: not {kind}: its root element is <{element.tag}>")
    return element


def escape(text: str) -> str:
    """Control characters that XML cannot hold become spaces."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return legal(text).replace("\r", "&#13;")


def sound(content: str) -> str:
    """An element's content as it is given, or escaped if it is not well formed."""
    try:
        parse(content, "", fragment=True)
    except ShaltError:
        return escape(content)
    return content


def legal(text: str) -> str:
    return _FORBIDDEN.sub(" ", text)


def with_attributes(tag: str, values: Mapping[str, str | None]) -> str:
    """A start tag with these attributes set, or removed for None, and all else as written."""
    missing = dict(values)

    def changed(found: re.Match[str]) -> str:
        if found[1] not in missing:
            return found[0]
        value = missing.pop(found[1])
        return "" if value is None else f'{found[0].removesuffix(found[2])}"{value}"'

    tag = _ATTRIBUTE.sub(changed, tag)
    end = len(tag[: -2 if tag.endswith("/>") else -1].rstrip())
    added = (f' {key}="{value}"' for key, value in missing.items() if value is not None)
    return tag[:end] + "".join(added) + tag[end:]
