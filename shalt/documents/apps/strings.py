"""Apple's .strings files."""

import re
from collections.abc import Iterator

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Node, Outline, Target, leaf, whole
from shalt.formats.decoding import place
from shalt.formats.escapes import escaped, unescaped
from shalt.structures.errors import ShaltError

_BLANK = r"(?:\s|//.*|/\*(?s:.*?)\*/)*+"
_STRING = r'"(?:[^"\\]|\\(?s:.))*+"|[\w$/:.-]++'
_SKIPPED = re.compile(_BLANK)
_ENTRY = re.compile(rf"({_STRING}){_BLANK}(?:={_BLANK}({_STRING}){_BLANK})?;")
_SPECIAL = re.compile(r'["\\\0-\x1f]')
_FORMAT = re.compile(r"%(?:\d+\$)?(?:#@\w+@|[-+#0]*\d*(?:\.\d+)?(?:ll|[lhqz])?[@diufsxg])")


class _String(Entry):
    is_its_own_key = False

    def written(self, target: Target, earlier: Entry | None) -> str:
        value = f'"{escaped(target.text, _SPECIAL, "U")}"'
        return f" = {value}" if self.is_its_own_key else value


def syntaxes_of(text: str) -> list[str]:
    """A percent sign is special only in a string that a program formats."""
    return ["objc-format"] if _FORMAT.search(text) else []


def read(text: str, job: Job) -> Outline:
    return Outline(whole(text, _nodes(text, job)))


def _nodes(text: str, job: Job) -> Iterator[Node]:
    at = 0
    while (skipped := _SKIPPED.match(text, at)) and (at := skipped.end()) < len(text):
        if not (found := _ENTRY.match(text, at)):
            cause = 'expected "key" = "text";'
            raise ShaltError(f"{place(job.name, text, at)}: malformed .strings: {cause}")
        key, value = (_value(each or found[1]) for each in found.groups())
        entry, at = _String(value, syntaxes=syntaxes_of(value)), found.end()
        entry.is_its_own_key = not found[2]
        body = found.span(2) if found[2] else (found.end(1), found.end(1))
        yield leaf(text, key, found.span(), body, entry)


def _value(string: str) -> str:
    return unescaped(string[1:-1]) if string.startswith('"') else string


FORMAT = Format(read)
