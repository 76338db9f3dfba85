"""Reads a PO file as msgfmt does, into entries that know their places in the text."""

import dataclasses
import re
from collections.abc import Iterator

from shalt.structures.errors import ShaltError

_TOKEN = re.compile(
    r'(?P<obsolete>#~(?!\|)(?=[ \t]*(?:msg|")))|(?P<comment>#[^\r\n]*)'
    r"|(?P<keyword>msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d{1,2}\s*\])?)(?!\w)"
    r'|"(?P<string>(?:[^"\\\r\n]|\\.|\\\r?\n)*+)"|(?P<other>\S[^\r\n]*)'
)
_ESCAPE = re.compile(r"(?:\\[0-7]{1,3}|\\x[0-9a-fA-F]{1,2})+|\\(\r?\n|.)")
_CONTROLS = dict(zip('abfnrtv"\\', '\a\b\f\n\r\t\v"\\', strict=True))
_ESCAPED = str.maketrans({char: "\\" + letter for letter, char in _CONTROLS.items()})
_LATIN_1 = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}
_MAY_FOLLOW = {
    "": ("msgctxt", "msgid"),
    "msgctxt": ("msgid",),
    "msgid": ("msgid_plural", "msgstr"),
    "msgid_plural": ("msgstr[",),
    "msgstr[": ("msgstr[",),
}


@dataclasses.dataclass(slots=True)
class Entry:
    """It runs from its first comment, `at`, to the end of its last line, `to`."""

    at: int
    to: int = 0
    source_at: int = 0
    target_at: int = 0
    comments: list[str] = dataclasses.field(default_factory=list)
    context: str | None = None
    sources: list[str] = dataclasses.field(default_factory=list)
    """The msgid, and any msgid_plural."""
    targets: list[str] = dataclasses.field(default_factory=list)
    is_obsolete: bool = False

    @property
    def flags(self) -> list[str]:
        flags = (flag.strip() for line in self.marked(",") for flag in line[2:].split(","))
        return list(dict.fromkeys(filter(None, flags)))

    @property
    def remarks(self) -> list[str]:
        """The translators' own comments."""
        return [line for line in self.comments if line[1:2] not in tuple(".:,|~")]

    @property
    def is_header(self) -> bool:
        return self.context is None and not self.sources[0] and not self.is_obsolete

    @property
    def is_approved(self) -> bool:
        return any(self.targets) and "fuzzy" not in self.flags

    def marked(self, marks: str) -> list[str]:
        """The comments that have one of these characters after the #."""
        return [line for line in self.comments if line[1:2] in tuple(marks)]


def parse(text: str, name: str) -> list[Entry]:
    """The entries that are not obsolete."""
    return [entry for entry in parse_all(text, name) if not entry.is_obsolete]


def parse_all(text: str, name: str) -> Iterator[Entry]:
    def fault(at: int, cause: str) -> ShaltError:
        line = len(re.findall(r"\r\n?|\n", text[:at])) + 1
        return ShaltError(f"{name}:{line}: malformed PO: {cause}")

    entry, last, comments = Entry(0), "", list[re.Match[str]]()
    obsolete_at: int | None = None
    strings: list[str] = []
    for token in _TOKEN.finditer(text):
        if token["other"] or (token["string"] is not None and not last):
            raise fault(token.start(), f"cannot read {token[0][:60]!r}")
        if token["obsolete"]:
            obsolete_at = token.start()
            continue
        at, is_obsolete = (
            token.start() if obsolete_at is None else obsolete_at,
            obsolete_at is not None,
        )
        obsolete_at = None
        if token["comment"]:
            if last.startswith("msgstr") and not comments and not text[entry.to : at].strip(" \t"):
                entry.comments.append(token[0].rstrip())
                entry.to = token.end()
            else:
                comments.append(token)
        elif token["string"] is not None:
            strings.append(token["string"])
            entry.to = token.end()
        else:
            keyword = re.sub(r"\s*\[.*", "[", token["keyword"], flags=re.DOTALL)
            if last and not strings:
                raise fault(at, f"{last.rstrip('[')} has no string")
            _store(entry, last, strings)
            if last.startswith("msgstr") and not keyword.startswith("msgstr"):
                yield entry
                last = ""
            if keyword not in _MAY_FOLLOW.get(last, ()):
                raise fault(at, "expected msgid and then msgstr")
            if not last:
                entry = Entry(comments[0].start() if comments else at, source_at=at)
                entry.is_obsolete = is_obsolete
            entry.comments += [each[0].rstrip() for each in comments]
            if keyword.startswith("msgstr") and not entry.targets:
                entry.target_at = at
            last, strings, comments = keyword, [], []
    if last and not (last.startswith("msgstr") and strings):
        raise fault(entry.source_at, "an entry has no msgstr")
    if last:
        _store(entry, last, strings)
        yield entry


def field(keyword: str, text: str) -> list[str]:
    """The lines that give a keyword its string."""
    pieces = [f'"{piece.translate(_ESCAPED)}"' for piece in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return [f"{keyword} {pieces[0]}"] if len(pieces) == 1 else [f'{keyword} ""', *pieces]


def _store(entry: Entry, keyword: str, strings: list[str]) -> None:
    # A character's bytes may be escaped on two lines, but an escape ends with its string.
    text = "".join(_ESCAPE.sub(_unescaped, each) for each in strings)
    if re.search("[\udc80-\udcff]", text):
        data = text.encode("utf-8", "surrogateescape")
        text = data.decode("utf-8", "surrogateescape").translate(_LATIN_1)
    if keyword == "msgctxt":
        entry.context = text
    elif keyword:
        (entry.targets if keyword.startswith("msgstr") else entry.sources).append(text)


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1]:
        return "" if "\n" in escape[1] else _CONTROLS.get(escape[1], escape[0])
    codes = (each.replace("x", "0x") for each in escape[0].split("\\")[1:])
    data = bytes(int(code, 16 if "x" in code else 8) & 0xFF for code in codes)
    return data.replace(b"\0", b"").decode("ascii", "surrogateescape")
