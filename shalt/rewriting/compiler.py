"""Compiles every definition of a grammar, and checks what can be checked without running it."""

import contextlib
from collections.abc import Iterator, Mapping

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code
from shalt.rewriting.control import compile_network, compile_subgrammar, declaring
from shalt.rewriting.rules import compile_rule, rule_pattern
from shalt.rewriting.run import check_value
from shalt.rewriting.scope import Program
from shalt.structures.tree_notation import MAX_DEPTH


def compile_program(program: Program) -> None:
    code, definitions, patterns, links = Code(), _callees_first(program), {}, {}
    rules = [definition for definition in definitions if isinstance(definition, s.Rule)]
    for rule in rules:
        with _within_limit(rule):
            patterns[rule.name] = rule_pattern(rule, program, code)
    for rule in rules:
        with _within_limit(rule):
            links[rule.name] = compile_rule(rule, patterns[rule.name])
    functions = code.load()
    for definition in definitions:
        with _within_limit(definition):
            if isinstance(definition, s.Subgrammar):
                procedure = compile_subgrammar(definition, program)
            elif isinstance(definition, s.Network):
                procedure = compile_network(definition, program)
            else:
                procedure = links[definition.name](functions)
        program.procedures[definition.name] = declaring(definition, procedure)
    for definition in program.definitions.values():
        if definition.properties:
            _check_properties(definition, definition.properties, program, set())


@contextlib.contextmanager
def _within_limit(definition: s.Definition) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise definition.place.error(f"nested too deeply; the limit is {MAX_DEPTH}") from None


def _callees_first(program: Program) -> list[s.Definition]:
    """So that a caller can hold its members themselves, and the flags that they need."""
    ordered: list[s.Definition] = []
    entered: set[str] = set()
    pending = [(name, False) for name in reversed([*program.definitions])]
    while pending:
        name, ready = pending.pop()
        if ready:
            ordered.append(program.definitions[name])
        elif name not in entered:
            entered.add(name)
            pending += [(name, True), *((each, False) for each in _callees(name, program))]
    return ordered


def _check_properties(
    definition: s.Definition,
    declared: Mapping[str, frozenset[str]],
    program: Program,
    seen: set[str],
) -> None:
    """A declaration also covers whatever its definition runs, unless that has its own."""
    seen.add(definition.name)
    if isinstance(definition, s.Rule):
        for name, value, place in _constants(definition):
            check_value(declared, name, value, place)
    for name in _callees(definition.name, program):
        if name not in seen:
            callee = program.definitions[name]
            inherited = {key: declared[key] for key in declared.keys() - callee.properties}
            _check_properties(callee, inherited, program, seen)


def _callees(name: str, program: Program) -> list[str]:
    match program.definitions[name]:
        case s.Rule(operations=operations):
            calls = (part for part in s.parts(operations) if isinstance(part, s.Call))
            mentions = [each for call in calls for each in call.arguments if call.kind != "lisp"]
        case s.Subgrammar(members=body) | s.Network(statements=body):
            mentions = [part for part in s.parts(body) if isinstance(part, s.Name)]
    found = (program.find(each.name) for each in mentions if isinstance(each, s.Name))
    return [each for each in found if each is not None]


def warnings(program: Program) -> Iterator[str]:
    """What is allowed, but is likely to be a slip."""
    declared = {name for each in program.definitions.values() for name in each.variables}
    for each in program.definitions.values():
        if isinstance(each, s.Rule) and not each.examples:
            yield f"{each.place}: {each.name} has no example"
        used = s.parts(tuple(vars(each).values()))
        for name in sorted({part.name for part in used if isinstance(part, s.Variable)} - declared):
            yield f"{each.place}: {each.name} uses {name}, which nothing declares"


def _constants(rule: s.Rule) -> Iterator[tuple[str, str | None, s.Place]]:
    """Each constant that the rule compares with a property or gives to one."""
    for part in s.parts((rule.pattern, rule.conditions, rule.operations, rule.creation)):
        match part:
            case (
                s.Assignment(s.Property(_, name, place), s.Constant(value) | s.Name(value))
                | s.Comparison("=", s.Property(_, name, place), s.Constant(value) | s.Name(value))
                | s.Comparison("=", s.Constant(value), s.Property(_, name, place))
            ):
                yield name, value, place
            case s.Membership(s.Property(_, name, place), frozenset() as values):
                yield from ((name, value, place) for value in values)
            case s.Term(_, place, settings):
                for name, setting in settings:
                    if isinstance(setting, s.Constant):
                        yield name, setting.value, place
