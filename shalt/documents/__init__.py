"""Translates files. A format finds its text and says how to write a translation back."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from shalt.documents.job import Job, Settings
from shalt.documents.outline import Target
from shalt.documents.registry import EXTENSIONS, checked_format, format_named, format_of
from shalt.documents.summary import Summary
from shalt.documents.updates import record as records
from shalt.documents.updates.rows import Row
from shalt.documents.updates.storage import Stored
from shalt.documents.updates.update import Existing, Update
from shalt.formats.decoding import DECLARATION, check_size, declaring_utf8, decode, place
from shalt.languages import LANGUAGES, detect
from shalt.messages import Message
from shalt.structures.errors import LimitError, ShaltError
from shalt.translator import Translator

__all__ = [
    "EXTENSIONS", "Output", "Row", "Settings", "Stored", "Summary", "Target", "Update", "Updated",
    "format_of", "open_document", "translate_document", "translate_fragment", "update_document",
]  # fmt: skip


class Output(NamedTuple):
    """Where a translation goes, and what is there now."""

    name: str
    stored: Stored = Stored()
    is_source: bool = False
    overwrite: bool = False
    """What is there counts for nothing."""


class Updated(NamedTuple):
    stored: Stored
    summary: Summary
    """Its `changes` are empty if the output and the record of its sources are as they were."""
    is_damaged: bool
    """The old record could not be read."""


def translate_document(
    translator: Translator, data: bytes, name: str, settings: Settings, format: str | None = None
) -> tuple[bytes, Summary]:
    """The translated file, in UTF-8. Without a `format`, the name and content tell it."""
    format = checked_format(format, name, data)
    with limits(name):
        update = open_document(translator, data, name, settings, format)
        update.translate()
        return encoded(update.written()[0], data, format), update.summary


def translate_fragment(
    translator: Translator, text: str, settings: Settings, format: str = "html"
) -> tuple[str, Summary]:
    """Translates a string of `html`, of `xml`, or of any other format."""
    with limits(name := "the text"):
        update = Update(translator, text, name, checked_format(format, name), settings)
        update.translate()
        return update.written()[0], update.summary


def open_document(
    translator: Translator | None,
    data: bytes,
    name: str,
    settings: Settings,
    format: str | None = None,
    existing: Existing | None = None,
) -> Update:
    """For its rows, which need no translator, and for writing it with other targets."""
    check_size(len(data), name)
    format = checked_format(format, name, data)
    with limits(name):
        text = text_of(data, name, format, settings.encoding)
        return Update(translator, text, name, format, settings, existing)


def language_of(data: bytes, name: str, format: str) -> str:
    """The language that most of a file's source texts are in."""
    job = Job(None, Settings(LANGUAGES[1]), name)
    with limits(name):
        outline = format_named(format).read(
            text_of(data, name, format, None).replace("\r\n", "\n"), job
        )
    entries = [node.entry for _, node in outline.root.walk() if node.entry and node.entry.source]
    texts = [each.plain(each.source) for each in entries[:: 1 + len(entries) // 500]]
    votes = Counter(detect(text) for text in texts if Message(text).has_words)
    # Japanese files have many values that are mere names, and English ones few in Japanese.
    return LANGUAGES[3 * votes[LANGUAGES[1]] > votes.total()]


def update_document(
    translator: Translator,
    data: bytes,
    name: str,
    settings: Settings,
    format: str | None,
    output: Output,
) -> Updated:
    """Translates what is new or changed, and keeps what people have written in the output."""
    format, (old, noted) = checked_format(format, name, data), output.stored
    is_bilingual, damage, record = format_named(format).is_bilingual, [], None
    # A file that is translated where it stands no longer has a source to record.
    is_recorded = is_bilingual or not output.is_source
    try:
        if noted is not None and is_recorded:
            record = records.loads(noted, output.name)
    except ShaltError as error:
        damage = [f"{error}; it is set aside, and all of {output.name} counts as a person's"]
    encoding = settings.encoding if output.is_source else None
    is_read = old and is_recorded and not output.overwrite
    theirs = text_of(old, output.name, format, encoding) if old and is_read else ""
    existing = Existing(output.name, theirs, record, output.is_source and bool(theirs))
    with limits(name):
        update = open_document(translator, data, name, settings, format, existing)
        update.translate()
        text, new = update.written()
    edited = old if old and theirs and not output.is_source else b""
    written = old if old and text == theirs else encoded(text, data, format, edited)
    update.summary.warnings[:0] = damage
    is_same = record is not None and records.sources(record) == records.sources(new)
    changes = update.summary.changes
    if written != old:
        changes = ["created"] if old is None else changes or ["text that is not translated differs"]
    else:
        changes = ["its record is not up to date"] if is_recorded and not is_same else []
    update.summary.changes = [f"{output.name}: {each}" for each in changes]
    stored = Stored(written, records.dumps(new) if is_recorded else None)
    return Updated(stored, update.summary, bool(damage))


def text_of(data: bytes, name: str, format: str, encoding: str | None) -> str:
    text = decode(data, name, encoding)
    if "\0" in text:
        where = place(name, text, text.index("\0"))
        raise ShaltError(f"{where}: holds a NUL, so it is not text, or needs its --encoding named")
    is_declared = format in ("po", "html") or re.match(r"\s*<\?xml", text)
    return declaring_utf8(text) if is_declared and format != "text" else text


def encoded(text: str, source: bytes, format: str, existing: bytes = b"") -> bytes:
    """An existing translation keeps its byte-order mark, as its project's tools may expect it."""
    for own in ("utf-8", *("utf-16-le", "utf-16-be") * (format == "strings")):
        if existing.startswith("\ufeff".encode(own)):
            return f"\ufeff{text}".encode(own, "backslashreplace")
    # A page with no declaration had only its byte-order mark to name its encoding.
    has_mark = source.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"))
    marked = format == "html" and has_mark and not DECLARATION.search(text)
    return text.encode("utf-8-sig" if marked else "utf-8", "backslashreplace")


@contextlib.contextmanager
def limits(name: str) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise LimitError(f"{name}: nesting past the limit of 200 deep") from None
    except LimitError as error:
        raise (error if name in str(error) else LimitError(f"{name}: {error}")) from None
