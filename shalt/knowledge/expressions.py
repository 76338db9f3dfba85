"""The S-expressions that knowledge files are written in."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from shalt.structures.errors import NotationError

MAX_NESTING = 200

_SYNTAX = r"""
    start: _item*
    _item: list | ATOM | STRING
    list: OPEN _item* ")"
    OPEN: "("
    ATOM: /[^\s()";]+/
    STRING: /"(?:[^"\\\n]|\\.)*"/
    %ignore /\s+/
    %ignore /;[^\n]*/
"""


class Place(NamedTuple):
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True, slots=True)
class SExpression:
    items: tuple[str | SExpression, ...]
    place: Place

    @property
    def keyword(self) -> str:
        return self.items[0] if self.items and isinstance(self.items[0], str) else ""

    @property
    def atoms(self) -> list[str]:
        return [item for item in self.items if isinstance(item, str)]

    @property
    def lists(self) -> list[SExpression]:
        return [item for item in self.items if not isinstance(item, str)]

    def fault(self, cause: str) -> NotationError:
        return NotationError(cause, *self.place)

    def __str__(self) -> str:
        return "(" + " ".join(quote(i) if isinstance(i, str) else str(i) for i in self.items) + ")"


def quote(atom: str) -> str:
    if re.fullmatch(r'[^\s()";]+', atom):
        return atom
    return '"' + re.sub(r'(["\\])', r"\\\1", atom) + '"'


def read_expressions(text: str, file: str) -> list[SExpression]:
    import lark

    text = re.sub(r"\r\n?", "\n", text)
    parser = _parser().parse_interactive(text)
    opened: list[Any] = []
    try:
        for token in parser.iter_parse():
            if token.type == "OPEN":
                opened.append(token)
            elif token.type == "RPAR" and opened:
                opened.pop()
            elif not opened:
                cause = f"{token.value!r} stands outside any list"
                raise NotationError(cause, file, token.line, token.column, text)
            if len(opened) > MAX_NESTING:
                cause = f"nested deeper than the limit of {MAX_NESTING}"
                raise NotationError(cause, file, token.line, token.column, text)
    except lark.UnexpectedCharacters as error:
        raise NotationError(
            "this string is never closed", file, error.line, error.column, text
        ) from None
    if opened:
        raise NotationError(
            "this list is never closed", file, opened[0].line, opened[0].column, text
        )
    return [_expression(tree, file) for tree in parser.feed_eof().children]


def _expression(tree: Any, file: str) -> SExpression:
    opening, *children = tree.children
    items: list[str | SExpression] = []
    for child in children:
        if not isinstance(child, str):
            items.append(_expression(child, file))
        else:
            items.append(re.sub(r"\\(.)", r"\1", child[1:-1]) if child[0] == '"' else str(child))
    return SExpression(tuple(items), Place(file, opening.line, opening.column))


@functools.cache
def _parser() -> Any:
    import lark

    return lark.Lark(_SYNTAX, parser="lalr", lexer="basic")
