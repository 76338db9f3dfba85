"""Compiles conditions, and finds those that only restrict a property to constant values."""

import functools
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code, Expression
from shalt.rewriting.functions import number
from shalt.rewriting.index import Values
from shalt.rewriting.run import Datum
from shalt.rewriting.scope import Scope
from shalt.rewriting.values import compile_value, compile_word, constant

CompileHas = Callable[[s.Has, Scope], Expression]

_ORDERINGS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
_WORDS = s.Property, s.Constant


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


def compile_condition(condition: s.Condition, scope: Scope, has: CompileHas) -> Expression:
    code = scope.code
    if (found := restriction(condition, scope)) is not None:
        return among(compile_value(found[0], scope), found[1], code)
    match condition:
        case s.Not(inner):
            return code.shallow(f"(not {compile_condition(inner, scope, has)})")
        case s.Junction(junction, parts):
            checks = [compile_condition(part, scope, has) for part in parts]
            return code.shallow(all_of(checks) if junction == "and" else f"({' or '.join(checks)})")
        case s.Comparison("=", left, right):
            return f"({compile_value(left, scope)} == {compile_value(right, scope)})"
        case s.Comparison(sign, left, right):
            operands = compile_value(left, scope), compile_value(right, scope)
            words = isinstance(left, _WORDS) and isinstance(right, _WORDS)
            in_order = _words_in_order if words else _in_order
            return code.call(in_order, code.constant(_ORDERINGS[sign]), *operands)
        case s.Membership(value, words):
            return among(compile_word(value, scope, None), Values(_words(words, scope)), code)
        case s.Search(value, expression, place):
            try:
                search = re.compile(expression).search
            except (re.error, OverflowError) as error:
                raise place.error(f"not a regular expression: {error}") from None
            word = compile_word(value, scope, place)
            return f"((searched := {word}) is not None and {code.constant(search)}(searched))"
        case s.Has():
            return has(condition, scope)
        case s.Name(name, place) if name != "T":
            return scope.owners(name, place)
    return compile_value(condition, scope)


def all_of(checks: Sequence[Expression]) -> Expression:
    return f"({' and '.join(checks) or True})"


def among(word: Expression, values: Values, code: Code) -> Expression:
    if values.words == {None}:
        return f"({word} is {'' if values.among else 'not '}None)"
    if len(values.words) == 1:
        return f"({word} {'==' if values.among else '!='} {code.constant(*values.words)})"
    return f"({word} {'in' if values.among else 'not in'} {code.constant(values.words)})"


def _in_order(holds: Callable[[Any, Any], bool], first: Datum, second: Datum) -> bool:
    """Numbers compare as numbers, and other words by their spelling."""
    if not (isinstance(first, str) and isinstance(second, str)):
        return False
    one, other = number(first), number(second)
    return holds(first, second) if one is None or other is None else holds(one, other)


_words_in_order = functools.lru_cache(1 << 12)(_in_order)
