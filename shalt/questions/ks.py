"""KS, the many-sorted predicate calculus that questions are translated into."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rdflib.term import Node

from shalt.structures.errors import ShaltError

CATEGORIES = ("KONST", "VAR", "LTERM", "TERM", "QUANT", "PRED", "FORMEL")
FORCES = ("some", "no", "every", "which", "count")
CONNECTIVES = ("AND", "NOT")


class SortError(ShaltError):
    def __init__(self, message: str, term: Expression | None = None, wanted: Sequence[str] = ()):
        super().__init__(message)
        self.term, self.wanted = term, wanted


@dataclass(frozen=True)
class Constant:
    name: str
    sort: str
    referents: tuple[Node, ...]
    """What it stands for in the data: several things if they share the name."""

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Variable:
    name: str
    sort: str

    def __str__(self) -> str:
        return f"{self.name}.{self.sort}"


@dataclass(frozen=True)
class Quantifier:
    name: str
    force: str

    def __str__(self) -> str:
        return f"[QUANT {self.name}]"


@dataclass(frozen=True)
class Predicate:
    name: str
    parameters: tuple[Variable, ...]
    patterns: tuple[str, ...]
    """Its meaning, as SPARQL graph patterns over the parameters."""

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Atom:
    predicate: Predicate
    arguments: tuple[Term, ...]

    def __str__(self) -> str:
        return f"[{' '.join(map(str, (self.predicate, *self.arguments)))}]"


@dataclass(frozen=True)
class Compound:
    connective: str
    parts: tuple[Formula, ...]

    def __str__(self) -> str:
        return f"[{self.connective} {' '.join(map(str, self.parts))}]"


@dataclass(frozen=True)
class Lambda:
    variable: Variable
    body: Formula

    @property
    def sort(self) -> str:
        return self.variable.sort

    def __str__(self) -> str:
        return f"[LAMBDA {self.variable} {self.body}]"


@dataclass(frozen=True)
class Quantified:
    quantifier: Quantifier
    range: Lambda

    @property
    def sort(self) -> str:
        return self.range.sort

    def __str__(self) -> str:
        return f"[{self.quantifier} {self.range}]"


Term = Constant | Variable | Lambda | Quantified
Formula = Atom | Compound
Expression = Term | Formula | Quantifier | Predicate
Value = tuple[Expression, ...]
"""A node's translation. The empty tuple is the paper's ω."""

_CATEGORY = {
    Constant: "KONST", Variable: "VAR", Lambda: "LTERM", Quantified: "TERM",
    Quantifier: "QUANT", Predicate: "PRED", Atom: "FORMEL", Compound: "FORMEL",
}  # fmt: skip


def cat(value: Value) -> str:
    return _CATEGORY[type(value[0])] if len(value) == 1 else ""


def sort(value: Value) -> str:
    return value[0].sort if len(value) == 1 and isinstance(value[0], Term) else ""


def constants(expression: Expression) -> Iterator[Constant]:
    match expression:
        case Constant():
            yield expression
        case Lambda(_, inner) | Quantified(_, inner):
            yield from constants(inner)
        case Atom(_, parts) | Compound(_, parts):
            for part in parts:
                yield from constants(part)


@dataclass
class Signature:
    """The sorts and symbols of one grammar. Formulas are built here, so all are well sorted."""

    sorts: dict[str, str] = field(default_factory=dict)
    """Each sort and the one above it, if any."""
    symbols: dict[str, Constant | Quantifier | Predicate] = field(default_factory=dict)

    def is_below(self, lower: str, upper: str) -> bool:
        while lower and lower != upper:
            lower = self.sorts[lower]
        return bool(lower)

    def build(self, operator: str, parts: Value) -> Expression:
        match operator, parts:
            case "LAMBDA", (Variable() as variable, Atom() | Compound() as body):
                return Lambda(variable, body)
            case "term", (Quantifier() as quantifier, Lambda() as scope):
                return Quantified(quantifier, scope)
            case "fill", _:
                return self._fill(parts)
        formulas = tuple(part for part in parts if isinstance(part, Formula))
        if operator in CONNECTIVES and parts and formulas == parts:
            return Compound(operator, formulas)
        predicate = self.symbols.get(operator)
        if isinstance(predicate, Predicate) and len(parts) == len(predicate.parameters):
            return self._atom(predicate, parts)
        raise SortError(f"[{operator} {' '.join(map(str, parts))}] is not well-formed KS")

    def _atom(self, predicate: Predicate, parts: Sequence[Expression]) -> Atom:
        arguments = []
        for parameter, part in zip(predicate.parameters, parts, strict=True):
            if not isinstance(part, Term) or not self.is_below(part.sort, parameter.sort):
                raise _clash(predicate, part, [parameter.sort])
            arguments.append(part)
        return Atom(predicate, tuple(arguments))

    def _fill(self, parts: Value) -> Expression:
        """Gives each term the first free place of its sort in the one predicate among them."""
        predicates = [part for part in parts if isinstance(part, Predicate)]
        if not predicates and len(parts) == 1:
            return parts[0]
        if len(predicates) != 1:
            raise SortError("the question needs exactly one verb")
        free = dict(enumerate(predicates[0].parameters))
        places: list[Expression] = [Variable("X", each.sort) for each in free.values()]
        for part in parts:
            if part is not predicates[0]:
                fitting = [i for i, each in free.items() if self.is_below(sort((part,)), each.sort)]
                if not fitting:
                    raise _clash(predicates[0], part, [each.sort for each in free.values()])
                places[fitting[0]] = part
                del free[fitting[0]]
        return self._atom(predicates[0], places)


class Wording(NamedTuple):
    """What a grammar's language says for each outcome."""

    yes: str = "Yes."
    no: str = "No."
    none: str = "None found."


def _clash(predicate: Predicate, part: Expression, wanted: list[str]) -> SortError:
    kind = f"of sort {part.sort}" if isinstance(part, Term) else "not a term"
    takes = f"takes {' or '.join(wanted)} here" if wanted else "has no place left for it"
    return SortError(f"sort clash: {part} is {kind}, but {predicate} {takes}", part, wanted)
