"""Compiles conditions, and finds those that only restrict a property to constant values."""

import functools
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from shalt.rewriting import syntax as s
from shalt.rewriting.functions import number
from shalt.rewriting.index import Values
from shalt.rewriting.run import Bindings
from shalt.rewriting.scope import Scope
from shalt.rewriting.values import compile_value, compile_word, constant, owners

Check = Callable[[Bindings], Any]
CompileHas = Callable[[s.Has, Scope], Check]

_ORDERINGS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}


def conjuncts(conditions: Iterable[s.Condition]) -> Iterator[s.Condition]:
    for condition in conditions:
        match condition:
            case s.Junction("and", parts):
                yield from conjuncts(parts)
            case s.Not(s.Junction("or", parts)):
                yield from conjuncts(map(s.Not, parts))
            case _:
                yield condition


def restriction(condition: s.Condition, scope: Scope) -> tuple[s.Property, Values] | None:
    """The property and its values, if that is all that the condition says."""
    match condition:
        case s.Property():
            return condition, Values(frozenset([None]), among=False)
        case s.Comparison("=", s.Property() as tested, other) if known := constant(other, scope):
            return tested, Values(frozenset([known.value]))
        case s.Membership(s.Property() as tested, words):
            return tested, Values(_words(words, scope))
        case s.Not(inner) if found := restriction(inner, scope):
            return found[0], found[1].complement()
        case s.Junction(junction, parts):
            each = [found for part in parts if (found := restriction(part, scope))]
            if len(each) == len(parts) and len({tested[:2] for tested, _ in each}) == 1:
                join = Values.union if junction == "or" else Values.intersection
                return each[0][0], functools.reduce(join, (values for _, values in each))
    return None


def _words(words: frozenset[str | None] | s.Name, scope: Scope) -> frozenset[str | None]:
    return frozenset(scope.program.words(words)) if isinstance(words, s.Name) else words


def compile_condition(condition: s.Condition, scope: Scope, has: CompileHas) -> Check:
    if (found := restriction(condition, scope)) is not None:
        return _restricted(*found, scope)
    match condition:
        case s.Not(inner):
            check = compile_condition(inner, scope, has)
            return lambda bound: not check(bound)
        case s.Junction(junction, parts):
            checks = [compile_condition(part, scope, has) for part in parts]
            return all_of(checks) if junction == "and" else functools.reduce(_either, checks)
        case s.Comparison(sign, left, right):
            return _comparison(sign, compile_value(left, scope), compile_value(right, scope))
        case s.Membership(value, words):
            read, listed = compile_word(value, scope, None), _words(words, scope)
            return lambda bound: read(bound) in listed
        case s.Search(value, expression, place):
            try:
                search = re.compile(expression).search
            except (re.error, OverflowError) as error:
                raise place.error(f"not a regular expression: {error}") from None
            read = compile_word(value, scope, place)
            return lambda bound: (word := read(bound)) is not None and search(word)
        case s.Has():
            return has(condition, scope)
        case s.Name(name, place) if name != "T":
            return owners(name, place, scope)
    return compile_value(condition, scope)


def all_of(checks: Sequence[Check]) -> Check:
    return functools.reduce(_both, checks)


def _both(first: Check, second: Check) -> Check:
    return lambda bound: first(bound) and second(bound)


def _either(first: Check, second: Check) -> Check:
    return lambda bound: first(bound) or second(bound)


def _restricted(tested: s.Property, values: Values, scope: Scope) -> Check:
    (words, among), name, slot = values, tested.name, scope.find(tested.owner)
    if slot is not None and scope.is_node(slot) and name != s.CATEGORY:
        return lambda bound: (bound[slot].properties.get(name) in words) is among
    if slot is not None and scope.is_node(slot):
        return lambda bound: (bound[slot].category in words) is among
    read = compile_value(tested, scope)
    return lambda bound: (read(bound) in words) is among


def _comparison(sign: str, left: Check, right: Check) -> Check:
    if sign == "=":
        return lambda bound: left(bound) == right(bound)
    in_order = _ORDERINGS[sign]

    def compare(bound: Bindings) -> Any:
        first, second = left(bound), right(bound)
        if not (isinstance(first, str) and isinstance(second, str)):
            return False
        numbers = number(first), number(second)
        return in_order(first, second) if None in numbers else in_order(*numbers)  # type: ignore[arg-type]

    return compare
