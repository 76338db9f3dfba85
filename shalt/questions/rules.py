"""TR-rules: what a node translates to, given the nodes around it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from shalt.knowledge.expressions import SExpression
from shalt.questions import ks

RELATIONS = ("daughter", "mother", "sister", "next", "following")
TESTS = ("cat", "sort", "same-sort", "empty")


class Translation(NamedTuple):
    value: ks.Value = ()
    used: frozenset[tuple[int, ...]] = frozenset()
    """The positions whose values it has taken in, and which now count as ω."""


@dataclass(frozen=True)
class Given:
    value: ks.Value


@dataclass(frozen=True)
class ValueOf:
    node: str


@dataclass(frozen=True)
class Default:
    """The word's own rule, under a word class; elsewhere the values of the daughters."""


@dataclass(frozen=True)
class Build:
    operator: str
    parts: tuple[Rule, ...]


@dataclass(frozen=True)
class If:
    condition: Condition
    then: Rule
    otherwise: Rule


@dataclass(frozen=True)
class Find:
    """Names the first node in this relation that has one of the labels and passes the tests."""

    node: str
    relation: str
    labels: tuple[str, ...]
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class Test:
    function: str
    operands: tuple[Rule, ...]
    names: tuple[str, ...]

    def passes(self, values: list[ks.Value], signature: ks.Signature) -> bool:
        match self.function:
            case "cat":
                return ks.cat(values[0]) in self.names
            case "sort":
                return any(signature.is_below(ks.sort(values[0]), name) for name in self.names)
            case "same-sort":
                return ks.sort(values[0]) == ks.sort(values[1]) != ""
        return not values[0]


@dataclass(frozen=True)
class All:
    parts: tuple[Condition, ...]


Rule = Given | ValueOf | Default | Build | If
Condition = Find | Test | All


def walk(part: Rule | Condition) -> Iterator[Rule | Condition]:
    yield part
    match part:
        case Build(_, inner) | All(inner) | Test(_, inner, _) | Find(_, _, _, inner):
            for each in inner:
                yield from walk(each)
        case If(condition, then, otherwise):
            for branch in (condition, then, otherwise):
                yield from walk(branch)


class RuleReader:
    def __init__(self, signature: ks.Signature, labels: Collection[str]) -> None:
        self._signature, self._labels = signature, labels

    def rule(self, item: str | SExpression, within: SExpression, nodes: set[str]) -> Rule:
        """`nodes` are the names that the conditions above have found."""
        if isinstance(item, str):
            return self._atom(item, within, nodes)
        operator, parts = item.keyword, item.items[1:]
        if operator == "if":
            if len(parts) not in (2, 3) or isinstance(parts[0], str):
                raise item.fault("expected (if CONDITION THEN) or (if CONDITION THEN ELSE)")
            found = set(nodes)
            condition = self._condition(parts[0], found)
            otherwise = self.rule(parts[2], item, nodes) if len(parts) == 3 else Default()
            return If(condition, self.rule(parts[1], item, found), otherwise)
        symbol = self._signature.symbols.get(operator)
        if isinstance(symbol, ks.Predicate):
            if len(parts) != len(symbol.parameters):
                raise item.fault(f"{operator} takes {len(symbol.parameters)} arguments")
        elif operator not in ("LAMBDA", "term", "fill", *ks.CONNECTIVES):
            raise item.fault("expected if, LAMBDA, term, fill, AND, NOT or a declared predicate")
        return Build(operator, tuple(self.rule(part, item, nodes) for part in parts))

    def _atom(self, atom: str, within: SExpression, nodes: set[str]) -> Rule:
        if atom in nodes:
            return ValueOf(atom)
        if atom == "default":
            return Default()
        if atom in ("omega", "ω"):
            return Given(())
        if atom in self._signature.symbols:
            return Given((self._signature.symbols[atom],))
        if (variable := re.fullmatch(r"(\w+)\.(.+)", atom)) and variable[
            2
        ] in self._signature.sorts:
            return Given((ks.Variable(variable[1], variable[2]),))
        raise within.fault(f"{atom} is no node, declared symbol, or variable of a declared sort")

    def _condition(self, item: SExpression, nodes: set[str]) -> Condition:
        if item.keyword == "and" and len(item.atoms) == 1:
            return All(tuple(self._condition(part, nodes) for part in item.lists))
        if item.keyword in TESTS:
            return self._test(item, nodes)
        if len(item.atoms) < 3 or item.atoms[1] not in RELATIONS:
            relations = "|".join(RELATIONS)
            raise item.fault(f"expected and, {', '.join(TESTS)} or (NODE {relations} LABEL...)")
        node, relation, *labels = item.atoms
        if unknown := [label for label in labels if label not in self._labels]:
            raise item.fault(f"{unknown[0]} is no network, word class or word")
        if node in nodes:
            raise item.fault(f"{node} already names a node here")
        nodes.add(node)
        return Find(node, relation, tuple(labels), tuple(self._test(t, nodes) for t in item.lists))

    def _test(self, item: SExpression, nodes: set[str]) -> Test:
        function, atoms = item.keyword, item.atoms[1:]
        count = 2 if function == "same-sort" else 1
        operands, names = atoms[:count], atoms[count:]
        choices = {"cat": ks.CATEGORIES, "sort": tuple(self._signature.sorts)}.get(function, ())
        shaped = len(operands) == count and bool(names) == bool(choices) and not item.lists
        if function not in TESTS or not shaped:
            raise item.fault("expected (cat Y CAT), (sort Y SORT), (same-sort Y Z) or (empty Y)")
        if unknown := [name for name in names if name not in choices]:
            raise item.fault(f"{unknown[0]} is not one of {', '.join(choices)}")
        return Test(function, tuple(self._atom(o, item, nodes) for o in operands), tuple(names))
