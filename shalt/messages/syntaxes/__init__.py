"""One module for each syntax, and which of them apply to a message."""

import re
from collections.abc import Collection
from functools import lru_cache

from shalt.formats.placeholders import PLACEHOLDER
from shalt.messages.model import Syntax
from shalt.messages.syntaxes import (
    addresses,
    braces,
    code,
    escapes,
    forms,
    icu,
    markdown,
    po4a,
    printf,
    rst,
    tags,
    templates,
    terminal,
    tokens,
    values,
)

# Each reads what those before it have left, and may enclose what they have read.
SYNTAXES = (
    values.VALUE,
    *printf.DIALECTS,
    rst.RST,
    po4a.PO4A,
    markdown.CODE,
    code.CODE,
    terminal.COLOURS,
    templates.TEMPLATES,
    markdown.EXTENSIONS,
    braces.EXPRESSIONS,
    icu.JAVA,
    icu.ICU,
    addresses.ADDRESSES,
    printf.PRINTF,
    braces.BRACES,
    tokens.TOKENS,
    tags.TAGS,
    markdown.DOCUMENT,
    markdown.INLINE,
    *escapes.SYNTAXES,
    forms.FORMS,
)
NAMES = frozenset(syntax.name for syntax in SYNTAXES)

ATOM = "|".join([
    code.SPAN, addresses.ADDRESS, tags.NAME, escapes.ENTITY, tokens.BRACKETED, printf.QUOTED,
    terminal.SEQUENCE, escapes.CONTROL, f"(?P<placeholder>{PLACEHOLDER.pattern})",
])  # fmt: skip
"""The atoms that may stand in a flat text as they are written, and that analysis knows there."""
FLAT_ATOM = re.compile(ATOM, re.ASCII)

_SIGNS = [(each.name, each.sign) for each in SYNTAXES if each.sign and not each.is_usual]
_NOT_IN_PROSE = ("forms", "value")


def chosen(text: str, named: Collection[str], is_prose: bool) -> tuple[Syntax, ...]:
    shown = [name for name, sign in _SIGNS if sign.search(text)]
    return _chosen(frozenset(named), frozenset(shown), is_prose)


@lru_cache(256)
def _chosen(named: frozenset[str], shown: frozenset[str], is_prose: bool) -> tuple[Syntax, ...]:
    if unknown := named - NAMES:
        raise ValueError(f"no such syntax: {', '.join(sorted(unknown))}")
    guessed = {each.name for each in SYNTAXES if each.is_usual} | shown
    guessed -= set(_NOT_IN_PROSE if is_prose else ())
    for sure in (named, shown):
        guessed -= {
            name
            for each in SYNTAXES
            if each.name in sure & (named | guessed)
            for name in each.replaces
        }
    return tuple(each for each in SYNTAXES if each.name in named | guessed)
