"""The code by which a rule makes one pass over a forest."""

from collections.abc import Callable

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code, Expression, Lines, indented
from shalt.rewriting.run import BUILT, END, STARTED, Bindings
from shalt.structures.tree import Tree

Match = Callable[[list[Tree], int, Bindings], bool | None]
Visit = Callable[[list[Tree], Bindings], None]
# Rewrites the match that starts at a position, and gives the position after what it made.
Rewrite = Callable[[list[Tree], int, Bindings], int]


def traversal(rule: s.Rule, opening: Expression, match: str, rewrite: str, code: Code) -> str:
    """Defines the rule's `Visit`. `opening` tests the variable `tree`, as `match` does not."""
    visit = f"{code.next_name()}(tree.children, bound)"
    matches = f"{opening} and {match}(sisters, position, bound)"
    rewriting = [f"end = {rewrite}(sisters, position, bound)"]
    if rule.repeat and not rule.once and _spans_one_node(rule):
        # Trying again on the spot saves a pass for each further match at one node.
        again = ["tree = sisters[position]", f"if not ({matches}):", "\tbreak", *rewriting]
        rewriting += ["while end == position + 1:", *indented(again)]
    if rule.depth == 1:
        lines = _scan(rule, matches, rewriting)
    elif rule.top_to_bottom:
        lines = _top_to_bottom(matches, rewriting, visit)
    elif _spans_one_node(rule):
        lines = _node_by_node(rule, matches, rewriting, visit)
    else:
        lines = ["for tree in sisters:", *indented(_below(visit)), *_scan(rule, matches, rewriting)]
    if rule.right_to_left:
        lines = ["sisters.reverse()", "try:", *indented(lines), "finally:", "\tsisters.reverse()"]
    return code.function(lines, "sisters, bound")


def _below(visit: Expression) -> Lines:
    return ["if tree.children:", f"\t{visit}"]


def _step(matches: Expression, rewriting: Lines) -> Lines:
    return [
        f"if {matches}:",
        *indented([*rewriting, "position = end"]),
        "else:",
        "\tposition += 1",
    ]


def _scan(rule: s.Rule, matches: Expression, rewriting: Lines) -> Lines:
    shortest = max(1, sum(item.least for item in rule.pattern if isinstance(item, s.Node)))
    step = _step(f"{matches} and bound[{END}] > position", rewriting)
    return [
        "position = 0",
        f"while position + {shortest} <= len(sisters):",
        *indented(["tree = sisters[position]", *step]),
    ]


def _node_by_node(rule: s.Rule, matches: Expression, rewriting: Lines, visit: Expression) -> Lines:
    return [
        "position = 0",
        f"for tree in {'sisters' if rule.creation is None else 'sisters[:]'}:",
        *indented([*_below(visit), *_step(matches, rewriting)]),
    ]


def _top_to_bottom(matches: Expression, rewriting: Lines, visit: Expression) -> Lines:
    is_new = "id(tree) not in built and id(tree) not in started"
    each = [
        "tree, end = sisters[position], position + 1",
        f"if {is_new} and {matches} and bound[{END}] > position:",
        *indented(["started[id(tree)] = tree", *rewriting]),
        "for tree in sisters[position:end]:",
        "\tif tree.children and id(tree) not in built:",
        f"\t\t{visit}",
        "position = end",
    ]
    return [
        f"built, started, position = bound[{BUILT}], bound[{STARTED}], 0",
        "while position < len(sisters):",
        *indented(each),
    ]


def _spans_one_node(rule: s.Rule) -> bool:
    match rule.pattern:
        case (s.Node(least=1, most=1),):
            return True
    return False
