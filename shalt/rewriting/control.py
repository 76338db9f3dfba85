"""Compiles what decides the order of rules: subgrammars, networks and parts of grammar."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from shalt.rewriting import syntax as s
from shalt.rewriting.functions import PARA, as_reading
from shalt.rewriting.patterns import compile_check
from shalt.rewriting.run import RUN, Bindings, Procedure, Run
from shalt.rewriting.scope import Program, Scope, suggestion
from shalt.structures.tree import Tree

# Each member, with the kinds of node that it needs.
Members = Sequence[tuple[int, Procedure]]


def declaring(definition: s.Definition, procedure: Procedure) -> Procedure:
    """Puts the definition's variables and properties in force while it runs."""
    variables, properties = definition.variables, definition.properties
    if not variables and not properties:
        return procedure

    def apply(forest: list[Tree], run: Run) -> bool:
        hidden, declared = {name: run.variables.get(name) for name in variables}, run.declared
        run.variables.update(variables)
        run.declared = {**declared, **properties}
        applied = procedure(forest, run)
        run.variables.update(hidden)
        run.declared = declared
        return applied

    return apply


def _member(mention: s.Name, program: Program) -> tuple[int, Procedure]:
    name, procedures = program.defined(mention), program.procedures
    if name in procedures:
        return program.needs.get(name, 0), procedures[name]

    def not_compiled_yet(forest: list[Tree], run: Run) -> bool:
        run.spend()
        return procedures[name](forest, run)

    return 0, not_compiled_yet


def _test(condition: s.Condition, scope: Scope) -> Callable[[Run], object]:
    check = compile_check(condition, scope)

    def test(run: Run) -> object:
        bound: Bindings = [None] * scope.size
        bound[RUN] = run
        return check(bound)

    return test


# Subgrammars


def compile_subgrammar(subgrammar: s.Subgrammar, program: Program) -> Procedure:
    members = [_member(each, program) for each in subgrammar.members if isinstance(each, s.Name)]
    return _ORDERS[subgrammar.order](members)


def _first(members: Members) -> Procedure:
    def apply(forest: list[Tree], run: Run) -> bool:
        for needs, member in members:
            if needs & run.kinds == needs and member(forest, run):
                return True
        return False

    return apply


def _each(members: Members) -> Procedure:
    def apply(forest: list[Tree], run: Run) -> bool:
        applied = False
        for needs, member in members:
            if needs & run.kinds == needs and member(forest, run):
                applied = True
        return applied

    return apply


def _again(once: Procedure) -> Procedure:
    def apply(forest: list[Tree], run: Run) -> bool:
        applied = False
        while once(forest, run):
            applied = True
            run.spend()
        return applied

    return apply


def _parallel(members: Members) -> Procedure:
    def apply(forest: list[Tree], run: Run) -> bool:
        readings = []
        for needs, member in members:
            if needs & run.kinds == needs and member(copy := run.copy(forest), run):
                readings.append(copy)
        if len(readings) > 1:
            forest[:] = [Tree(PARA, {}, [*map(as_reading, readings)])]
            run.admit(forest)
        elif readings:
            forest[:] = readings[0]
        return bool(readings)

    return apply


_ORDERS: dict[s.Order, Callable[[Members], Procedure]] = {
    "first": _first,
    "each": _each,
    "first-again": lambda members: _again(_first(members)),
    "each-again": lambda members: _again(_each(members)),
    "parallel": _parallel,
}


# Networks


class _Jump(NamedTuple):
    """Taken always, or only if the test fails. The labels of an `if` are objects of their own."""

    label: object
    unless: Callable[[Run], object] | None = None


def compile_network(network: s.Network, program: Program) -> Procedure:
    scope = Scope(program, network)
    code: list[_Jump | tuple[int, Procedure]] = []
    labels: dict[object, int] = {}
    written = [each.name for each in network.statements if isinstance(each, s.Label)]

    def label(mention: s.Name | None) -> str | None:
        if mention is not None and mention.name not in written:
            hint = suggestion(mention.name, written)
            raise mention.place.error(f"{network.name} has no label {mention.name}{hint}")
        return None if mention is None else mention.name

    def lay_out(statements: Sequence[s.Statement]) -> None:
        for statement in statements:
            match statement:
                case s.Label(name, place):
                    if name in labels:
                        raise place.error(f"{network.name} has two labels {name}")
                    labels[name] = len(code)
                case s.Name():
                    code.append(_member(statement, program))
                case s.Goto(target):
                    code.append(_Jump(label(target)))
                case s.If(condition, then, otherwise):
                    middle, end = object(), object()
                    code.append(_Jump(middle, _test(condition, scope)))
                    lay_out(then)
                    code.append(_Jump(end))
                    labels[middle] = len(code)
                    lay_out(otherwise)
                    labels[end] = len(code)

    lay_out(network.statements)
    labels[None] = len(code)
    start = labels[label(network.entry)] if network.entry else 0

    def apply(forest: list[Tree], run: Run) -> bool:
        position, applied = start, False
        while position < len(code):
            instruction = code[position]
            position += 1
            if not isinstance(instruction, _Jump):
                needs, member = instruction
                if needs & run.kinds == needs and member(forest, run):
                    applied = True
            elif instruction.unless is None or not instruction.unless(run):
                position = labels[instruction.label]
                run.active = network
                run.spend(1 + (run.size >> 4))
        return applied

    return apply
