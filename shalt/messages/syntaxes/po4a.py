"""The fonts of manual pages and POD, as po4a writes them: B<bold>, I<italic>, E<lt>."""

import re
from collections.abc import Iterator

from shalt.messages.model import Kind, MalformedError, Mark, Syntax, Text, Token

_SYNTAX = re.compile(
    r"E<(?P<entity>[^<>]{1,200})>|(?P<doubled>[BCFIL]<< (?:[^<]|<(?!<)){1,500}? >>)"
    r"|(?P<font>CW|[BCFILRSXZ])<|>"
    r"|(?P<roff>\\(?:\(..|\*\(..|\*?\[\w{1,30}\]|f[BIRP]|[-&e|^%:]))|(?P<space>\\[ ~])"
)
_ENTITIES = {"lt": "<", "gt": ">"}
_TWO_WORDS = re.compile(r"[A-Za-z]{2,},? [A-Za-z]{2}|[^\0-\x7f]")
_NOT_WORDS = re.compile(r"(?:^| )[-/.$]|[=_\\|]")
_STRESSED = re.compile(r"(?i)not|never|must|only|all|note|warning|caution|important|and|or|before")


def _read(text: Text) -> Iterator[Token]:
    tokens: list[Token] = []
    opened: list[tuple[int, str]] = []
    for found in _SYNTAX.finditer(text.masked):
        at, to = found.span()
        if found["font"]:
            opened.append((len(tokens), found["font"]))
            tokens.append(Token(at, to, Mark(Kind.OPEN, name="font")))
        elif found[0] != ">":
            said = " " if found["space"] else _ENTITIES.get(found["entity"] or "")
            mark = Mark(Kind.ESCAPE, says=said) if said else Mark(Kind.WORD, sort="code")
            tokens.append(Token(at, to, mark))
        elif opened:
            index, font = opened.pop()
            start, inner, _ = tokens[index]
            if font in "BIRS" and _is_prose(text.raw[inner : min(at, inner + 500)]):
                tokens.append(Token(at, to, Mark(Kind.CLOSE, name="font")))
            else:
                tokens[index:] = [Token(start, to, Mark(Kind.WORD, sort="code"))]
    if opened:
        raise MalformedError(f"malformed po4a markup: {opened[-1][1]}< is never closed")
    yield from tokens


def _is_prose(inside: str) -> bool:
    """A manual sets commands in bold and their arguments in italics, and both stay."""
    if _STRESSED.fullmatch(inside.rstrip(":")):
        return True
    is_phrase = _TWO_WORDS.search(inside) and not _NOT_WORDS.search(inside)
    return bool(
        is_phrase and (not inside.isascii() or inside[0].isupper() or inside.count(" ") > 1)
    )


PO4A = Syntax(
    "po4a",
    _read,
    re.compile(r"(?<![A-Za-z0-9])(?:[BI]|CW?)<[^\s<>][^<>]{0,500}[<>]|E<[lg]t>"),
    replaces=("tags", "markdown", "entities", "forms", "code", "rst", "icu", "backslashes"),
    escapes={"<": "E<lt>", ">": "E<gt>"},
)
