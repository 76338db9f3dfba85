"""Apple's .stringsdict files: property lists of plural rules."""

from collections.abc import Iterator

from shalt.documents.apps.strings import syntaxes_of
from shalt.documents.job import Job
from shalt.documents.outline import Format, Node, Outline, XmlText, group, leaf, whole
from shalt.formats import xml
from shalt.formats.decoding import place
from shalt.formats.xml import Element
from shalt.structures.errors import ShaltError

_SETTINGS = ("NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey")


def read(text: str, job: Job) -> Outline:
    root = xml.parse_as("plist", "a property list", text, job.name)
    top = root.child("dict") or root
    return Outline(whole(text, _nodes(top, text, job), top.inner_at))


def _nodes(dictionary: Element, text: str, job: Job) -> Iterator[Node]:
    elements = iter(dictionary.children())
    for key in elements:
        if key.name != "key" or not (value := next(elements, None)):
            where = place(job.name, text, key.at)
            raise ShaltError(f"{where}: malformed property list: expected a key and its value")
        name, span, words = key.text(), (key.at, value.to), value.text()
        if value.name == "dict":
            node = group(text, name, span, value.inner_at, _nodes(value, text, job))
            kinds = (each.text() for each in value.children("string"))
            node.is_plural = node.has_zero = "NSStringPluralRuleType" in kinds
            yield node
            continue
        is_text = value.name == "string" and words and name not in _SETTINGS
        entry = XmlText(words, syntaxes=syntaxes_of(words)) if is_text else None
        yield leaf(text, name, span, (value.inner_at, value.inner_to), entry)


FORMAT = Format(read)
