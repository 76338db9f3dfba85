"""Dependency structures, as docs/dependency-structures.md defines them.

Words, links and forms are short strings, because they are the keys of the case base: the word
`N:file`, the link `PPADJUNCT:into+COMMA`, the form `DEF=def,NUM=pl`.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from shalt.structures.tree import Tree

if TYPE_CHECKING:
    from shalt.structures.passage import Passage

ROOT = "ROOT"
CATEGORIES = ("N", "V", "ADJ", "ADV", "DET", "PRON", "NUM", "LIT")
FEATURES = frozenset({
    "AGENT", "ASPECT", "CAUSATIVE", "COUNTER", "DEF", "DEGREE", "FOCUS", "MODAL", "MOOD", "NEG",
    "NUM", "POLITE", "PRED", "QUESTION", "TENSE", "VOICE", "WH", "WORDING",
})  # fmt: skip
ROLES = (
    "SUBJECT", "DOBJECT", "PPADJUNCT", "COMPOUND", "MODIFIER", "RELATIVE", "CLAUSE", "COMPLEMENT",
    "COORD", "APPOSITION", "PIECE",
)  # fmt: skip
CORE_ROLES = ("SUBJECT", "DOBJECT")
CLAUSAL_ROLES = ("CLAUSE", "RELATIVE", "COMPLEMENT")


@dataclass(slots=True)
class Link:
    role: str
    marker: str
    relation: str
    """The role with its marker, without the flags."""
    properties: Mapping[str, str]


def link_of(properties: Mapping[str, str], role: str = "PIECE") -> str:
    link = properties.get("ROLE", role)
    if marker := properties.get("MARKER"):
        link += ":" + marker.replace("+", "").replace("|", "")
    for flag in ("TOPIC", "COMMA"):
        if properties.get(flag):
            link += "+" + flag
    if side := properties.get("SIDE"):
        link += "+" + side
    return link


@functools.lru_cache(maxsize=1 << 11)
def read_link(link: str) -> Link:
    relation, *flags = link.split("+")
    role, _, marker = relation.partition(":")
    properties = {"ROLE": role, "MARKER": marker} if marker else {"ROLE": role}
    for flag in flags:
        properties.update({flag: "T"} if flag.isupper() else {"SIDE": flag})
    return Link(role, marker, relation, properties)


def form_of(properties: Mapping[str, str]) -> str:
    names = FEATURES.intersection(properties)
    return ",".join([f"{name}={properties[name]}" for name in sorted(names) if properties[name]])


@functools.lru_cache(maxsize=1 << 11)
def read_form(form: str) -> Mapping[str, str]:
    return dict(item.partition("=")[::2] for item in form.split(",") if item)


def category_of(word: str) -> str:
    return word.partition(":")[0]


def lexeme_of(word: str) -> str:
    return word.partition(":")[2]


def kind_of(category: str, predicate: bool) -> str:
    """The category, starred if a word other than a verb heads a clause."""
    return category + "*" if predicate and category != "V" else category


class Attachment(NamedTuple):
    """One of the packed heads of a node, and how the disambiguator ranked it."""

    head: Node
    distance: float
    is_parsed: bool
    """It was the parser's choice."""


class Setting(NamedTuple):
    """What kind of text a word stands in."""

    stop: str = ""
    """`m` in a sentence, `l` in a label: the initial of its root's shape."""
    subject: str = ""
    company: tuple[str, ...] = ()
    """The nouns and verbs of its segment."""


