"""The pairs in gettext's PO and MO files."""

import struct

from translate.storage import base, mo

from shalt.formats import gettext
from shalt.formats.pairs.source import JAPANESE, Found, Pairs, Source
from shalt.formats.placeholders import PLACEHOLDER
from shalt.structures.errors import ShaltError

_HEADER = (
    "Project-Id-Version: shalt\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \n"
    "Language: ja\nMIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\n"
    "Content-Transfer-Encoding: 8bit\nPlural-Forms: nplurals=1; plural=0;\n"
)
_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")


def read_po(source: Source) -> Found:
    entries = gettext.parse(source.text(), source.name)
    return _pairs([(each.sources, each.targets) for each in entries if each.is_approved], source)


def read_mo(source: Source) -> Found:
    catalog = mo.mofile()
    try:
        catalog.parse(_without_revision(source.data))
    except (ValueError, LookupError, struct.error, base.ParseError) as error:
        raise ShaltError(f"{source.name}: not a readable MO file: {error}") from None
    forms = [
        ([*map(str, each.source.strings)], [*map(str, each.target.strings)])
        for each in catalog.units
    ]
    return _pairs(forms, source)


def write_po(pairs: Pairs) -> bytes:
    """A second translation of one text gets a context, as gettext allows no duplicates."""
    lines = [*gettext.field("msgid", ""), *gettext.field("msgstr", _HEADER)]
    seen: dict[str, int] = {}
    for english, japanese in pairs:
        seen[english] = seen.get(english, 0) + 1
        lines += ["", *(gettext.field("msgctxt", str(seen[english])) if seen[english] > 1 else [])]
        lines += gettext.field("msgid", english) + gettext.field("msgstr", japanese)
    return "\n".join([*lines, ""]).encode()


def _without_revision(data: bytes) -> bytes:
    """Revision 1 only adds tables, for strings such as <PRIu64>, but the toolkit refuses it."""
    return data[:4] + bytes(4) + data[8:]


def _pairs(entries: list[tuple[list[str], list[str]]], source: Source) -> Found:
    entries = [entry for entry in entries if entry[0][0] and entry[0][0] not in _CREDITS]
    if len(entries) > 2 and not any(JAPANESE.search(s[0] + t[0]) for s, t in entries):
        raise ShaltError(f"{source.name}: holds no Japanese, so there is nothing to learn")
    for sources, targets in entries:
        # A lone form translates the singular too, unless that leaves out the number.
        if len(sources) > 1 and _placeholders(sources[0]) == _placeholders(targets[0]):
            yield sources[0], targets[0]
        yield sources[-1], targets[-1]


def _placeholders(text: str) -> int:
    return len(PLACEHOLDER.findall(text))
