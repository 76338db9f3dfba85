"""Concepts as the mapping rules attach them to a DS, and the concept graph."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from shalt.structures.dependency import Node, lexeme_of, read_link

COPY = "LIT:<name>"
"""The word of a concept that is written the same in every language."""
NAME = "name"
"""The origin of a sense that copies a name, of however many words."""

MAX_FRAGMENT = 3
MAX_LABEL = 5
MAX_PHRASE = 8


class Member(NamedTuple):
    """One word of a fragment. The first is its root; any other names its head by index."""

    word: str
    head: int = -1
    link: str = ""
    form: str = ""


class Expression(NamedTuple):
    """How the target language says a concept that was matched in the source."""

    members: tuple[Member, ...]
    """The form of the root holds only what the concept implies, as in "unknown"."""
    anchors: tuple[int, ...] = (0,)
    """For each source word, the member that takes over its open slots."""
    absorbed: str = ""
    """The features of the source root that are part of the concept."""

    def write(self) -> str:
        root, *others = self.members
        if not others and not root.form and not self.absorbed:
            return root.word
        fields = [root.word, root.form, self.absorbed, "".join(map(str, self.anchors))]
        for member in others:
            fields += [member.word, str(member.head), member.link, member.form]
        return "|".join(fields)

    @staticmethod
    @functools.lru_cache(maxsize=1 << 12)
    def read(text: str) -> Expression:
        if "|" not in text:
            return Expression((Member(text),), ())
        word, implied, absorbed, anchors, *rest = text.split("|")
        others = [
            Member(rest[i], int(rest[i + 1]), rest[i + 2], rest[i + 3])
            for i in range(0, len(rest), 4)
        ]
        root = Member(word, form=implied)
        return Expression((root, *others), tuple(map(int, anchors)), absorbed)

    @property
    def words(self) -> str:
        """Its words and relations: what stays the same through all its forms."""
        words = self.members[0].word
        for member in self.members[1:]:
            words += f"|{member.head} {read_link(member.link).relation} {member.word}"
        return words


def fragments(root: Node) -> list[tuple[Node, ...]]:
    """The connected sets of words under this root that may be one concept, in walking order."""
    if root.protected:
        return []
    found: list[tuple[Node, ...]] = [(root,)]
    dependents = [node for node in root.dependents if not node.protected][:8]
    for index, first in enumerate(dependents):
        found.append((root, first))
        found += [(root, first, second) for second in first.dependents if not second.protected]
        found += [(root, first, second) for second in dependents[index + 1 :]]
    if dependents and root.head is None:
        label = tuple(root.walk())
        if MAX_FRAGMENT < len(label) <= MAX_LABEL and not any(node.protected for node in label):
            found.append(label)
    return found


def phrase(root: Node) -> tuple[Node, ...]:
    """The root with all that depends on it, if that may be one concept of the user's."""
    nodes = tuple(islice(root.walk(), MAX_PHRASE + 1))
    return nodes if len(nodes) <= MAX_PHRASE and not any(n.protected for n in nodes) else ()


def pattern(nodes: Sequence[Node], meaning: Callable[[str], str]) -> str:
    """The key of a fragment. `meaning` picks the features of a form that must match."""
    key = nodes[0].word
    for node in nodes[1:]:
        key += f"|{nodes.index(node.head)} {read_link(node.link).relation} {node.word}"
        if node.form and (features := meaning(node.form)):
            key += " " + features
    return key


@dataclass(slots=True, eq=False)
class Sense:
    """A concept that some nodes can map to, with the evidence for it."""

    nodes: tuple[Node, ...]
    expression: Expression
    evidence: Mapping[str, float]
    """The terms of the one score, by the name of their weight."""
    score: float
    origin: str
    """`glossary`, `user`, `written`, `corpus`, `dictionary`, `protected`, `name` or `unknown`."""
    count: float = 0
    outlook: float = 0
    """A guess at what its words will add to the score, for pruning before they are placed."""
    prescribed: bool = False
    """It comes from the user's own knowledge."""

    @property
    def copied(self) -> str:
        """Its source words as they were written."""
        return " ".join(node.text for node in sorted(self.nodes, key=lambda node: node.at))

    @property
    def spelled(self) -> str:
        """Its target words, uninflected, for people to read."""
        lexemes = [lexeme_of(member.word) for member in reversed(self.expression.members)]
        return (
            " ".join(self.nodes[0].text if each.startswith("<") else each for each in lexemes)
            or "-"
        )


@dataclass(slots=True, eq=False)
class Instance:
    """A node of the concept graph."""

    concept: str
    features: dict[str, str] = field(default_factory=dict)
    slots: list[tuple[str, Instance]] = field(default_factory=list)
    nodes: tuple[Node, ...] = field(default=(), repr=False)

    def walk(self) -> Iterator[Instance]:
        yield self
        for _, filler in self.slots:
            yield from filler.walk()

    def __str__(self) -> str:
        parts = [self.concept, *(f"({slot} *{value})" for slot, value in self.features.items())]
        parts += [f"({slot} {filler})" for slot, filler in self.slots]
        return f"({' '.join(parts)})"
