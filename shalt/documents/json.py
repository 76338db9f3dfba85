"""JSON message catalogs. Strings are replaced where they stand, so the layout stays."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from shalt.documents.job import Job
from shalt.documents.messages import Message
from shalt.documents.segments import Edit, fixed
from shalt.formats.decoding import check_nesting
from shalt.structures.errors import ShaltError

Path = tuple[str | int, ...]

_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+"?)(\s*:)?|[][{},]', re.DOTALL)
# WebExtensions and FormatJS keep a message in an object, beside notes for its translator.
_MESSAGE_KEYS = ("message", "defaultMessage")
_NOTE_KEYS = {"description", "placeholders", "id", "file", "meaning"}
_LOCALE_KEYS = (("@@locale",), ("locale",))


class _String(NamedTuple):
    path: Path
    value: str
    at: int
    to: int


def edits(text: str, job: Job) -> Iterator[Edit]:
    strings = _strings(text, job.name)
    earlier = {
        each.path: each.value
        for each in _strings(job.previous or "{}", f"the existing output for {job.name}")
    }
    notes = _notes(strings)
    for path, value, at, to in strings:
        old = earlier.get(path, "")
        if path in _LOCALE_KEYS and re.fullmatch(f"(?i){job.source}(?:[-_][a-z]{{2}})?", value):
            yield fixed(at, to, _quoted(job.to))
        elif not value.strip() or _is_note(path, notes):
            continue
        elif job.is_translated(value):
            job.summary.kept += 1
        elif old.strip() and old != value and (job.is_translated(old) or old.isascii()):
            job.summary.kept += 1
            yield fixed(at, to, _quoted(old))
        else:
            singular = job.to == "en" and str(path[-1:] and path[-1]).split("_")[-1] == "one"
            message = Message(job, [value], singular=singular)
            yield Edit(at, to, partial(_written, message, value, text[at:to]))


def _strings(text: str, name: str) -> list[_String]:
    """Every string that is not a key."""
    found: list[tuple[Path, re.Match[str]]] = []
    path: list[str | int] = []
    for token in _TOKEN.finditer(text):
        if token[0] in "[{":
            path.append(0)
            check_nesting(len(path), name, text, token.start())
        elif token[0] in "]}":
            del path[-1:]
        elif token[0] == ",":
            path[-1:] = [each + 1 if isinstance(each, int) else each for each in path[-1:]]
        elif token[2]:
            path[-1:] = [token[1]]
        else:
            found.append((tuple(path), token))
    try:
        json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        raise ShaltError(
            f"{name}:{error.lineno}:{error.colno}: malformed JSON: {error.msg}"
        ) from None
    return [
        _String(
            tuple(json.loads(key) if isinstance(key, str) else key for key in keys),
            json.loads(token[1]),
            *token.span(),
        )
        for keys, token in found
    ]


def _notes(strings: list[_String]) -> set[Path]:
    """The paths of notes, in a catalog where every entry is a message with its notes."""
    entries = [each.path for each in strings if each.path[:1] != ("$schema",)]
    if not all(len(path) > 1 and path[1] in {*_MESSAGE_KEYS, *_NOTE_KEYS} for path in entries):
        return set()
    holders = {path[0] for path in entries if path[1] in _MESSAGE_KEYS}
    return {(holder, key) for holder in holders for key in _NOTE_KEYS}


def _is_note(path: Path, notes: set[Path]) -> bool:
    """ARB and MediaWiki start the keys of their notes with @."""
    return path[:2] in notes or any(str(key).startswith(("@", "$schema")) for key in path)


def _quoted(value: str) -> str:
    return json.dumps(value, ensure_ascii=False)


def _written(message: Message, value: str, raw: str) -> str:
    return raw if (translation := message.text()) == value else _quoted(translation)
