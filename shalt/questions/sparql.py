"""Compiles KS to SPARQL. The text comes from the grammar alone; words enter as bound values."""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rdflib.term import Node

from shalt.knowledge.rdf.queries import prepare
from shalt.questions import ks
from shalt.structures.errors import ShaltError

# Strings and IRIs are matched only to be passed over.
_VARIABLE = re.compile(r"""'[^']*'|"[^"]*"|<[^<>\s]*>|[?$](\w+)""")


class Query(NamedTuple):
    form: str
    body: tuple[str, ...]
    prefixes: Mapping[str, str]
    bindings: Mapping[str, Node]

    def text(self, preamble: Iterable[str] = ()) -> str:
        body = "\n".join(_indent([*preamble, *self.body]))
        used = [f"PREFIX {p}: <{iri}>\n" for p, iri in self.prefixes.items() if f"{p}:" in body]
        return f"{''.join(used)}{self.form} WHERE {{\n{body}\n}}"

    def __str__(self) -> str:
        """The query with its bindings as VALUES, ready for any SPARQL engine."""
        return self.text(
            f"VALUES ?{name} {{ {node.n3()} }}" for name, node in self.bindings.items()
        )


def check_pattern(patterns: Sequence[str], prefixes: Mapping[str, str]) -> str:
    """What is wrong with a predicate's patterns, if anything."""
    try:
        prepare(Query("ASK", tuple(map(_closed, patterns)), prefixes, {}).text(), {})
    except ShaltError as error:
        return f"faulty pattern: {getattr(error, 'cause', error)}"
    return ""


def compile_question(question: ks.Expression, prefixes: Mapping[str, str]) -> Query:
    compiler = _Compiler()
    body = compiler.question(question)
    asked = " ".join(compiler.asked)
    form = f"SELECT DISTINCT {asked}" if asked else "ASK"
    if compiler.counted:
        if len(compiler.asked) > 1:
            raise ShaltError("a question that counts can ask for nothing else")
        form = f"SELECT (COUNT(DISTINCT {asked}) AS ?count)"
    return Query(form, (*compiler.outermost, *body), prefixes, compiler.bindings)


class _Compiler:
    def __init__(self) -> None:
        self.bindings: dict[str, Node] = {}
        self.asked: list[str] = []
        self.counted = False
        self.outermost: list[str] = []
        """The ranges of what is asked for, which no other quantifier or negation may enclose."""
        self._numbers = itertools.count(1)

    def question(self, question: ks.Expression) -> list[str]:
        if isinstance(question, ks.Formula):
            return self._formula(question, {})
        if isinstance(question, ks.Lambda):
            question = ks.Quantified(ks.Quantifier("", "which"), question)
        if not isinstance(question, ks.Quantified):
            raise ShaltError(f"{question} alone asks nothing")
        force = "count" if question.quantifier.force == "count" else "which"
        self._ask(force, question.range)
        return []

    def _formula(self, formula: ks.Formula, bound: Mapping[ks.Variable, str]) -> list[str]:
        if isinstance(formula, ks.Atom):
            return self._atom(formula, bound)
        lines = [line for part in formula.parts for line in self._formula(part, bound)]
        return _negated(lines) if formula.connective == "NOT" else lines

    def _atom(self, atom: ks.Atom, bound: Mapping[ks.Variable, str]) -> list[str]:
        names: dict[str, str] = {}
        free, lines, scopes = set(), [], []
        for parameter, term in zip(atom.predicate.parameters, atom.arguments, strict=True):
            match term:
                case ks.Variable() if term in bound:
                    names[parameter.name] = bound[term]
                case ks.Variable():
                    free.add(parameter.name)
                case ks.Constant(_, _, (referent,)):
                    names[parameter.name] = self._bind(referent)
                case ks.Constant(_, _, referents):
                    names[parameter.name] = name = self._fresh(parameter.name)
                    lines.append(f"FILTER({name} IN ({', '.join(map(self._bind, referents))}))")
                case ks.Lambda():
                    names[parameter.name], restriction = self._range(term)
                    lines += restriction
                case ks.Quantified(quantifier, scope) if quantifier.force in ("which", "count"):
                    names[parameter.name] = self._ask(quantifier.force, scope)
                case ks.Quantified(quantifier, scope):
                    names[parameter.name], restriction = self._range(scope)
                    scopes.append((quantifier.force, restriction))

        def rename(found: re.Match[str]) -> str:
            if found[1] and found[1] not in names:
                names[found[1]] = self._fresh(found[1])
            return names[found[1]] if found[1] else found[0]

        # What the question leaves open need not be in the data, unless the first pattern names it.
        free -= set(_VARIABLE.findall(atom.predicate.patterns[0]))
        for pattern in atom.predicate.patterns:
            if free.isdisjoint(_VARIABLE.findall(pattern)):
                lines.append(_closed(_VARIABLE.sub(rename, pattern)))
        for force, restriction in reversed(scopes):
            lines = restriction + (_negated(lines) if force == "every" else lines)
            lines = lines if force == "some" else _negated(lines)
        return lines

    def _range(self, term: ks.Lambda) -> tuple[str, list[str]]:
        name = self._fresh(term.sort)
        return name, self._formula(term.body, {term.variable: name})

    def _ask(self, force: str, term: ks.Lambda) -> str:
        name, restriction = self._range(term)
        self.outermost += restriction
        self.asked.append(name)
        self.counted |= force == "count"
        return name

    def _bind(self, referent: Node) -> str:
        name = self._fresh("given")
        self.bindings[name[1:]] = referent
        return name

    def _fresh(self, stem: str) -> str:
        return f"?{re.sub(r'[^a-z]', '', stem.lower())}{next(self._numbers)}"


def _closed(pattern: str) -> str:
    return pattern.rstrip(" .") + " ."


def _negated(lines: list[str]) -> list[str]:
    return ["FILTER NOT EXISTS {", *_indent(lines), "}"]


def _indent(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
