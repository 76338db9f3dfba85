"""The formats that Shalt translates, by name. A format's module is imported when it is needed."""

import importlib
import re
from pathlib import PurePath
from typing import cast

from shalt.documents import prose
from shalt.documents.outline import Format
from shalt.documents.sites import PAGES
from shalt.structures.errors import ShaltError

_APPS = {
    "android": ("xml",),
    "strings": ("strings",),
    "stringsdict": ("stringsdict",),
    "xcstrings": ("xcstrings",),
    "qt": ("ts",),
    "properties": ("properties",),
    "resx": ("resx", "resw"),
    "yaml": ("yaml", "yml"),
    "fluent": ("ftl",),
}
EXTENSIONS = {
    "po": ("po", "pot"),
    "xliff": ("xliff", "xlf", "sdlxliff", "mqxliff"),
    "json": ("json", "arb"),
    **_APPS,
    "markdown": PAGES,
    "html": ("html", "htm", "xhtml"),
    "text": ("txt", "text"),
}
DOCUMENTS = ("markdown", "html", "text", "xml", "lines")
"""Their modules give `edits`. All others are catalogs, whose modules give a `FORMAT`."""

SHARED = (".xml", ".ts")
"""Most files with these extensions are something else, so the content must agree."""
_PROLOGUE = rb"(?s)\A[^<]{0,8}(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^[>]|\[.*?\])*+>)*+"
_SIGNS = {
    "android": rb"<resources[\s>].*<(?:string[\s-]|plurals\s|item[^<>]*\stype=.string)",
    "qt": rb"<TS[\s>]",
    "resx": rb"<root[\s>].*(?:microsoft-resx|<data\s+name=[^<]*<value>)",
    "stringsdict": rb"<plist[\s>].*NSStringLocalizedFormatKey",
    "xliff": rb"<xliff[\s>]",
}


def format_of(name: str, data: bytes | None = None) -> str | None:
    """The format that a file's extension names, or else its content, if that is given."""
    suffix = PurePath(name).suffix.lower()
    if data is not None and (suffix in SHARED or not _named(suffix)):
        return _shown_by(data)
    return _named(suffix)


def checked_format(format: str | None, name: str, data: bytes | None = None) -> str:
    if format == "xml" and (own := format_of(name, data or b"")) not in (None, *DOCUMENTS):
        raise ShaltError(f"{name}: --format xml would spoil it; use --format {own}")
    if format in ("xml", "lines"):
        return format
    if known := _named(format) if format else format_of(name, data):
        return known
    cause = f"unknown format {format!r}" if format else "its name and content show no format"
    raise ShaltError(f"{name}: {cause}; --format takes {', '.join(EXTENSIONS)}, xml")


def _named(word: str) -> str | None:
    word = word.lower().removeprefix(".")
    return next((name for name, endings in EXTENSIONS.items() if word in (name, *endings)), None)


def _shown_by(data: bytes) -> str | None:
    head = data[:200_000].replace(b"\0", b"")
    return next((name for name, sign in _SIGNS.items() if re.match(_PROLOGUE + sign, head)), None)


def format_named(name: str) -> Format:
    path = f"apps.{name}" if name in _APPS else "text" if name == "lines" else name
    module = importlib.import_module(f"{__package__}.{path}")
    if name not in DOCUMENTS:
        return cast(Format, module.FORMAT)
    return prose.format_with(module.line_edits if name == "lines" else module.edits)
