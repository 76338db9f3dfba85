"""The formats that Shalt translates, by name. A format's module is imported when it is needed."""

import importlib
from pathlib import PurePath
from typing import cast

from shalt.documents import prose
from shalt.documents.outline import Format
from shalt.documents.sites import PAGES
from shalt.structures.errors import ShaltError

EXTENSIONS = {
    "po": ("po", "pot"),
    "xliff": ("xliff", "xlf", "sdlxliff", "mqxliff"),
    "json": ("json", "arb"),
    "markdown": PAGES,
    "html": ("html", "htm", "xhtml"),
    "text": ("txt", "text"),
}
DOCUMENTS = ("markdown", "html", "text", "xml", "lines")
"""Their modules give `edits`. All others are catalogs, whose modules give a `FORMAT`."""


def format_of(name: str) -> str | None:
    """The format that a file's extension names."""
    return _named(PurePath(name).suffix)


def checked_format(format: str | None, name: str) -> str:
    if format in ("xml", "lines"):
        return format
    if known := _named(format) if format else format_of(name):
        return known
    cause = f"unknown format {format!r}" if format else "its extension names no format"
    raise ShaltError(f"{name}: {cause}; --format takes {', '.join(EXTENSIONS)}")


def _named(word: str) -> str | None:
    word = word.lower().removeprefix(".")
    return next((name for name, endings in EXTENSIONS.items() if word in (name, *endings)), None)


def format_named(name: str) -> Format:
    module = importlib.import_module(f"{__package__}.{'text' if name == 'lines' else name}")
    if name not in DOCUMENTS:
        return cast(Format, module.FORMAT)
    return prose.format_with(module.line_edits if name == "lines" else module.edits)
