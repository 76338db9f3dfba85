"""Reads a PO file into entries that keep their lines, so that the rest can stay as written."""

import re
from dataclasses import dataclass
from typing import Any

from translate.storage import poparser, pypo

from shalt.formats.decoding import declaring_utf8
from shalt.structures.errors import ShaltError

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_SOUND_LINE = re.compile(
    r'(?:(?:msgctxt|msgid|msgid_plural|msgstr(?:\[\d{1,2}\])?)\s*)?(?:"(?:[^"\\]|\\.)*+"\s*)+|#.*|'
)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"')
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|(.))")
# The toolkit knows only some of C's escapes.
_CONTROLS = dict(zip('abfnrtv"\\', '\a\b\f\n\r\t\v"\\', strict=True))
_ESCAPED = str.maketrans({char: "\\" + letter for letter, char in _CONTROLS.items()})


@dataclass(slots=True)
class Entry:
    context: str | None
    sources: list[str]
    """The msgid, and any msgid_plural."""
    targets: list[str]
    flags: list[str]
    at: int
    lines: list[str]
    """From its first comment to its last string, with their line ends."""

    @property
    def is_header(self) -> bool:
        return self.context is None and not self.sources[0]

    @property
    def is_approved(self) -> bool:
        return any(self.targets) and "fuzzy" not in self.flags


def parse(text: str, name: str) -> list[Entry]:
    """The entries that are not obsolete."""
    lines = _LINE.findall(text)
    bare = [line.strip() for line in lines]
    for number, line in enumerate(bare, 1):
        if not _SOUND_LINE.fullmatch(line):
            raise ShaltError(f"{name}:{number}: malformed PO: cannot read {line[:60]!r}")
    # Comments are read here, from the lines: the toolkit stumbles over obsolete and previous ones.
    strings = "".join("\n" if line.startswith("#") else line + "\n" for line in bare)
    try:
        units = pypo.pofile(declaring_utf8(strings).encode("utf-8", "replace")).units
    except poparser.PoParseError as error:
        cause = "expected msgid and then msgstr"
        raise ShaltError(f"{name}:{error.parse_state.lineno}: malformed PO: {cause}") from None
    entries, done, offset = [], 0, 0
    starts = [unit.line_number - 1 for unit in units]
    for unit, start, end in zip(units, starts, [*starts[1:], len(lines)], strict=False):
        while start > done and bare[start - 1][:1] in "#" and not bare[start - 1].startswith("#~"):
            start -= 1
        while not bare[start]:
            start += 1
        while bare[end - 1][:1] in "#":
            end -= 1
        opened = [at for at in range(start, end) if re.match(r'msgid\s*"', bare[at])]
        if len(opened) > 1:
            raise ShaltError(f"{name}:{opened[1] + 1}: malformed PO: an entry has no msgstr")
        offset += sum(map(len, lines[done:start]))
        entries.append(_entry(unit, offset, lines[start:end]))
        offset, done = offset + sum(map(len, lines[start:end])), end
    for number, line in enumerate(bare[done:], done + 1):
        if line[:1] not in "#":
            raise ShaltError(f"{name}:{number}: malformed PO: an entry has no msgstr")
    return entries


def is_flags(line: str) -> bool:
    return line.lstrip().startswith("#,")


def field(keyword: str, text: str) -> list[str]:
    """The lines that give a keyword its string."""
    pieces = [f'"{piece.translate(_ESCAPED)}"' for piece in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return [f"{keyword} {pieces[0]}"] if len(pieces) == 1 else [f'{keyword} ""', *pieces]


def _entry(unit: Any, at: int, lines: list[str]) -> Entry:
    forms = unit.msgstr.values() if isinstance(unit.msgstr, dict) else [unit.msgstr]
    flags = [each.strip() for line in filter(is_flags, lines) for each in line.split(",")[1:]]
    return Entry(
        _string(unit.msgctxt) if unit.msgctxt else None,
        [_string(unit.msgid), *([_string(unit.msgid_plural)] if unit.msgid_plural else [])],
        [_string(form) for form in forms],
        [flag for flag in flags if flag],
        at,
        lines,
    )


def _string(lines: list[str]) -> str:
    return _ESCAPE.sub(_unescaped, "".join(_STRING.findall("".join(lines))))


def _unescaped(escape: re.Match[str]) -> str:
    if escape[3]:
        return _CONTROLS.get(escape[3], escape[0])
    return chr(int(escape[1], 8) if escape[1] else int(escape[2], 16))
