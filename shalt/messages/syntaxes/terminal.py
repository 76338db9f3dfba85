"""A terminal's escape sequences. A style and the reset after it are a pair."""

import re

from shalt.messages.model import Kind, Mark, Syntax, matches

SEQUENCE = r"\x1b\[[\d;]*[A-Za-z]"
_STYLE = r"(?:\x1b|\\(?:033|e|x1[bB]|u001[bB]))\[[\d;?]{0,40}[A-Za-z]"
_RESET = re.compile(r".*\[(?:0*|2[2-9]|[34]9)m")


def _mark(found: re.Match[str]) -> Mark:
    if not found[0].endswith("m"):
        return Mark(Kind.SILENT)
    return Mark(Kind.CLOSE if _RESET.fullmatch(found[0]) else Kind.OPEN, name="\x1b")


COLOURS = Syntax(
    "terminal", matches(re.compile(f"(?:{_STYLE})+"), _mark), re.compile(_STYLE), is_usual=True
)
