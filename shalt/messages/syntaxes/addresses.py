"""Bare web addresses, which readers' tools make into links."""

import re
from collections.abc import Iterator

from shalt.messages.model import Kind, Mark, Part, Syntax, Text, Token, neighbour

_NOUN = r"\u30a1-\u30fa\u30fc\u3005\u4e00-\u9fff"
_LETTER = rf"\u3041-\u3096{_NOUN}"
JAPANESE_NAME = (
    rf"(?!を)[{_LETTER}]{{1,60}}(?=[/\\]|\.[A-Za-z]|[-_#?]\w| [\u3041-\u3096a-z])"
    rf"|[{_NOUN}]{{1,60}}"
)
"""A name in a path. Particles may touch it, so it has hiragana only where its end is plain."""

ADDRESS = (
    r"\b(?:[a-z][a-z0-9+.-]{1,20}://|www\.|mailto:)"
    r"(?:[!#-&*-;=?-Z_a-z~\u00c0-\u024f]|\{\w{0,40}\}|(?<=\w)'(?=\w)|\([!#-&*-~]{0,80}?\)"
    rf"|(?<=[/#=_-])(?:{JAPANESE_NAME}))+(?<![.,;:!?])"
)


_ADDRESS = re.compile(ADDRESS, re.ASCII)


def _read(text: Text) -> Iterator[Token]:
    for found in _ADDRESS.finditer(text.masked):
        at, to = found.span()
        to = at + len(found[0].rstrip("*_~.,;:!?"))  # Those may close emphasis.
        if text.masked[at - 1 : at] == "<" and text.masked[to : to + 1] == ">":
            at, to = at - 1, to + 1
        yield Token(at, to, Mark(Kind.WORD, sort="address"))


def _fit(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    """A link runs on to the next space, and would swallow 、 or a particle."""
    for index, part in enumerate(parts):
        if isinstance(part, Mark) and part.sort == "address" and part.raw[0] != "<":
            before, after = neighbour(pieces, index, -1), neighbour(pieces, index, 1)
            pieces[index] = " " * _is_text(before) + pieces[index] + " " * _is_text(after)


def _is_text(char: str) -> bool:
    return "\u2000" < char < "\U000f0000" and not char.isspace()


ADDRESSES = Syntax(
    "addresses",
    _read,
    re.compile(r"://|www\.|mailto:"),
    is_usual=True,
    fit=_fit,
)
