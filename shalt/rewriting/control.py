"""Compiles what decides the order of rules: subgrammars, networks and parts of grammar."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code
from shalt.rewriting.index import Needs
from shalt.rewriting.patterns import compile_check
from shalt.rewriting.readings import PARA, as_reading, pack
from shalt.rewriting.run import FLAGS, RUN, Bindings, Procedure, Run
from shalt.rewriting.scope import Program, Scope, suggestion
from shalt.structures.tree import Tree

Member = tuple[Needs, Procedure]
Members = Sequence[Member]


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


def _member(mention: s.Name, program: Program) -> Member:
    name, procedures = program.defined(mention), program.procedures
    if name in procedures:
        return program.needs.get(name, Needs()), procedures[name]

    def not_compiled_yet(forest: list[Tree], run: Run) -> bool:
        run.spend()
        return procedures[name](forest, run)

    return Needs(), not_compiled_yet


def _test(condition: s.Condition, scope: Scope) -> Callable[[Run], object]:
    name = scope.code.function([f"return {compile_check(condition, scope)}"])
    check = scope.code.load()[name]

    def test(run: Run) -> object:
        bound: Bindings = [None] * scope.size
        bound[RUN], bound[FLAGS] = run, run.flags
        return check(bound)

    return test


# Subgrammars


def compile_subgrammar(subgrammar: s.Subgrammar, program: Program) -> Procedure:
    return _ORDERS[subgrammar.order](
        _members(subgrammar.members, Scope(program, subgrammar, Code()))
    )


def _members(statements: Sequence[s.Statement], scope: Scope) -> Members:
    return [
        _member(each, scope.program)
        if isinstance(each, s.Name)
        else (Needs(), _structure(each, scope))
        for each in statements
    ]


def _structure(statement: s.Statement, scope: Scope) -> Procedure:
    """GWL's `if` succeeds as its branch does, and its `while` if the loop is entered."""
    if isinstance(statement, s.If):
        holds = _trial(statement.condition, scope)
        then, otherwise = (_each(_members(branch, scope)) for branch in statement[1:])
        return lambda forest, run: (then if holds(forest, run) else otherwise)(forest, run)
    assert isinstance(statement, s.While)
    holds, body = _trial(statement.condition, scope), _each(_members(statement.body, scope))

    def turn(forest: list[Tree], run: Run) -> bool:
        if entered := holds(forest, run):
            body(forest, run)
        return entered

    return _again(turn)


def _trial(condition: s.Condition, scope: Scope) -> Procedure:
    """A condition in which the name of a rule or part runs it, and holds if that succeeds."""
    match condition:
        case s.Name():
            return _first([_member(condition, scope.program)])
        case s.Not(inner):
            holds = _trial(inner, scope)
            return lambda forest, run: not holds(forest, run)
        case s.Junction(junction, parts):
            trials = [(Needs(), _trial(part, scope)) for part in parts]
            return _halting(trials) if junction == "and" else _first(trials)
    test = _test(condition, scope)
    return lambda forest, run: bool(test(run))


def _in_turn(members: Members, on_success: str) -> Procedure:
    """Most members cannot match, and only code without a loop passes them over quickly."""
    code, lines = Code(), ["flags, applied = run.flags, False"]
    for needs, member in members:
        tests = [*needs.tests(), code.call(member, "forest", "run")]
        lines.append(f"if {' and '.join(tests)}: {on_success}")
    name = code.function([*lines, "return applied"], "forest, run")
    return code.load()[name]


def _first(members: Members) -> Procedure:
    return _in_turn(members, "return True")


def _each(members: Members) -> Procedure:
    return _in_turn(members, "applied = True")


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
            if needs.are_met(run.flags) and member(copy := run.copy(forest), run):
                readings.append(copy)
        if len(readings) > 1:
            forest[:] = [Tree(PARA, {}, [*map(as_reading, readings)])]
            run.admit(forest)
        elif readings:
            forest[:] = readings[0]
        return bool(readings)

    return apply


def _successes(members: Members, forest: list[Tree], run: Run) -> Iterator[bool]:
    return (needs.are_met(run.flags) and member(forest, run) for needs, member in members)


def _halting(members: Members) -> Procedure:
    return lambda forest, run: all(_successes(members, forest, run))


def _until_failure(members: Members) -> Procedure:
    return lambda forest, run: bool([*takewhile(bool, _successes(members, forest, run))])


def _all(members: Members) -> Procedure:
    return lambda forest, run: False not in [*_successes(members, forest, run)]


def _shared(members: Members) -> Procedure:
    """As `_parallel`, but the readings share whatever their rules left alone."""

    def apply(forest: list[Tree], run: Run) -> bool:
        run.shared = True
        results = [
            result
            for needs, member in members
            if needs.are_met(run.flags) and member(result := forest.copy(), run)
        ]
        if results:
            forest[:] = pack(results, run)
        return bool(results)

    return apply


_ORDERS: dict[s.Order, Callable[[Members], Procedure]] = {
    "first": _first,
    "each": _each,
    "first-again": lambda members: _again(_first(members)),
    "each-again": lambda members: _again(_each(members)),
    "parallel": _parallel,
    "halting": _halting,
    "until-failure": _until_failure,
    "all": _all,
    "shared": _shared,
}


# Networks


class _Jump(NamedTuple):
    """Taken always, or only if the test fails. The labels of an `if` are objects of their own."""

    label: object
    unless: Callable[[Run], object] | None = None


def compile_network(network: s.Network, program: Program) -> Procedure:
    scope = Scope(program, network, Code())
    code: list[_Jump | Member] = []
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
                if needs.are_met(run.flags) and member(forest, run):
                    applied = True
            elif instruction.unless is None or not instruction.unless(run):
                position = labels[instruction.label]
                run.active = network
                run.spend(1 + (run.size >> 4))
        return applied

    return apply
