"""Android string resources. An entry's text is XML content with Android's own escapes undone."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from shalt.documents.job import Job
from shalt.documents.outline import (
    Entry,
    Format,
    Later,
    Node,
    Outline,
    Target,
    count_of,
    group,
    leaf,
    whole,
)
from shalt.formats import xml
from shalt.formats.escapes import escaped, unescaped, whole_characters
from shalt.formats.xml import Element, Remark
from shalt.messages.model import Kind, Mark, Part, written

_REFERENCE = re.compile(r"\s*(?:@[\w.:*+]*/|@null|@empty|\?[\w:/])[\w.:/]*\s*")
_FORMAT = re.compile(r"%(\d+\$)?[-#+0,(]*\d*(?:\.\d+)?[sSdfxXbc]")
_PIECE = re.compile(r'\\u[\da-fA-F]{4}|\\(?s:.)|"|[ \t\r\n]+|[^\\" \t\r\n]+')
_SPECIAL = re.compile(r"""['"\\\0-\x1f]|^[@? ]|(?<= ) | \Z""")
_XML = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
# Preferences pair an array of labels with one of the values that the program compares.
_VALUES = re.compile(r"(?i)(?:values?|keys)$")
# They also keep the names of their settings as strings.
_KEY = re.compile(r"^(?:pref_)?key_|_key$")
_NAME = re.compile(r"[a-z][\w.-]*", re.ASCII)


@dataclass(eq=False)
class _String(Entry):
    is_cdata: bool = False

    def translation(self, job: Job) -> Later:
        if job.is_translated(self.plain(self.source)):
            return lambda: self.source
        segment = self.segment(list(_parts(self.source)), job, count_of(self.category))
        return lambda: (
            None if segment.is_withheld else self._numbered(written(segment.parts, xml.escape))
        )

    def written(self, target: Target, earlier: Entry | None) -> str:
        content = xml.sound(target.text)
        element = xml.parse(content, "", fragment=True)
        if self.is_cdata and not element.children():
            words = escaped(element.text(), _SPECIAL).replace("]]>", "]]]]><![CDATA[>")
            return f"<![CDATA[{words}]]>"
        # The tags are set aside, so that only the ends of the whole count as its ends.
        parts = list(_flattened(element, content))
        tags = (each.raw for each in parts if isinstance(each, Remark))
        words = "".join(each if isinstance(each, str) else "\ufffe" for each in parts)
        return re.sub("\ufffe", lambda _: next(tags), escaped(words, _SPECIAL).translate(_XML))

    def plain(self, text: str) -> str:
        return "".join(
            each if isinstance(each, str) else (*each.spellings, each.raw)[0]
            for each in _parts(text)
        )

    def _numbered(self, text: str) -> str:
        """aapt refuses several placeholders that have no numbers."""
        found, numbers = [each[1] for each in _FORMAT.finditer(text)], itertools.count(1)
        if not self.syntaxes or len(found) < 2 or any(found) or "%%" in text:
            return text
        return _FORMAT.sub(lambda each: f"%{next(numbers)}${each[0][1:]}", text)


def read(text: str, job: Job) -> Outline:
    root = xml.parse_as("resources", "Android resources", text, job.name)
    is_wanted = root.get("translatable") != "false"
    nodes = (_resource(each, text, is_wanted) for each in root.children())
    return Outline(whole(text, nodes, root.inner_at))


def _resource(element: Element, text: str, is_wanted: bool) -> Node:
    name, span, items = element.get("name"), (element.at, element.to), element.children("item")
    is_string = "string" in (element.name, element.name == "item" and element.get("type"))
    key = "/".join(filter(None, [element.name * (not is_string), name, element.get("product")]))
    if is_wanted and element.get("translatable") != "false":
        if is_string and not (_KEY.search(name) and _NAME.fullmatch(element.text())):
            return _string(element, key, text)
        is_data = _VALUES.search(name) and not any(" " in each.text().strip() for each in items)
        if element.name == "plurals" or (element.name.endswith("array") and not is_data):
            nodes = (_string(each, each.get("quantity") or None, text) for each in items)
            node = group(text, key, span, element.inner_at, nodes)
            node.is_plural = element.name == "plurals"
            return node
    node = leaf(text, key, span, span, None)
    node.is_optional = True
    return node


def _string(element: Element, key: str | None, text: str) -> Node:
    entry = _String(_content(element, text), is_cdata="<![CDATA[" in element.inner(text))
    if _FORMAT.search(element.text()) and element.get("formatted") != "false":
        entry.syntaxes = ["java-printf-format"]
    is_text = element.content and not _REFERENCE.fullmatch(element.text())
    body = element.inner_at, element.inner_to
    node = leaf(text, key, (element.at, element.to), body, entry if is_text else None)
    node.is_optional = not is_text and bool(element.get("name"))
    return node


def _content(element: Element, text: str) -> str:
    """As aapt reads it: outside quotation marks, a run of white space is one space."""
    pieces, is_quoted = list[str | None](), False
    for each in _flattened(element, text):
        if isinstance(each, Remark):
            pieces.append(each.raw)
            continue
        for piece in _PIECE.findall(each):
            if piece == '"':
                is_quoted = not is_quoted
            elif piece[0] in " \t\r\n" and not is_quoted:
                pieces += [None] if pieces and pieces[-1] is not None else []
            else:
                pieces.append(unescaped(piece).translate(_XML))
    pieces = pieces[:-1] if pieces[-1:] == [None] else pieces
    return xml.legal(whole_characters("".join(" " if each is None else each for each in pieces)))


def _flattened(element: Element, text: str) -> Iterator[str | Remark]:
    """Its text, and its tags as written. Comments are left out."""
    for is_text, run in itertools.groupby(element.content, lambda each: isinstance(each, str)):
        if is_text:
            yield "".join(map(str, run))
        for each in () if is_text else run:
            if isinstance(each, Element):
                yield Remark(each.start_tag(text))
                yield from _flattened(each, text)
                yield Remark(text[each.inner_to : each.to])


def _parts(content: str, element: Element | None = None) -> Iterator[Part]:
    for each in (element or xml.parse(content, "", fragment=True)).content:
        if isinstance(each, str):
            yield each
        elif isinstance(each, Remark):
            yield Mark(Kind.SILENT, each.raw)
        elif each.name == "g":
            raw, shown = content[each.at : each.to], each.text()
            mark, found = Mark(Kind.WORD, raw, spellings=(shown,)), _FORMAT.search(shown)
            if found:
                mark.sort, mark.is_count = "placeholder", found[0][-1] in "df"
                mark.is_ordered = not found[1]
            yield mark
        elif each.content:
            yield Mark(Kind.OPEN, each.start_tag(content), each.tag)
            yield from _parts(content, each)
            yield Mark(Kind.CLOSE, content[each.inner_to : each.to], each.tag)
        else:
            yield Mark(Kind.BREAK if each.name == "br" else Kind.WORD, content[each.at : each.to])


FORMAT = Format(read)
