"""Compiles a rewriting rule."""

import functools
from collections.abc import Callable

from shalt.rewriting import matchers
from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code, Functions, Lines
from shalt.rewriting.creation import new_node
from shalt.rewriting.operations import compile_operations
from shalt.rewriting.patterns import Pattern
from shalt.rewriting.run import (
    APPLIED,
    BUILT,
    END,
    FLAGS,
    RUN,
    STARTED,
    Bindings,
    Procedure,
    Run,
    Step,
)
from shalt.rewriting.scope import Program, Scope
from shalt.rewriting.sharing import PatternOverReadings, sharing_traversal
from shalt.rewriting.traversal import Visit, traversal
from shalt.rewriting.values import compile_trees
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import write_forest


def rule_pattern(rule: s.Rule, program: Program, code: Code) -> Pattern:
    """Tells the index what the rule needs. No rule is compiled until it knows that of all."""
    scope = Scope(program, rule, code)
    pattern = (
        PatternOverReadings(rule, scope)
        if rule.readings
        else Pattern(rule.pattern, rule.conditions, scope, rule.right_to_left)
    )
    program.needs[rule.name] = program.index.needs(pattern.required())
    return pattern


def compile_rule(rule: s.Rule, pattern: Pattern) -> Callable[[Functions], Procedure]:
    """Writes the rule's code. The result makes a procedure of it, once it has been loaded."""
    scope, code = pattern.scope, pattern.scope.code
    opening = "" if rule.readings else pattern.opening()
    matcher = pattern.matcher(matchers.FINISH)
    if rule.once and not rule.readings:
        matcher = matchers.checked(f"not bound[{APPLIED}]", matcher)
    match = matcher.function(code)
    rewrite = code.function(_rewriting(rule, scope), "sisters, start, bound")
    blank: Bindings = [None] * scope.size
    if isinstance(pattern, PatternOverReadings):
        return lambda loaded: _procedure(
            rule, sharing_traversal(rule, pattern, loaded[match], loaded[rewrite]), blank
        )
    visit = traversal(rule, opening, match, rewrite, code)
    return lambda loaded: _procedure(rule, loaded[visit], blank)


def _procedure(rule: s.Rule, visit: Visit, blank: Bindings) -> Procedure:
    repeat, top_to_bottom = rule.repeat and not rule.once, rule.top_to_bottom

    def apply(forest: list[Tree], run: Run) -> bool:
        bound = blank.copy()
        bound[RUN], bound[FLAGS] = run, run.flags
        run.active = rule
        if top_to_bottom:
            bound[BUILT], bound[STARTED] = {}, {}
        if run.shared and not rule.readings:
            forest[:] = run.expand(forest)  # GRADE changes nodes in place
        visit(forest, bound)
        if not bound[APPLIED]:
            return False
        if run.size > 15:
            run.spend(run.size >> 4)
        while repeat and bound[APPLIED]:
            bound[APPLIED] = False
            if top_to_bottom:
                bound[BUILT], bound[STARTED] = {}, {}
            visit(forest, bound)
            run.spend(run.size >> 4)
        return True

    return apply


def _rewriting(rule: s.Rule, scope: Scope) -> Lines:
    """Rewrites the match from `start` among `sisters`, and returns the end of what it made."""
    code, new_nodes = scope.code, _declare_new_nodes(rule, scope)
    mirrored = "[::-1]" * rule.right_to_left
    trees = f"sisters[start:end]{mirrored}"
    lines = [
        f"run, end, bound[{APPLIED}] = bound[{RUN}], bound[{END}], True",
        f"run.active = run.last_rule = {code.constant(rule)}",
        "run.steps += 1",
        "if run.steps > run.budget:",
        "\trun.spend(0)",
        "if run.trace is not None:",
        f"\trecord = {code.call(_tracing, code.constant(rule), 'run', trees)}",
    ]
    for slot, category in new_nodes.items():
        lines += new_node(f"bound[{slot}]", category, scope)
    lines += compile_operations(rule.operations, scope)
    if rule.creation is not None:
        lines += compile_trees(rule.creation, scope, in_place=True)
        lines += [f"sisters[start:end] = made{mirrored}", "end = start + len(made)"]
    return [*lines, "if run.trace is not None:", f"\trecord({trees})", "return end"]


def _declare_new_nodes(rule: s.Rule, scope: Scope) -> dict[int, str]:
    """The nodes of the creation part that the operations refer to, and their categories."""
    created = {
        part.name for part in s.parts((rule.creation, rule.operations)) if isinstance(part, s.Term)
    }
    new_nodes = {}
    for part in s.parts(rule.operations):
        name = part.owner if isinstance(part, s.Property) else None
        if name and name in created and name[0] != "@" and scope.find(name) is None:
            scope.slots[name] = scope.reserve()
            new_nodes[scope.slots[name]] = category = s.category_of(name)
            scope.matched[scope.slots[name]] = scope.categories_of_new(category)
    return new_nodes


def _tracing(rule: s.Rule, run: Run, matched: list[Tree]) -> Callable[[list[Tree]], None]:
    """Takes what the rule made. Its step goes before those of the rules that it called."""
    trace = run.trace
    assert trace is not None
    step = functools.partial(Step, rule.name, rule.place.file, rule.place.line)
    before, position = _shown(matched, run), len(trace)
    return lambda made: trace.insert(position, step(before, _shown(made, run)))


def _shown(forest: list[Tree], run: Run) -> str:
    """Writing every step of a runaway grammar would take far longer than running it."""
    if run.steps > 5000:
        return "..."
    return write_forest(run.expand(forest) if run.shared else forest)
