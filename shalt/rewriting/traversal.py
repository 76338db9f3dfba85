"""The paths along which a rule makes one pass over a forest."""

from collections.abc import Callable

from shalt.rewriting import syntax as s
from shalt.rewriting.matchers import Matcher, checked
from shalt.rewriting.run import APPLIED, BUILT, END, Bindings
from shalt.structures.tree import Tree

Visit = Callable[[list[Tree], Bindings], None]
# Rewrites the match that starts at a position, and gives the position after what it made.
Rewrite = Callable[[list[Tree], int, Bindings], int]
Categories = frozenset[str | None] | None


def traversal(rule: s.Rule, first: Categories, match: Matcher, rewrite: Rewrite) -> Visit:
    """`first` spares a call of `match` at a node that cannot start one."""
    categories, listed = first or frozenset(), first is not None
    if rule.once:
        match = checked(lambda bound: not bound[APPLIED], match)
    elif rule.repeat and _spans_one_node(rule):
        rewrite = _repeating(match, rewrite)

    def scan(sisters: list[Tree], bound: Bindings) -> None:
        position = 0
        while position < len(sisters):
            if (
                (sisters[position].category in categories) is listed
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
            if (tree.category in categories) is listed and match(sisters, position, bound):
                position = rewrite(sisters, position, bound)
            else:
                position += 1

    def level_by_level(sisters: list[Tree], bound: Bindings) -> None:
        for tree in sisters:
            if tree.children:
                visit(tree.children, bound)
        scan(sisters, bound)

    def top_to_bottom(sisters: list[Tree], bound: Bindings) -> None:
        # Under the key 0 are the nodes that have started a match; the others are what was built.
        built = bound[BUILT]
        started = built.setdefault(0, {})
        position = 0
        while position < len(sisters):
            tree, end = sisters[position], position + 1
            if (
                (tree.category in categories) is listed
                and id(tree) not in built
                and id(tree) not in started
                and match(sisters, position, bound)
                and bound[END] > position
            ):
                started[id(tree)] = tree
                end = rewrite(sisters, position, bound)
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


def _repeating(match: Matcher, rewrite: Rewrite) -> Rewrite:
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
