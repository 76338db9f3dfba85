"""Cuts a sentence where a clause surely ends, and joins the trees of the parts.

The parser reads two short clauses much better than one long sentence.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from shalt.languages.en.doubts import Reading
from shalt.languages.en.forest import node
from shalt.languages.en.letters import letters_of, lines
from shalt.languages.en.priming import Kind
from shalt.languages.en.tokens import Token
from shalt.structures.tree import Tree

_SHORTEST = 4
_MAX_DEPTH = 6
# How a word between the parts is read, by its letter. Any other is an adverb.
_JOINTS = {
    ",": (",", "punct"),
    "C": ("CC", "cc"),
    "S": ("IN", "mark"),
    "M": ("IN", "mark"),
    "W": ("IN", "mark"),
    "T": ("TO", "aux"),
}
_OF_DEPENDENT = ("mark", "aux")
_PHRASES = {"P": "prep", "ADV": "advmod", "PUNCT": "punct"}


@dataclass(eq=False)
class Clause:
    """Tokens that are parsed by themselves."""

    tokens: list[Token]
    kind: Kind


class Cut(NamedTuple):
    head: "Clause | Cut"
    dependent: "Clause | Cut"
    label: str
    joints: list[Token]


def cut(tokens: list[Token], kind: Kind, depth: int = 0) -> Clause | Cut:
    if len(tokens) < _SHORTEST or depth == _MAX_DEPTH or kind is Kind.PHRASE:
        return Clause(tokens, kind)
    letters = "".join(letters_of(tokens))
    for line in lines("clause-cuts.tsv", 2, tokens):
        if match := line.pattern.fullmatch(line.mark(letters, tokens)):
            names, label = line.fields
            kinds = [kind if name == "-" else Kind(name) for name in names.split()]
            (a, b), (c, d) = match.span(1), match.span(2)
            left = cut(tokens[a:b], kinds[0], depth + 1)
            right = cut(tokens[c:d], kinds[1], depth + 1)
            head, dependent = (right, left) if label[0] == "<" else (left, right)
            return Cut(head, dependent, label[1:], [*tokens[:a], *tokens[b:c], *tokens[d:]])
    return Clause(tokens, kind)


def clauses(part: Clause | Cut) -> Iterator[Clause]:
    if isinstance(part, Clause):
        yield part
    else:
        yield from clauses(part.head)
        yield from clauses(part.dependent)


def join(part: Clause | Cut, forests: Mapping[Clause, list[Tree]]) -> list[Tree]:
    """The forest that the parser should have made of the whole."""
    if isinstance(part, Clause):
        return forests[part]
    forest, dependents = join(part.head, forests), join(part.dependent, forests)
    head, dependent = _main(forest), _main(dependents)
    for token, letter in zip(part.joints, letters_of(part.joints), strict=True):
        tag, label = _JOINTS.get(letter, ("RB", "advmod"))
        holder = dependent if label in _OF_DEPENDENT else head
        _hang(holder, node(token, Reading(tag, label, 0)), label)
    for tree in dependents:
        if tree is dependent:
            _hang(head, tree, _PHRASES.get(tree.category, part.label))
        else:
            _hang(dependent, tree, _PHRASES.get(tree.category, "dep"))
    return forest


def _main(forest: list[Tree]) -> Tree:
    """The first verb, or else the first word that is not part of a phrase."""
    return min(forest, key=lambda tree: (tree.category != "V", tree.category in _PHRASES))


def _hang(head: Tree, dependent: Tree, label: str) -> None:
    dependent.properties["DEP"] = label
    if _place(dependent) < _place(head):
        dependent.properties["LEFT"] = "T"
    head.children.append(dependent)
    head.children.sort(key=_place)


def _place(tree: Tree) -> int:
    return int(tree.properties["AT"])
