"""Translates files. A format finds its text and says how to splice the translations back in."""

import importlib
import re
from pathlib import PurePath

from shalt.documents import text as plain
from shalt.documents.job import Job, Settings, Summary
from shalt.documents.segments import spliced
from shalt.formats.decoding import DECLARATION, check_size, declaring_utf8, decode, place
from shalt.structures.errors import LimitError, ShaltError
from shalt.translator import Translator

__all__ = ["Settings", "Summary", "format_of", "translate_document", "translate_fragment"]

EXTENSIONS = {
    "po": ("po", "pot"),
    "xliff": ("xliff", "xlf", "sdlxliff", "mqxliff"),
    "json": ("json", "arb"),
    "markdown": ("md", "markdown", "mdown", "mkd"),
    "html": ("html", "htm", "xhtml"),
    "text": ("txt", "text"),
}
CATALOGS = ("po", "xliff", "json")


def format_of(name: str) -> str | None:
    """The format that a file's extension names."""
    return _named(PurePath(name).suffix)


def translate_document(
    translator: Translator,
    data: bytes,
    name: str,
    settings: Settings,
    format: str | None = None,
    previous: bytes = b"",
) -> tuple[bytes, Summary]:
    """The translated file, in UTF-8. `name` is for messages, and tells the format if that is None.

    `previous` is the file that the result will replace. A catalog takes over its translations.
    """
    check_size(len(data), name)
    format = _checked_format(format, name)
    text = decode(data, name, settings.encoding)
    if "\0" in text:
        raise ShaltError(f"{place(name, text, text.index(chr(0)))}: holds a NUL, so it is not text")
    if format in ("po", "xliff", "html", "xml"):
        text = declaring_utf8(text)
    earlier = decode(previous, f"the existing output for {name}") if format in CATALOGS else ""
    # What has no string or tag in it has no translation to lose.
    job = Job(translator, settings, name, earlier if re.search('["<]', earlier) else "")
    translated = _translated(text, format, job)
    # A page with no declaration had only its byte-order mark to name its encoding.
    has_mark = data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"))
    marked = format == "html" and has_mark and not DECLARATION.search(text)
    return translated.encode("utf-8-sig" if marked else "utf-8", "backslashreplace"), job.summary


def translate_fragment(
    translator: Translator, text: str, settings: Settings, format: str = "html"
) -> tuple[str, Summary]:
    """Translates a string of `html`, of `xml`, or of any other format."""
    job = Job(translator, settings, "the text")
    return _translated(text, _checked_format(format, job.name), job), job.summary


def _translated(text: str, format: str, job: Job) -> str:
    module = plain if format == "lines" else importlib.import_module(f"{__name__}.{format}")
    try:
        edits = list((module.line_edits if format == "lines" else module.edits)(text, job))
        job.run(is_prose=format not in (*CATALOGS, "lines"))
        return spliced(text, edits)
    except RecursionError:
        raise LimitError(f"{job.name}: nesting past the limit of 200 deep") from None
    except LimitError as error:
        raise (error if job.name in str(error) else LimitError(f"{job.name}: {error}")) from None


def _named(word: str) -> str | None:
    word = word.lower().removeprefix(".")
    return next((name for name, endings in EXTENSIONS.items() if word in endings), None)


def _checked_format(format: str | None, name: str) -> str:
    if format in ("xml", "lines"):
        return format
    if known := _named(format) if format else format_of(name):
        return known
    cause = f"unknown format {format!r}" if format else "its extension names no format"
    raise ShaltError(f"{name}: {cause}; --format takes {', '.join(EXTENSIONS)}")
