"""Compiles the substructure operation part of a rule."""

from collections.abc import Sequence

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Expression, Lines, indented
from shalt.rewriting.patterns import compile_check
from shalt.rewriting.readings import as_reading, readings
from shalt.rewriting.run import RUN, Datum, Run
from shalt.rewriting.scope import Scope
from shalt.rewriting.values import compile_value, set_property
from shalt.structures.tree import Tree


def compile_operations(statements: Sequence[s.Statement], scope: Scope) -> Lines:
    return [line for statement in statements for line in _operation(statement, scope)]


def _operation(statement: s.Statement, scope: Scope) -> Lines:
    code = scope.code
    match statement:
        case s.If(condition, then, otherwise):
            lines = [f"if {compile_check(condition, scope)}:"]
            lines += code.block(compile_operations(then, scope))
            if otherwise:
                lines += ["else:", *code.block(compile_operations(otherwise, scope))]
            return lines
        case s.Assignment(s.Property() as target, value):
            return _set_property(target, value, scope)
        case s.Assignment(s.Variable(name), value):
            key, datum = code.constant(name), compile_value(value, scope)
            if isinstance(value, s.Variable):
                return [f"bound[{RUN}].assign_copy({key}, {datum})"]
            return [f"bound[{RUN}].variables[{key}] = {datum}"]
        case s.Assignment(s.Name() as target, value):
            return [_replacement(target, value, scope)]
        case s.Call("sg" | "dic", (*_, s.Trees((s.Term(name, place, (), None, False),)))) if (
            scope.is_node(scope.find(name))
        ):
            return [_replacement(s.Name(name, place), statement, scope)]
        case s.Call():
            return [compile_value(statement, scope)]
    raise scope.place.error("only a property, a variable or a node can be assigned to")


def _set_property(target: s.Property, value: s.Value, scope: Scope) -> Lines:
    owner, name, place = target
    categories = scope.categories(slot := scope.find(owner))
    if scope.is_node(slot) and not scope.sees_readings:
        return set_property(f"bound[{slot}]", categories, name, value, place, scope)
    lines = set_property("tree", categories, name, value, place, scope)
    trees = scope.owners(owner, place)
    if scope.sees_readings:
        trees = scope.code.call(readings, trees)
    return [f"for tree in {trees}:", *indented(lines)]


def _replacement(target: s.Name, value: s.Value, scope: Scope) -> Expression:
    def replace(run: Run, forest: Datum, nodes: list[Tree]) -> None:
        if not isinstance(forest, list):
            raise target.place.error(f"{target.name} is a node: it takes trees, not a word")
        for node in nodes:
            new = as_reading(run.copy(forest))
            node.category, node.properties = new.category, new.properties
            node.children = new.children
            if len(forest) != 1:
                run.notice(node)

    nodes = scope.owners(*target)
    return scope.code.call(replace, f"bound[{RUN}]", compile_value(value, scope), nodes)
