"""The two mapping rules of a learned concept: a pattern of the source, and its expression.

Both are connected fragments of a DS. A construction also has variables, which stand for phrases.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from shalt.structures.dependency import CATEGORIES, V, Vertex, lexeme_of, read_link

COPY = "LIT:<name>"
"""The word of a concept that is written the same in every language."""
VARIABLE = "$"

MAX_FRAGMENT = 3
MAX_LABEL = 5
MAX_PHRASE = 8

_MEMBER = re.compile(rf"(\d) (.+?) ((?:{'|'.join(CATEGORIES)}):.*?)(?: ([A-Z]+=\S+))?")


@functools.cache
def sort_of(kind: str) -> str:
    """What a variable ranges over: V clauses, N noun phrases, A adjectives or D adverbs."""
    if kind == "V" or kind.endswith("*"):
        return "V"
    return "A" if kind in ("ADJ", "DET") else "D" if kind == "ADV" else "N"


class Variable(NamedTuple):
    """A phrase of this sort, which hangs by this relation from a word of the pattern."""

    head: int
    sort: str
    relation: str


class Member(NamedTuple):
    """One word of a fragment. The first is its root; any other names its head by index.

    A variable is written `$0N`, with its number and sort. Its form is what the concept adds to it.
    """

    word: str
    head: int = -1
    link: str = ""
    form: str = ""

    @property
    def variable(self) -> int:
        return int(self.word[1]) if self.word[0] == VARIABLE else -1


class Conditions(NamedTuple):
    """What a construction asks of the source, beyond the words of its pattern."""

    variables: tuple[Variable, ...] = ()
    relation: str = ""
    """That of the root, if the construction has its own link for it."""
    whole: bool = False
    """It is all of a label."""

    def write(self) -> str:
        own = "".join([f"‖{head}{sort}{relation}" for head, sort, relation in self.variables])
        return own + f"‖^{self.relation}" * bool(self.relation) + "‖!" * self.whole


_NO_CONDITIONS = Conditions()


class Expression(NamedTuple):
    """How the target language says a concept that was matched in the source."""

    members: tuple[Member, ...]
    """The form of the root holds only what the concept implies, as in "unknown"."""
    anchors: tuple[int, ...] = ()
    """For each source word, the member that takes over its open slots. Without any, the root."""
    absorbed: str = ""
    """The features of the source root that are part of the concept."""
    conditions: Conditions = _NO_CONDITIONS

    def write(self) -> str:
        root, *others = self.members
        conditions = self.conditions.write() + f"‖>{root.link}" * bool(root.link)
        if not (others or root.form or self.absorbed or conditions):
            return root.word
        fields = [root.word, root.form, self.absorbed, "".join(map(str, self.anchors)) + conditions]
        for member in others:
            fields += [member.word, str(member.head), member.link, member.form]
        return "|".join(fields)

    @staticmethod
    @functools.lru_cache(maxsize=1 << 12)
    def read(text: str) -> Expression:
        if "|" not in text:
            return Expression((Member(text),))
        word, implied, absorbed, more, *rest = text.split("|")
        others = [
            Member(rest[i], int(rest[i + 1]), rest[i + 2], rest[i + 3])
            for i in range(0, len(rest), 4)
        ]
        anchors, *parts = more.split("‖")
        marked = {part[0]: part[1:] for part in parts}
        variables = tuple(Variable(int(p[0]), p[1], p[2:]) for p in parts if p[0].isdigit())
        conditions = Conditions(variables, marked.get("^", ""), "!" in marked)
        root = Member(word, -1, marked.get(">", ""), implied)
        return Expression((root, *others), tuple(map(int, anchors)), absorbed, conditions)

    @property
    def words(self) -> str:
        """Its words and relations: what stays the same through all its forms."""
        words = self.members[0].word
        for member in self.members[1:]:
            words += f"|{member.head} {read_link(member.link).relation} {member.word}"
        return words

    @property
    def lexemes(self) -> list[str]:
        return [lexeme_of(each.word) for each in reversed(self.members) if each.variable < 0]

    def anchor(self, index: int, link: str) -> int:
        """The member that takes over a slot which hung by this link from that source word."""
        members, anchor = self.members, self.anchors[index] if self.anchors else 0
        if link == "COMPOUND":
            # Each noun of a compound hangs from the next.
            for place, each in enumerate(members):
                if (each.head, each.link) == (anchor, link) and each.variable < 0:
                    anchor = place
            return anchor
        if link != "DOBJECT":
            # What was said of the whole is said of the variable that now heads it.
            return 0 if index == 0 and members[0].variable >= 0 else anchor
        # A verb with an object of its own leaves a second one to that: 図のリンクを解除する.
        objects = (
            place
            for place, each in enumerate(members)
            if each.head == anchor and each.link == link and each.word.startswith("N:")
        )
        return next(objects, anchor)


class Concept(NamedTuple):
    """A concept with its mapping rules, as they are read from one language."""

    language: str
    pattern: str
    expression: Expression
    written: str = ""
    """Its name, if the knowledge defines it. knowledge/naming.py names the others."""


def fragments(root: V, most: int = MAX_LABEL) -> list[tuple[V, ...]]:
    """The connected sets of words under this root that may be one concept, in walking order.

    Past three words, that is only its whole phrase, if that has at most so many.
    """
    if root.protected:
        return []
    found: list[tuple[V, ...]] = [(root,)]
    dependents = [node for node in root.dependents if not node.protected][:8]
    for index, first in enumerate(dependents):
        found.append((root, first))
        found += [(root, first, second) for second in first.dependents if not second.protected]
        found += [(root, first, second) for second in dependents[index + 1 :]]
    if len(found) > 2:
        phrase = tuple(islice(root.walk(), most + 1))
        if MAX_FRAGMENT < len(phrase) <= most and not any(node.protected for node in phrase):
            found.append(phrase)
    return found


def pattern(nodes: Sequence[Vertex], meaning: Callable[[str], str]) -> str:
    """The key of a fragment. `meaning` picks the features of a form that must match."""
    key = nodes[0].word
    for node in nodes[1:]:
        key += f"|{nodes.index(node.head)} {read_link(node.link).relation} {node.word}"
        if node.form and (features := meaning(node.form)):
            key += " " + features
    return key


def read_pattern(key: str) -> list[Member]:
    root, *others = key.split("|")
    parts = (match for each in others if (match := _MEMBER.fullmatch(each)))
    return [Member(root), *(Member(m[3], int(m[1]), m[2], m[4] or "") for m in parts)]


def bind(conditions: Conditions, nodes: Sequence[V]) -> tuple[V, ...] | None:
    """What the variables stand for, if the words of a pattern meet the conditions."""
    root, bound = nodes[0], list[V]()
    if conditions.relation and root.relation != conditions.relation:
        return None
    if conditions.whole:
        is_whole = root.head is None and sum([len(n.dependents) for n in nodes]) < len(nodes)
        return () if is_whole and root.setting.stop != "m" else None
    for head, sort, relation in conditions.variables:
        for each in nodes[head].dependents:
            fits = each.relation == relation and sort_of(each.kind) == sort
            if fits and each not in nodes and each not in bound:
                bound.append(each)
                break
        else:
            return None
    return tuple(bound)
