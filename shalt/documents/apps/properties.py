"""Java's .properties files, read as java.util.Properties reads them."""

import re
from collections.abc import Callable, Iterator

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Node, Outline, Target, leaf, whole
from shalt.formats.decoding import place
from shalt.formats.escapes import escaped, unescaped
from shalt.structures.errors import ShaltError

_JOINT = r"\\(?:\r\n?|\n)[ \t\f]*"
_BLANK = rf"(?:[ \t\f]|{_JOINT})*+"
_LINE = re.compile(
    rf"[#!][^\r\n]*|(?=\S)(?P<key>(?:{_JOINT}|\\.|[^\\ \t\f\r\n=:])*+){_BLANK}[=:]?{_BLANK}"
    rf"(?P<value>(?:{_JOINT}|\\.?|[^\\\r\n])*+)",
    re.ASCII,
)
_ESCAPE = re.compile(rf"({_JOINT}|\\\Z)|\\(u(?![\da-fA-F]{{4}})|U)|\\.")
_SPECIAL = re.compile(r"[\\\0-\x1f]|^[ =:]")
_NOT_ASCII = re.compile(r"[^\0-~]")


class _Property(Entry):
    def written(self, target: Target, earlier: Entry | None) -> str:
        return escaped(target.text, _SPECIAL)


def read(text: str, job: Job) -> Outline:
    return Outline(whole(text, _nodes(text, job)))


def spelling(model: str) -> Callable[[str], str]:
    """Escapes are right however a program loads the file. Japanese in it shows that UTF-8 is."""
    return str if re.search(r"(?m)^[^#!\n]*[ぁ-鿿]", model) else lambda t: escaped(t, _NOT_ASCII)


def _nodes(text: str, job: Job) -> Iterator[Node]:
    for line in _LINE.finditer(text):
        if line["key"] is not None:
            key, value = (_decoded(text, *line.span(each), job) for each in ("key", "value"))
            entry = _Property(value, syntaxes=["java-format"] * bool(re.search(r"\{\d", value)))
            has_value = line.end("key") < line.start("value")
            yield leaf(text, key, line.span(), line.span("value"), entry if has_value else None)


def _decoded(text: str, at: int, to: int, job: Job) -> str:
    def joined(found: re.Match[str]) -> str:
        if found[2] == "u":
            where = place(job.name, text, at + found.start())
            raise ShaltError(f"{where}: malformed .properties: \\u needs four hexadecimal digits")
        return "" if found[1] else found[2] or found[0]

    return unescaped(_ESCAPE.sub(joined, text[at:to]))


FORMAT = Format(read, spelling=spelling)
