"""The paths along which a rule makes one pass over a forest."""

from collections.abc import Callable

from shalt.rewriting import syntax as s
from shalt.rewriting.patterns import Start
from shalt.rewriting.run import BUILT, END, STARTED, Bindings
from shalt.structures.tree import Tree

Match = Callable[[list[Tree], int, Bindings], bool | None]
Visit = Callable[[list[Tree], Bindings], None]
# Rewrites the match that starts at a position, and gives the position after what it made.
Rewrite = Callable[[list[Tree], int, Bindings], int]


def traversal(rule: s.Rule, start: Start, match: Match, rewrite: Rewrite) -> Visit:
    """`start` spares a call of `match` at most nodes, so the loops test it in line."""
    (categories, listed), name, (words, among), leaves = start
    shortest = sum(item.least for item in rule.pattern if isinstance(item, s.Node))
    if rule.repeat and not rule.once and _spans_one_node(rule):
        rewrite = _repeating(match, rewrite)

    def scan(sisters: list[Tree], bound: Bindings) -> None:
        position = 0
        while position < len(sisters):
            tree = sisters[position]
            if (
                (tree.category in categories) is listed
                and (name is None or (tree.properties.get(name) in words) is among)
                and match(sisters, position, bound)
                and bound[END] > position
            ):
                position = rewrite(sisters, position, bound)
            else:
                position += 1

    def node_by_node(sisters: list[Tree], bound: Bindings) -> None:
        position = 0
        for tree in sisters[:]:
            if tree.children:
                visit(tree.children, bound)
            elif not leaves:
                position += 1
                continue
            if (
                (tree.category in categories) is listed
                and (name is None or (tree.properties.get(name) in words) is among)
                and match(sisters, position, bound)
            ):
                position = rewrite(sisters, position, bound)
            else:
                position += 1

    def level_by_level(sisters: list[Tree], bound: Bindings) -> None:
        for tree in sisters:
            if tree.children:
                visit(tree.children, bound)
        if len(sisters) >= shortest:
            scan(sisters, bound)

    def top_to_bottom(sisters: list[Tree], bound: Bindings) -> None:
        built, started = bound[BUILT], bound[STARTED]
        position = 0
        while position < len(sisters):
            tree, end = sisters[position], position + 1
            if (
                (tree.category in categories) is listed
                and (leaves or tree.children)
                and (name is None or (tree.properties.get(name) in words) is among)
                and id(tree) not in built
                and id(tree) not in started
                and match(sisters, position, bound)
                and bound[END] > position
            ):
                started[id(tree)] = tree
                end = rewrite(sisters, position, bound)
            elif not tree.children:
                position = end
                continue
            for tree in sisters[position:end]:
                if tree.children and id(tree) not in built:
                    visit(tree.children, bound)
            position = end

    if rule.depth == 1:
        forwards = scan
    elif rule.top_to_bottom:
        forwards = top_to_bottom
    else:
        forwards = node_by_node if _spans_one_node(rule) else level_by_level

    def mirrored(sisters: list[Tree], bound: Bindings) -> None:
        sisters.reverse()
        try:
            forwards(sisters, bound)
        finally:
            sisters.reverse()

    visit: Visit = mirrored if rule.right_to_left else forwards
    return visit


def _repeating(match: Match, rewrite: Rewrite) -> Rewrite:
    """Trying again on the spot saves a pass for each further match at one node."""

    def rewrite_again(sisters: list[Tree], position: int, bound: Bindings) -> int:
        end = rewrite(sisters, position, bound)
        while end == position + 1 and match(sisters, position, bound):
            end = rewrite(sisters, position, bound)
        return end

    return rewrite_again


def _spans_one_node(rule: s.Rule) -> bool:
    match rule.pattern:
        case (s.Node(least=1, most=1),):
            return True
    return False
