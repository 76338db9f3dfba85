"""The pairs in gettext's PO and MO files."""

import re
import struct
from collections import Counter
from typing import NamedTuple

from translate.storage import base, mo

from shalt.formats import gettext
from shalt.formats.pairs.source import JAPANESE, Entries, Found, Source, line_finder
from shalt.formats.placeholders import PLACEHOLDER
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry

_HEADER = (
    "Project-Id-Version: shalt\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \n"
    "Language: ja\nMIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\n"
    "Content-Transfer-Encoding: 8bit\nPlural-Forms: nplurals=1; plural=0;\n"
)
_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")
_NUMBERED = re.compile(r"\(wording \d+\)$")


class _Message(NamedTuple):
    sources: list[str]
    targets: list[str]
    context: str
    line: int = 0


def read_po(source: Source) -> Found:
    text = source.text()
    line = line_finder(text)
    messages = [
        _Message(each.sources, each.targets, each.context or "", line(each.at))
        for each in gettext.parse(text, source.name)
        if each.is_approved
    ]
    return _pairs(messages, source)


def read_mo(source: Source) -> Found:
    catalog = mo.mofile()
    try:
        catalog.parse(_without_revision(source.data))
    except (ValueError, LookupError, struct.error, base.ParseError) as error:
        raise ShaltError(f"{source.name}: not a readable MO file: {error}") from None
    messages = [
        _Message(
            [*map(str, each.source.strings)],
            [*map(str, each.target.strings)],
            each.getcontext() or "",
        )
        for each in catalog.units
    ]
    return _pairs(messages, source)


def write_po(entries: Entries) -> bytes:
    """A second translation of one text gets a number, as gettext allows no duplicates."""
    lines = [*gettext.field("msgid", ""), *gettext.field("msgstr", _HEADER)]
    seen = Counter[tuple[str, str]]()
    for english, japanese, context, *_ in entries:
        seen[english, context] += 1
        if (number := seen[english, context]) > 1:
            context += f"(wording {number})"
        lines += ["", *(gettext.field("msgctxt", context) if context else [])]
        lines += gettext.field("msgid", english) + gettext.field("msgstr", japanese)
    return "\n".join([*lines, ""]).encode()


def _without_revision(data: bytes) -> bytes:
    """Revision 1 only adds tables, for strings such as <PRIu64>, but the toolkit refuses it."""
    return data[:4] + bytes(4) + data[8:]


def _pairs(messages: list[_Message], source: Source) -> Found:
    messages = [each for each in messages if each.sources[0] not in ("", *_CREDITS)]
    if len(messages) > 2 and not any(JAPANESE.search(s[0] + t[0]) for s, t, *_ in messages):
        raise ShaltError(f"{source.name}: holds no Japanese, so there is nothing to learn")
    for sources, targets, context, line in messages:
        context = _NUMBERED.sub("", context)
        # A lone form translates the singular too, unless that leaves out the number.
        if len(sources) > 1 and _placeholders(sources[0]) == _placeholders(targets[0]):
            yield Entry(sources[0], targets[0], context, line)
        yield Entry(sources[-1], targets[-1], context, line)


def _placeholders(text: str) -> int:
    return len(PLACEHOLDER.findall(text))