@dataclass(slots=True, eq=False)
class Vertex:
    """What a DS's node and a concept graph's instance share: a place in a tree, and a wording."""

    word: str
    link: str = ROOT
    form: str = ""
    text: str = ""
    """As it is written. `at` and `to` are its place in the segment."""
    at: int = 0
    to: int = 0
    protected: bool = False
    head: Self | None = field(default=None, repr=False)
    dependents: list[Self] = field(default_factory=list)
    setting: Setting = field(default=Setting(), repr=False)
    term: str = ""
    """The word that the user's glossary prescribes for it."""

    @property
    def category(self) -> str:
        return self.word.partition(":")[0]

    @property
    def lexeme(self) -> str:
        return lexeme_of(self.word)

    @property
    def role(self) -> str:
        return read_link(self.link).role

    @property
    def relation(self) -> str:
        return read_link(self.link).relation

    @property
    def features(self) -> Mapping[str, str]:
        return read_form(self.form)

    @property
    def kind(self) -> str:
        category = self.word.partition(":")[0]
        return category + "*" if "PRED" in self.form and category != "V" else category

    def walk(self) -> Iterator[Self]:
        """Every one, each before its dependents."""
        pending = [self]
        while pending:
            vertex = pending.pop()
            yield vertex
            if vertex.dependents:
                pending += vertex.dependents[::-1]

    def attach(self, dependent: Self) -> None:
        """Makes another depend on this one, taking it from the head that it had."""
        if dependent.head is not None:
            dependent.head.dependents.remove(dependent)
        dependent.head = self
        self.dependents.append(dependent)
        self.dependents.sort(key=lambda vertex: vertex.at)


@dataclass(slots=True, eq=False)
class Node(Vertex):
    quotation: Passage | None = None
    """What a quotation holds. It is translated by itself and stands here as one word."""
    parentheses: tuple[Passage, ...] = ()
    attachments: tuple[Attachment, ...] = field(default=(), repr=False)
    """Where the head is ambiguous, all that were possible, the chosen one first."""

    def tree(self) -> Tree:
        properties = {"LEX": self.text if self.protected else self.lexeme, **self.features}
        if self.head is not None:
            properties.update(read_link(self.link).properties)
        return Tree(self.category, properties, [node.tree() for node in self.dependents])


V = TypeVar("V", bound=Vertex)

# The words that stand for protected spans in cases and n-grams.
PLACEHOLDER, NUMBER_PLACEHOLDER, NUMBER = "LIT:<%s>", "NUM:<%d>", "NUM:<0>"
ONE = "NUM:<1>"
LITERAL, QUOTATION = "LIT:<name>", "LIT:<quotation>"


def traits(kind: str, form: str, links: Iterable[str]) -> str:
    """What the generation grammar sees of a filler, written like a form."""
    heavy, subjected = "MODAL" in form, "AGENT" in form
    for link in links:
        if not link.startswith(("MODIFIER", "COMPOUND", "COORD")):
            heavy = True
            subjected = subjected or link.startswith("DOBJECT" if "passive" in form else "SUBJECT")
    return _traits(kind, form, heavy, subjected)


@functools.lru_cache(maxsize=1 << 12)
def _traits(kind: str, form: str, heavy: bool, subjected: bool) -> str:
    shown = [f"{k}={v}" for k, v in read_form(form).items() if k in ("FOCUS", "NEG", "VOICE", "WH")]
    shown += ["PRED=T"] * kind.endswith("*") + ["HEAVY=T"] * heavy + ["SUBJECTED=T"] * subjected
    return ",".join([f"CAT={kind.rstrip('*')}", *shown])


@functools.lru_cache(maxsize=1 << 11)
def split_riders(form: str) -> tuple[str, str]:
    """The features that shape a word's form in translation, and those that ride along unchanged."""
    features = {name: value for name, value in read_form(form).items() if name != "PRED"}
    riders: dict[str, str] = {
        name: features.pop(name) for name in ("DEGREE", "FOCUS", "WH") if name in features
    }
    return form_of(features), form_of(riders)


def root_shape(root: Vertex) -> str:
    """The shape of a unit's root: `main` if it ends as a sentence does."""
    return "main" if root.link.partition(":")[2] in (".", "!", "?", ";", ",") else "label"


def is_predicate(vertex: Vertex) -> bool:
    return vertex.word.startswith("V:") or "PRED" in vertex.form
