"""Compiles a rewriting rule."""

from shalt.rewriting import matchers
from shalt.rewriting import syntax as s
from shalt.rewriting.operations import compile_operations
from shalt.rewriting.patterns import Pattern
from shalt.rewriting.run import APPLIED, BUILT, END, RUN, STARTED, Bindings, Procedure, Run, Step
from shalt.rewriting.scope import Program, Scope
from shalt.rewriting.sharing import PatternOverReadings, sharing_traversal
from shalt.rewriting.traversal import Rewrite, traversal
from shalt.rewriting.values import compile_trees
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import write_forest


def compile_rule(rule: s.Rule, program: Program) -> Procedure:
    scope = Scope(program, rule)
    pattern = (
        PatternOverReadings(rule, scope)
        if rule.readings
        else Pattern(rule.pattern, rule.conditions, scope, rule.right_to_left)
    )
    program.needs[rule.name] = sum({program.index.bit(kind) for kind in pattern.required()})
    match = pattern.matcher(matchers.finish)
    rewrite = _rewriter(rule, scope)
    if isinstance(pattern, PatternOverReadings):
        visit = sharing_traversal(rule, pattern, match, rewrite)
    else:
        visit = traversal(rule, pattern.start(), match, rewrite)
    blank: Bindings = [None] * scope.size
    repeat, top_to_bottom = rule.repeat and not rule.once, rule.top_to_bottom

    def apply(forest: list[Tree], run: Run) -> bool:
        bound = blank.copy()
        bound[RUN] = run
        run.active = rule
        if top_to_bottom:
            bound[BUILT], bound[STARTED] = {}, {}
        if run.shared and not rule.readings:
            forest[:] = run.expand(forest)  # GRADE changes nodes in place
        visit(forest, bound)
        if not bound[APPLIED]:
            return False
        run.spend(run.size >> 4)
        while repeat and bound[APPLIED]:
            bound[APPLIED] = False
            if top_to_bottom:
                bound[BUILT], bound[STARTED] = {}, {}
            visit(forest, bound)
            run.spend(run.size >> 4)
        return True

    return apply


def _rewriter(rule: s.Rule, scope: Scope) -> Rewrite:
    new_nodes = _declare_new_nodes(rule, scope)
    operations = compile_operations(rule.operations, scope)
    create = None if rule.creation is None else compile_trees(rule.creation, scope, in_place=True)
    assigned = {
        scope.find(part.target.owner)
        for part in s.parts(rule.operations)
        if isinstance(part, s.Assignment) and isinstance(part.target, s.Property)
    }
    changed = [slot for slot in assigned | new_nodes.keys() if slot and scope.is_node(slot)]
    direction = -1 if rule.right_to_left else 1

    def rewrite(sisters: list[Tree], start: int, bound: Bindings) -> int:
        run: Run = bound[RUN]
        end: int = bound[END]
        bound[APPLIED] = True
        run.active = run.last_rule = rule
        run.spend()
        trace = run.trace
        if trace is not None:
            before, position = _shown(sisters[start:end][::direction], run), len(trace)
        for slot, category in new_nodes.items():
            bound[slot] = tree = Tree(category, {}, [])
            run.size += 1
            if bound[BUILT] is not None:
                bound[BUILT][id(tree)] = tree
        for operation in operations:
            operation(bound)
        for slot in changed:
            run.kinds |= run.classify(bound[slot])
        if create is not None:
            made = create(bound)
            sisters[start:end] = made[::direction]
            end = start + len(made)
        if trace is not None:
            after = _shown(sisters[start:end][::direction], run)
            trace.insert(position, Step(rule.name, rule.place.file, rule.place.line, before, after))
        return end

    return rewrite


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
            new_nodes[scope.slots[name]] = s.category_of(name)
    return new_nodes


def _shown(forest: list[Tree], run: Run) -> str:
    """Writing every step of a runaway grammar would take far longer than running it."""
    if run.steps > 5000:
        return "..."
    return write_forest(run.expand(forest) if run.shared else forest)
