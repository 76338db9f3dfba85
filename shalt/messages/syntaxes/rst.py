"""reStructuredText's inline markup, with Sphinx's roles.

docutils gives no positions, so this follows the recognition rules of its specification.
"""

import re
import unicodedata
from collections.abc import Iterator

from shalt.messages.model import Kind, Mark, Part, Syntax, Text, Token, neighbour

_NAME = r"[^\W_]++(?:[-_.+:][^\W_]++){0,20}"
_ROLE = r":[A-Za-z][\w.+:-]{0,40}:"
_START = re.compile(
    rf"(?P<escape>\\(?s:.))|(?P<start>``|\*\*|\*|(?:{_ROLE}|_)?`|\|)(?=\S)"
    rf"|(?P<note>\[(?:\d+|#?{_NAME}|[#*])\]_)|(?<![^\W_])(?P<reference>{_NAME}__?)"
)
_ENDS = {
    "``": re.compile(r"(?<=\S)``(?!`)"),
    "**": re.compile(r"(?<=[^\s\\])\*\*"),
    "*": re.compile(r"(?<=[^\s\\])\*"),
    "`": re.compile(rf"(?<=[^\s\\])`(?:__?|{_ROLE})?"),
    "|": re.compile(r"(?<=[^\s\\])\|_{0,2}"),
}
_TARGET = re.compile(r"\s(?:<[^<>]+>|\[X\d+X\])\Z")
"""Weblate puts a token in its place."""
_QUOTES = dict(zip("'\"<([{（「", "'\">)]}）」", strict=True))
_LONGEST = 2000
# The roles that hold words, and those whose title before a <target> does.
_WORDED = {"guilabel", "menuselection", "dfn", "emphasis", "strong", "title-reference"}
_TITLED = {"ref", "doc", "term", "download", "numref", "pep", "rfc", "any"}
_CODE_BLOCK = re.compile(r"\A\s*>>> (?s:.*)")


def _read(text: Text) -> Iterator[Token]:
    source, at = text.masked, 0
    if _CODE_BLOCK.match(source):
        yield Token(0, len(source), Mark(Kind.WORD, sort="code"))
        return
    while found := _START.search(source, at):
        start, at = found.span()
        if escape := found["escape"]:
            said = escape[1].strip()
            yield Token(start, at, Mark(Kind.ESCAPE, says=said))
        elif not _may_precede(source[start - 1 : start]):
            at = at if found["start"] != "**" and found[0][0] != ":" else start + len(found[0][:2])
        elif not found["start"]:
            if _may_follow(source[at : at + 1]):
                start -= bool(found["note"]) and source[start - 1 : start] == " "
                yield Token(start, at, _atom(Kind.SILENT if found["note"] else Kind.WORD, found[0]))
        elif end := _end(source, found):
            yield from _tokens(source, found, end)
            at = end.end()
        elif found["start"] != "|" and _QUOTES.get(source[start - 1 : start]) != source[at]:
            # docutils warns of it, so the guard must see one that a translation makes.
            yield Token(start, at, _atom(Kind.WORD))
    if source.endswith("::"):
        yield Token(len(source) - 2, len(source), Mark(Kind.SILENT))


def _end(source: str, start: re.Match[str]) -> re.Match[str] | None:
    at = start.end()
    if _QUOTES.get(source[start.start() - 1 : start.start()]) == source[at]:
        return None
    ends = _ENDS.get(start[0], _ENDS["`"]).finditer(source, at + 1, at + _LONGEST)
    return next((end for end in ends if _may_follow(source[end.end() : end.end() + 1])), None)


def _tokens(source: str, start: re.Match[str], end: re.Match[str]) -> Iterator[Token]:
    inside = source[start.end() : end.start()]
    role = start[0].rstrip("`").strip(":").rpartition(":")[2]
    target = _TARGET.search(inside) if start[0].endswith("`") and start[0] != "``" else None
    is_link = start[0] == "`" and end[0].endswith("_")
    closing = Mark(Kind.CLOSE, name=NAME)
    if target and (is_link or role in _TITLED):
        at = start.end() + target.start()
    elif role == "term" and not inside.startswith(("~", "!")):
        # Its words name its target, so the translation must give that.
        at, closing.raw = end.start(), f" <{inside}>`"
    elif start[0] in ("*", "**") or role in _WORDED:
        at = end.start()
    else:
        mark = _atom(Kind.WORD)
        mark.spellings = (f"`{inside.lstrip('~!')}`", inside)
        yield Token(start.start(), end.end(), mark)
        return
    yield Token(*start.span(), Mark(Kind.OPEN, name=NAME))
    for inner in re.finditer(r"\\(.)| --> ", source[start.end() : at]):
        mark = Mark(Kind.ESCAPE, says=inner[1].strip()) if inner[1] else Mark(Kind.BREAK)
        yield Token(start.end() + inner.start(), start.end() + inner.end(), mark)
    yield Token(at, end.end(), closing)


def _atom(kind: Kind, says: str = "") -> Mark:
    return Mark(kind, name=NAME, sort="code", says=says)


def _may_precede(char: str) -> bool:
    if char.isascii():
        return not char.strip() or char in "-:/'\"<([{"
    return char.isspace() or unicodedata.category(char) in ("Ps", "Pi", "Pf", "Pd", "Po")


def _may_follow(char: str) -> bool:
    if char.isascii():
        return not char.strip() or char in "-.,:;!?\\/'\")]}>"
    return char.isspace() or unicodedata.category(char) in ("Pe", "Pi", "Pf", "Pd", "Po")


def _fit(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    """Markup may not touch a letter, and Japanese has no spaces: an escaped one shows as none."""
    for index, part in enumerate(parts):
        if not isinstance(part, Mark) or part.name != NAME:
            continue
        if part.kind is not Kind.CLOSE and part.raw[0] != " ":
            before = neighbour(pieces, index, -1)
            if not _may_precede(before) or (thoroughly and not before.isspace()):
                pieces[index] = "\\ " + pieces[index]
        if part.kind is not Kind.OPEN and not _may_follow(neighbour(pieces, index, 1)):
            pieces[index] += "\\ "
    # Sphinx parses a message as a block, which must not begin as a list or a field does.
    if pieces and isinstance(parts[0], str) and thoroughly:
        pieces[0] = re.sub(r"^(?=[-+*•] |\w{1,3}[.)] )", r"\\", pieces[0])


NAME = "rst"
RST = Syntax(
    NAME,
    _read,
    re.compile(
        rf"(?<![\w`]){_ROLE}`[^`\s][^`]{{0,500}}`|\S`__?(?!\w)|\[(?:\d+|#[\w-]*)\]_(?!\w)|\A>>> "
    ),
    replaces=("markdown", "code", "tags", "entities", "forms", "icu", "backslashes", "templates"),
    escapes={"\\": "\\\\"},
    escapes_if_needed={char: "\\" + char for char in "*`|_"},
    fit=_fit,
)
