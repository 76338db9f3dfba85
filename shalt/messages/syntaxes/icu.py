"""ICU MessageFormat, and Java's, in which every apostrophe is syntax."""

import re
from collections.abc import Iterator

from shalt.formats.decoding import MAX_NESTING
from shalt.messages.model import Kind, MalformedError, Mark, Syntax, Text, Token
from shalt.messages.syntaxes.braces import placeholder

PLURALS = ("plural", "selectordinal")

_HEAD = re.compile(
    r"\{\s*([\w.]+)\s*,\s*(plural|selectordinal|select|choice)\s*,(?:\s*offset:\s*\d+)?"
)
_KEY = re.compile(r"\s*([^\s{}]+)\s*\{")
_LIMIT = re.compile(r"\s*(-?(?:[\d.]+|∞)\s*[#<≤])")
_END = re.compile(r"\s*\}")
_ARGUMENT = re.compile(r"\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}\}")
_NUMERIC = re.compile(r"[^,]*,\s*number")
_SPECIAL = re.compile(r"['{}#|]")
_QUOTED = re.compile(r"'(?:[^']|'')*+'")


def is_category(choice: Mark, key: str) -> bool:
    """Whether it is a branch that some languages have and others lack."""
    return choice.says in PLURALS and key != "other" and not key.startswith("=")


def _read(text: Text) -> Iterator[Token]:
    masked, at = text.masked, 0
    choices: list[tuple[Mark, list[str]]] = []
    while found := _SPECIAL.search(masked, at):
        start, char, token = found.start(), found[0], None
        type = choices[-1][0].says if choices else ""
        if char == "'":
            token = _apostrophe(masked, start, type)
        elif head := _HEAD.match(masked, start):
            choices.append((Mark(Kind.CHOICE, name=head[1], says=head[2]), []))
            if len(choices) > MAX_NESTING:
                raise MalformedError(f"plurals nested past the limit of {MAX_NESTING} deep")
            yield Token(start, head.end(), choices[-1][0])
            token = _branch(masked, head.end(), head.end(), *choices[-1])
        elif char == "{":
            token = _argument(text, start, bool(choices))
        elif char == "#" and type in PLURALS:
            count = f"{{{choices[-1][0].name}}}"
            mark = Mark(Kind.WORD, sort="placeholder", says=count, is_count=True)
            token = Token(start, start + 1, mark)
        elif char == "|" and type == "choice":
            token = _branch(masked, start, start + 1, *choices[-1])
        elif char == "}" and choices:
            end = found if type == "choice" else _END.match(masked, start + 1)
            if end:
                token = _end(start, end.end(), *choices.pop())
            else:
                token = _branch(masked, start, start + 1, *choices[-1])
        if token:
            yield token
        at = token.to if token else start + 1
    if choices:
        raise MalformedError("malformed ICU message: a brace is never closed")


def _apostrophe(text: str, at: int, type: str) -> Token | None:
    if text.startswith("''", at):
        return Token(at, at + 2, Mark(Kind.ESCAPE, says="'"))
    quotable = ("{", "}", *(["#"] if type in PLURALS else ["|"] if type == "choice" else []))
    # Java would drop the apostrophes round other words, which no author means.
    if text.startswith(quotable, at + 1) and (quoted := _QUOTED.match(text, at)):
        return Token(at, quoted.end(), Mark(Kind.WORD, sort="code"))
    return None


def _argument(text: Text, at: int, is_inside: bool) -> Token | None:
    if not (found := _ARGUMENT.match(text.masked, at)):
        if is_inside:
            raise MalformedError("malformed ICU message: a brace is never closed")
        return None
    mark = placeholder(found[0])
    mark.is_count = mark.is_count or _NUMERIC.match(found[0]) is not None
    return Token(at, found.end(), mark)


def _branch(text: str, at: int, key_at: int, choice: Mark, keys: list[str]) -> Token:
    if not (key := (_LIMIT if choice.says == "choice" else _KEY).match(text, key_at)):
        raise MalformedError(f"malformed ICU message: {{{choice.name}}} lacks a branch or a brace")
    keys.append(key[1])
    return Token(at, key.end(), Mark(Kind.BRANCH, name=key[1]))


def _end(at: int, to: int, choice: Mark, keys: list[str]) -> Token:
    if choice.says in PLURALS and "other" not in keys:
        raise MalformedError("malformed ICU message: a plural has no `other` branch")
    return Token(at, to, Mark(Kind.END))


ICU = Syntax(
    "icu",
    _read,
    re.compile(rf"{_HEAD.pattern}|[A-Za-z]''[a-z]|''\{{\w+\}}''"),
    escapes_if_needed={"'": "''"},
)
JAVA = Syntax("java-format", _read, replaces=("icu",), escapes={"'": "''"})
