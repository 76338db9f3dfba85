"""The plural and select arguments of ICU MessageFormat."""

import re
from typing import NamedTuple

from shalt.formats.decoding import MAX_NESTING
from shalt.structures.errors import LimitError, ShaltError

_SELECTOR = re.compile(r"\{\s*[\w.]+\s*,\s*(plural|selectordinal|select)\s*,(?:\s*offset:\s*\d+)?")
_KEY = re.compile(r"\s*([^\s{}]+)\s*\{")
_END = re.compile(r"\s*\}")
_SYNTAX = re.compile(r"''|'[{}][^']*'|[{}]")

PLURAL_CATEGORIES = {"en": ("one", "other"), "ja": ("other",)}
"""From the Unicode CLDR's plural rules."""


class Selector(NamedTuple):
    at: int
    to: int
    head: str
    kind: str
    branches: "dict[str, Pattern]"


class Pattern(NamedTuple):
    """A message or one branch of it: its place in the text, and the selectors that it holds."""

    at: int
    to: int
    selectors: list[Selector]


def has_selector(text: str) -> bool:
    return _SELECTOR.search(text) is not None


def parse(text: str) -> Pattern:
    pattern = _pattern(text, 0, 0)
    if pattern.to < len(text):
        raise ShaltError("malformed ICU message: a brace closes nothing")
    return pattern


def branches_for(selector: Selector, language: str) -> dict[str, Pattern]:
    """Exact values stay. The categories become those that the language has."""
    if selector.kind == "select":
        return selector.branches
    given = selector.branches
    branches = {key: pattern for key, pattern in given.items() if key.startswith("=")}
    for category in PLURAL_CATEGORIES[language] if selector.kind == "plural" else ("other",):
        branches[category] = given.get(category, given["other"])
    return branches


def _pattern(text: str, start: int, depth: int) -> Pattern:
    if depth > MAX_NESTING:
        raise LimitError(f"ICU message nested past the limit of {MAX_NESTING} deep")
    selectors: list[Selector] = []
    at, braces = start, 0
    while found := _SYNTAX.search(text, at):
        at = found.end()
        if found[0] == "}" and not braces:
            return Pattern(start, found.start(), selectors)
        if head := _SELECTOR.match(text, found.start()):
            selectors.append(_selector(text, head, depth))
            at = selectors[-1].to
        else:
            braces += (found[0] == "{") - (found[0] == "}")
    return Pattern(start, len(text), selectors)


def _selector(text: str, head: re.Match[str], depth: int) -> Selector:
    branches, at = {}, head.end()
    while key := _KEY.match(text, at):
        branches[key[1]] = _pattern(text, key.end(), depth + 1)
        at = branches[key[1]].to + 1
    if not (end := _END.match(text, at)):
        raise ShaltError("malformed ICU message: a brace is never closed")
    if "other" not in branches and head[1] != "select":
        raise ShaltError("malformed ICU message: a plural has no `other` branch")
    return Selector(head.start(), end.end(), head[0], head[1], branches)
