"""Reads JSON into a tree that knows its places in the text."""

import json
import re
from dataclasses import dataclass

from shalt.formats.decoding import check_nesting
from shalt.structures.errors import ShaltError

_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+"?)(\s*:)?|[][{}]|[^][{},\s"]+', re.DOTALL)


@dataclass(eq=False, slots=True)
class Value:
    """It runs from `at` to `to`, and with its key from `key_at`."""

    key: str | None
    key_at: int
    at: int
    to: int
    string: str | None = None
    members: "list[Value] | None" = None

    def get(self, *keys: str) -> "Value | None":
        found = next((each for each in self.members or () if each.key == keys[0]), None)
        return found.get(*keys[1:]) if found and keys[1:] else found


def parse(text: str, name: str) -> Value:
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        check_nesting(depth, name, text, token.start())
    try:
        json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        place = f"{name}:{error.lineno}:{error.colno}"
        raise ShaltError(f"{place}: malformed JSON: {error.msg}") from None
    top: list[Value] = []
    stack: list[Value] = []
    key = None
    for token in _TOKEN.finditer(text):
        if token[2]:
            key = token
        elif token[0] in "]}":
            stack.pop().to = token.end()
        else:
            value = Value(key and json.loads(key[1]), (key or token).start(), *token.span())
            value.string, key = token[1] and json.loads(token[1]), None
            (top if not stack or (members := stack[-1].members) is None else members).append(value)
            if token[0] in "[{":
                value.members = []
                stack.append(value)
    return top[0]
