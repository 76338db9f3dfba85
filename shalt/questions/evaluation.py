"""Evaluates the attributes of a parse tree."""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shalt.questions import ks
from shalt.questions.attributes import NAME, AttributeGrammar, Production
from shalt.questions.parser import ParseTree
from shalt.questions.rules import (
    All,
    Build,
    Condition,
    Find,
    Given,
    If,
    Rule,
    Test,
    Translation,
    ValueOf,
)

Position = tuple[int, ...]


class Entry(NamedTuple):
    """A triple of the tree attribute, less its position. The value is a lazy pointer."""

    symbol: str
    val: Callable[[], Translation]


def evaluate(grammar: AttributeGrammar, root: ParseTree) -> ks.Value:
    down_tree: dict[Position, Entry] = {}

    def up_tree(node: ParseTree, pos: Position) -> dict[Position, Entry]:
        def val() -> Translation:
            return _Val(grammar, node, pos, down_tree).translation()

        tree = {pos: Entry(node.symbol, functools.cache(val))}
        for i, daughter in enumerate(node.daughters, 1):
            if node.symbol in grammar.word_classes:
                tree[(*pos, i)] = Entry(daughter.symbol, Translation)
            else:
                tree |= up_tree(daughter, (*pos, i))
        return tree

    down_tree.update(up_tree(root, ()))
    return down_tree[()].val().value


def nth(pos: Position) -> int:
    return pos[-1]


class _Val:
    """↑val of one node, with the semantic functions over its ↓tree."""

    def __init__(
        self, grammar: AttributeGrammar, node: ParseTree, pos: Position, tree: dict[Position, Entry]
    ) -> None:
        self._grammar, self._node, self._pos, self._tree = grammar, node, pos, tree
        right = (NAME if each.constant else each.symbol for each in node.daughters)
        self._production = Production(node.symbol, tuple(right))
        self._deleted: set[Position] = set()

    def symb(self, pos: Position) -> str:
        return self._tree[pos].symbol if pos in self._tree else ""

    def value(self, pos: Position) -> ks.Value:
        if pos in self._deleted:
            return ()
        if any(gone[: len(pos)] == pos for gone in self._deleted) and self._is_list(pos):
            return tuple(each for inner in self._daughters(pos) for each in self.value(inner))
        return self._tree[pos].val().value

    def delete(self, pos: Position) -> None:
        """The paper's del. What the value had itself taken in stays deleted with it."""
        self._deleted |= {pos, *self._tree[pos].val().used}

    def translation(self) -> Translation:
        value = self._apply(self._grammar.val[self._production], {})
        return Translation(value, frozenset(self._deleted))

    def _apply(self, rule: Rule, found: dict[str, Position]) -> ks.Value:
        match rule:
            case Given(value):
                return value
            case ValueOf(node):
                value = self._tree[found[node]].val().value
                self.delete(found[node])
                return value
            case Build(operator, parts):
                values = tuple(each for part in parts for each in self._apply(part, found))
                return (self._grammar.signature.build(operator, values),)
            case If(condition, then, otherwise):
                more = dict(found)
                if self._holds(condition, more):
                    return self._apply(then, more)
                return self._apply(otherwise, found)
        if self._node.symbol in self._grammar.word_classes:
            return tuple(word.constant for word in self._node.daughters if word.constant)
        for pos in self._daughters(self._pos):
            self._deleted |= self._tree[pos].val().used
        return tuple(each for pos in self._daughters(self._pos) for each in self.value(pos))

    def _holds(self, condition: Condition, found: dict[str, Position]) -> bool:
        match condition:
            case All(parts):
                return all(self._holds(part, found) for part in parts)
            case Test(_, operands, _):
                values = [self._peek(operand, found) for operand in operands]
                return condition.passes(values, self._grammar.signature)
        for pos in self._positions(condition):
            found[condition.node] = pos
            fits = self.symb(pos) in condition.labels and pos not in self._deleted
            if fits and all(self._holds(test, found) for test in condition.tests):
                return True
        return False

    def _peek(self, rule: Rule, found: dict[str, Position]) -> ks.Value:
        """A test reads a value without deleting it."""
        before = set(self._deleted)
        value = self._apply(rule, found)
        self._deleted = before
        return value

    def _positions(self, find: Find) -> Iterator[Position]:
        pos, levels = self._pos, self._grammar.levels(self._production)
        if find.relation == "daughter":
            yield from self._daughters(pos)
        elif find.relation == "mother" and pos:
            yield pos[:-1]
        elif find.relation == "sister" and pos:
            yield from (each for each in self._daughters(pos[:-1]) if nth(each) != nth(pos))
        elif find.relation in ("next", "following") and len(pos) >= levels:
            if not self._is_list(rest := pos[:-levels]):
                return
            while self._is_list(rest := (*rest, 2)):
                yield (*rest, 1)
                if find.relation == "next":
                    return

    def _daughters(self, pos: Position) -> Iterator[Position]:
        j = 1
        while (*pos, j) in self._tree:
            yield (*pos, j)
            j += 1

    def _is_list(self, pos: Position) -> bool:
        return self.symb(pos) in self._grammar.lists
