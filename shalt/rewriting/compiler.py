"""Compiles every definition of a grammar, and checks what can be checked without running it."""

from collections.abc import Iterator, Mapping

from shalt.rewriting import syntax as s
from shalt.rewriting.control import compile_network, compile_subgrammar, declaring
from shalt.rewriting.rules import compile_rule
from shalt.rewriting.run import check_value
from shalt.rewriting.scope import Program
from shalt.structures.tree_notation import MAX_DEPTH


def compile_program(program: Program) -> None:
    # Rules come first, so that what calls them knows the kinds of node that they need.
    rank = {s.Rule: 0, s.Subgrammar: 1, s.Network: 2}
    for definition in sorted(program.definitions.values(), key=lambda each: rank[type(each)]):
        try:
            if isinstance(definition, s.Rule):
                procedure = compile_rule(definition, program)
            elif isinstance(definition, s.Subgrammar):
                procedure = compile_subgrammar(definition, program)
            else:
                assert isinstance(definition, s.Network)
                procedure = compile_network(definition, program)
        except RecursionError:
            raise definition.place.error(f"nested too deeply; the limit is {MAX_DEPTH}") from None
        program.procedures[definition.name] = declaring(definition, procedure)
    for definition in program.definitions.values():
        if definition.properties:
            _check_properties(definition, definition.properties, program, set())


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
    for part in s.parts(_body(definition)):
        if isinstance(part, s.Name) and part.name not in seen and part.name in program.definitions:
            callee = program.definitions[part.name]
            inherited = {name: declared[name] for name in declared.keys() - callee.properties}
            _check_properties(callee, inherited, program, seen)


def _body(definition: s.Definition) -> object:
    if isinstance(definition, s.Rule):
        return tuple(part for part in s.parts(definition.operations) if isinstance(part, s.Call))
    return getattr(definition, "members", None) or getattr(definition, "statements", ())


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
