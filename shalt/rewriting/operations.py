"""Compiles the substructure operation part of a rule."""

from collections.abc import Callable, Sequence

from shalt.rewriting import syntax as s
from shalt.rewriting.patterns import compile_check
from shalt.rewriting.readings import as_reading, readings
from shalt.rewriting.run import RUN, Bindings
from shalt.rewriting.scope import Scope
from shalt.rewriting.values import compile_setter, compile_value, owners

Operation = Callable[[Bindings], object]


def compile_operations(statements: Sequence[s.Statement], scope: Scope) -> list[Operation]:
    return [_operation(statement, scope) for statement in statements]


def _operation(statement: s.Statement, scope: Scope) -> Operation:
    match statement:
        case s.If(condition, then, otherwise):
            check = compile_check(condition, scope)
            if_so, if_not = compile_operations(then, scope), compile_operations(otherwise, scope)

            def choose(bound: Bindings) -> None:
                for operation in if_so if check(bound) else if_not:
                    operation(bound)

            return choose
        case s.Assignment(s.Property() as target, value):
            return _set_property(target, value, scope)
        case s.Assignment(s.Variable(name), value):
            evaluate = compile_value(value, scope)
            if isinstance(value, s.Variable):
                return lambda bound: bound[RUN].assign_copy(name, evaluate(bound))
            return lambda bound: bound[RUN].variables.update({name: evaluate(bound)})
        case s.Assignment(s.Name() as target, value):
            return _replace_node(target, value, scope)
        case s.Call("sg" | "dic", (*_, s.Trees((s.Term(name, place, (), None, False),)))) if (
            scope.is_node(scope.find(name))
        ):
            return _replace_node(s.Name(name, place), statement, scope)
        case s.Call():
            return compile_value(statement, scope)
    raise scope.place.error("only a property, a variable or a node can be assigned to")


def _set_property(target: s.Property, value: s.Value, scope: Scope) -> Operation:
    setter = compile_setter(target.name, value, target.place, scope)
    slot = scope.find(target.owner)
    if slot is not None and scope.is_node(slot) and not scope.sees_readings:
        return lambda bound: setter(bound[slot], bound)
    trees = owners(target.owner, target.place, scope)

    def set_each(bound: Bindings) -> None:
        for tree in readings(trees(bound)) if scope.sees_readings else trees(bound):
            setter(tree, bound)
            bound[RUN].kinds |= bound[RUN].classify(tree)

    return set_each


def _replace_node(target: s.Name, value: s.Value, scope: Scope) -> Operation:
    nodes, evaluate = owners(*target, scope), compile_value(value, scope)

    def replace(bound: Bindings) -> None:
        forest = evaluate(bound)
        if not isinstance(forest, list):
            raise target.place.error(f"{target.name} is a node: it takes trees, not a word")
        for node in nodes(bound):
            new = as_reading(bound[RUN].copy(forest))
            node.category, node.properties = new.category, new.properties
            node.children = new.children
            bound[RUN].kinds |= bound[RUN].classify(node)

    return replace
