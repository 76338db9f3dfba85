"""A grammar as either notation parses it: plain data, which is cached and then compiled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from shalt.structures.errors import Place as Place

CATEGORY = "CATEGORY"


class Name(NamedTuple):
    """A mention of a definition or label. As a value: a matched node, or else its own spelling."""

    name: str
    place: Place


# Values


class Constant(NamedTuple):
    value: str | None


class Variable(NamedTuple):
    name: str


class Property(NamedTuple):
    """`owner` is a node's name, or a variable's with its `@`."""

    owner: str
    name: str
    place: Place


class Concatenation(NamedTuple):
    parts: tuple[Value, ...]


class Lookup(NamedTuple):
    table: Name
    key: Value


class Call(NamedTuple):
    kind: str
    arguments: tuple[Value, ...]
    place: Place


class Term(NamedTuple):
    """A tree to create. `splice` stands for the daughters of the name."""

    name: str
    place: Place
    settings: tuple[tuple[str, Value], ...] = ()
    daughters: tuple[Term, ...] | None = None
    splice: bool = False


class Trees(NamedTuple):
    terms: tuple[Term, ...]


Value = Name | Constant | Variable | Property | Concatenation | Lookup | Call | Trees


# Conditions. A value is a condition too: it holds unless it is NIL.


class Comparison(NamedTuple):
    operator: str
    left: Value
    right: Value


class Membership(NamedTuple):
    value: Value
    words: frozenset[str | None] | Name


class Search(NamedTuple):
    value: Value
    expression: str
    place: Place


class Has(NamedTuple):
    owner: Name
    pattern: tuple[Item, ...]


class Not(NamedTuple):
    condition: Condition


class Junction(NamedTuple):
    operator: Literal["and", "or"]
    conditions: tuple[Condition, ...]


Condition = Comparison | Membership | Search | Has | Not | Junction | Value


# Patterns. Within a rule every name is distinct; `most` is None for no limit.


class Node(NamedTuple):
    name: str
    categories: frozenset[str] | None
    daughters: tuple[Item, ...] | None = None
    conditions: tuple[Condition, ...] = ()
    least: int = 1
    most: int | None = 1
    shortest: bool = False


class Group(NamedTuple):
    name: str
    alternatives: tuple[tuple[Item, ...], ...]
    least: int = 1
    most: int | None = 1


class Disorder(NamedTuple):
    items: tuple[Item, ...]


class Edge(NamedTuple):
    """Before the first sister or after the last."""


Item = Node | Group | Disorder | Edge


# Operations


class Assignment(NamedTuple):
    target: Property | Variable | Name
    value: Value


class If(NamedTuple):
    condition: Condition
    then: tuple[Statement, ...]
    otherwise: tuple[Statement, ...]


class While(NamedTuple):
    condition: Condition
    body: tuple[Statement, ...]


class Label(NamedTuple):
    name: str
    place: Place


class Goto(NamedTuple):
    """Without a label, the exit."""

    label: Name | None


Statement = Assignment | Call | If | While | Label | Goto | Name


# Definitions


class Example(NamedTuple):
    given: str
    expected: str
    place: Place
    text: Literal["given", "expected", None] = None


@dataclass(kw_only=True)
class Definition:
    name: str
    place: Place
    last_line: int = 0
    directory: dict[str, str] = field(default_factory=dict)
    properties: dict[str, frozenset[str]] = field(default_factory=dict)
    variables: dict[str, str | None] = field(default_factory=dict)
    examples: list[Example] = field(default_factory=list)


@dataclass(kw_only=True)
class Rule(Definition):
    pattern: tuple[Item, ...] = ()
    aliases: dict[str, str] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
    operations: tuple[Statement, ...] = ()
    creation: tuple[Term, ...] | None = None
    right_to_left: bool = False
    top_to_bottom: bool = False
    repeat: bool = False
    once: bool = False
    depth: int | None = None
    readings: Literal["together", "apart", None] = None
    """How a GWL rule treats the readings under a dummy node; to GRADE it is a node like any."""


Order = Literal[
    "first",
    "each",
    "first-again",
    "each-again",
    "parallel",
    "until-failure",
    "all",
    "halting",
    "shared",
]


@dataclass(kw_only=True)
class Subgrammar(Definition):
    """Also GWL's part of grammar, whose members include `if` and `while`."""

    order: Order = "each"
    members: tuple[Statement, ...] = ()


@dataclass(kw_only=True)
class Network(Definition):
    entry: Name | None = None
    statements: tuple[Statement, ...] = ()


@dataclass(kw_only=True)
class WordList(Definition):
    """A table; in a set, each word stands for itself."""

    words: dict[str, str | None]


@dataclass(kw_only=True)
class Extension(Definition):
    side: str
    members: tuple[Statement, ...]


def category_of(name: str) -> str:
    """`NP2`, `NP[2]` and the second `NP` (`NP#2`) all spell the category NP."""
    name = name.partition("#")[0].partition("[")[0]
    return name.rstrip("0123456789") or name


def is_gwl(file: str) -> bool:
    return file.lower().endswith(".gwl")


def dictionary_key(word: str | None, identifier: str) -> str:
    """The name of a definition in a word's dictionary entry."""
    return f"{word}:{identifier}"


def parts(syntax: object) -> Iterator[object]:
    """A piece of a definition, and every piece within it."""
    pending = [syntax]
    while pending:
        part = pending.pop()
        if isinstance(part, tuple) and not isinstance(part, Place):
            yield part
            pending.extend(reversed(part))
