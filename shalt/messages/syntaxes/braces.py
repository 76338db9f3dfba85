"""Placeholders in braces or after a dollar sign, and the JavaScript of MDX."""

import re
from collections.abc import Iterator

from shalt.formats import placeholders
from shalt.messages.model import Kind, Mark, Syntax, Text, Token, matches

_SCRIPT = re.compile(r"""/\*(?s:.){0,2000}?\*/|"[^"\n]*"|'[^'\n]*'|[{}]""")


def placeholder(raw: str) -> Mark:
    return Mark(
        Kind.WORD,
        sort="placeholder",
        is_count=placeholders.stands_for_number(raw),
        is_ordered=placeholders.is_unnumbered(raw),
    )


def expression_end(text: str, at: int, end: int) -> int:
    """Where the JavaScript that starts with a brace ends; 0 if it never does."""
    depth = 0
    for found in _SCRIPT.finditer(text, at, end):
        depth += (found[0] == "{") - (found[0] == "}")
        if not depth:
            return found.end()
    return 0


def _expressions(text: Text) -> Iterator[Token]:
    masked, to = text.masked, 0
    while (at := masked.find("{", to)) >= 0 and (to := expression_end(masked, at, len(masked))):
        is_remark = masked.startswith("{/*", at)
        yield Token(at, to, Mark(Kind.SILENT if is_remark else Kind.WORD, sort="code"))


BRACES = Syntax(
    "braces",
    matches(re.compile(placeholders.BRACES, re.ASCII), lambda found: placeholder(found[0])),
    re.compile("[{$]"),
    is_usual=True,
)
EXPRESSIONS = Syntax("mdx", _expressions, replaces=("icu",), escapes={"{": "\\{"})
