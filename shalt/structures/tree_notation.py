"""Trees as text: `(S (NP DET[LEX=the] N[LEX=drive,NUM=sg]) VP)`."""

import functools
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from shalt.structures.errors import NotationError
from shalt.structures.tree import Tree

if TYPE_CHECKING:
    from lark import Lark, Token

MAX_DEPTH = 200

_BARE = r"""[^\s()\[\],='"][^\s()\[\],=]*"""
QUOTED = r"""'(?:[^'\\]|\\[\s\S])*'|"(?:[^"\\]|\\[\s\S])*\x22"""
_SYNTAX = rf"""
start: (OPEN node | node | CLOSE)*
node: WORD ("[" (WORD "=" WORD ","?)* "]")?
WORD: /{QUOTED}|{_BARE}/
OPEN: "("
CLOSE: ")"
%ignore /\s+/
"""
_is_bare = re.compile(_BARE).fullmatch
_ESCAPE = re.compile(r"""\\(u[0-9a-fA-F]{4}|['"\\])""")
_NEEDS_ESCAPE = re.compile(r"['\\\x00-\x1f\x85\u2028\u2029]")


def read_forest(text: str, name: str = "<tree>", *, keep_nil: bool = False) -> list[Tree]:
    """The trees in `text`. A property written as NIL is absent, unless `keep_nil` is set."""
    from lark import Token, UnexpectedInput

    def fault(cause: str, offset: int) -> NotationError:
        line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
        return NotationError(cause, name, line, column, text)

    try:
        parts = _parser().parse(text).children
    except UnexpectedInput as error:
        if getattr(getattr(error, "token", None), "type", "") == "$END":
            raise fault("the tree ends too soon", len(text.rstrip())) from None
        offset = error.pos_in_stream or 0
        raise fault(f"unexpected {text[offset]!r} in a tree", offset) from None

    forest: list[Tree] = []
    levels = [(forest, 0)]
    opening = None
    for part in parts:
        if not isinstance(part, Token):
            tree = _node(cast("list[Token]", part.children), keep_nil)
            levels[-1][0].append(tree)
            if opening is not None:
                levels.append((tree.children, opening))
                if len(levels) > MAX_DEPTH + 1:
                    raise fault(f"nested deeper than the limit of {MAX_DEPTH}", opening)
            opening = None
        elif part == "(":
            opening = part.start_pos
        elif len(levels) > 1:
            levels.pop()
        else:
            raise fault("this ')' closes nothing", part.start_pos or 0)
    if len(levels) > 1:
        raise fault("this '(' is never closed", levels[-1][1])
    return forest


def write_forest(forest: Iterable[Tree]) -> str:
    """The trees on one line, with properties in order of name."""
    words: list[str] = []
    pending: list[Tree | None] = [*reversed([*forest])]
    while pending:
        tree = pending.pop()
        if tree is None:
            words[-1] += ")"
        elif tree.children:
            words.append(f"({_label(tree)}")
            pending += [None, *reversed(tree.children)]
        else:
            words.append(_label(tree))
    return " ".join(words)


def unquote(word: str) -> str:
    """A backslash that escapes nothing stays, so that regular expressions read as usual."""
    if word[0] not in "'\"":
        return str(word)
    return _ESCAPE.sub(
        lambda found: chr(int(found[1][1:], 16)) if found[1][1:] else found[1], word[1:-1]
    )


def _quote(word: str) -> str:
    if _is_bare(word) and word != "NIL":
        return word
    escaped = _NEEDS_ESCAPE.sub(
        lambda found: f"\\{found[0]}" if found[0] in "'\\" else f"\\u{ord(found[0]):04x}", word
    )
    return f"'{escaped}'"


def _label(tree: Tree) -> str:
    pairs = [f"{_quote(name)}={_quote(value)}" for name, value in sorted(tree.properties.items())]
    return _quote(tree.category) + (f"[{','.join(pairs)}]" if pairs else "")


def _node(words: "list[Token]", keep_nil: bool) -> Tree:
    pairs = zip(words[1::2], words[2::2], strict=True)
    properties = {unquote(key): unquote(word) for key, word in pairs if keep_nil or word != "NIL"}
    return Tree(unquote(words[0]), properties)


@functools.cache
def _parser() -> "Lark":
    from lark import Lark

    return Lark(_SYNTAX, parser="lalr")
