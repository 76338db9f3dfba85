"""Runs SPARQL on a local graph, and on nothing else."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pyparsing import ParseBaseException
from rdflib import RDF, Graph, Variable
from rdflib.paths import Path
from rdflib.plugins.sparql import CUSTOM_EVALS
from rdflib.plugins.sparql.algebra import translateQuery, traverse
from rdflib.plugins.sparql.evaluate import evalBGP
from rdflib.plugins.sparql.parser import parseQuery, parseUpdate
from rdflib.plugins.sparql.sparql import Query, QueryContext
from rdflib.query import Result
from rdflib.term import Node

from shalt.structures.errors import LimitError, NotationError, ShaltError

_REMOTE = {"ServiceGraphPattern": "SERVICE", "DatasetClause": "FROM"}


class _Planned(Graph):
    """Marks the queries whose triple patterns `_join` orders."""


def prepare(text: str, prefixes: Mapping[str, str]) -> Query:
    try:
        parsed = parseQuery(text)
        traverse(parsed, visitPre=_refuse_remote)
        return translateQuery(parsed, initNs=prefixes)
    except ParseBaseException as error:
        if _is_update(text):
            raise ShaltError("a query only reads: LOAD, INSERT and the like are refused") from None
        cause = f"faulty SPARQL: {error.msg[:100]}"
        raise NotationError(cause, "query", error.lineno, error.col, text) from None
    except RecursionError:
        raise LimitError("the query is nested too deeply") from None
    except ShaltError:
        raise
    except Exception as error:  # rdflib raises a bare Exception for an unknown prefix
        raise ShaltError(f"faulty SPARQL: {error}") from None


def run(
    graph: Graph,
    text: str,
    bindings: Mapping[str, Node] | None = None,
    prefixes: Mapping[str, str] | None = None,
) -> Result:
    query = prepare(text, prefixes or {})
    planned = _Planned(graph.store, graph.identifier, graph.namespace_manager)
    try:
        result = planned.query(query, initBindings=bindings)  # type: ignore[arg-type]
        len(result)  # rows come lazily, and so do their faults
    except RecursionError:
        raise LimitError("the query follows too long a path") from None
    except Exception as error:
        raise ShaltError(f"the query failed: {error}") from None
    return result


def _refuse_remote(part: Any) -> None:
    if keyword := _REMOTE.get(getattr(part, "name", "")):
        raise ShaltError(f"{keyword} is refused: a query never leaves the local data")


def _is_update(text: str) -> bool:
    try:
        return bool(parseUpdate(text).request)
    except ParseBaseException:
        return False


def _evaluate(context: QueryContext, part: Any) -> Iterator[Any]:
    if part.name != "BGP" or not isinstance(context.graph, _Planned):
        raise NotImplementedError  # rdflib's sign to evaluate the part itself
    return _join(context, part.triples)


def _join(context: QueryContext, triples: Sequence[Any]) -> Iterator[Any]:
    """Matches next the pattern that is most bound by now.

    rdflib fixes the order beforehand, and so multiplies thousands of concepts by each other.
    """
    if len(triples) < 2:
        yield from evalBGP(context, list(triples))
        return

    def breadth(triple: Any) -> tuple[bool, bool, bool, bool]:
        subject, link, value = triple
        open_subject, open_value = context[subject] is None, context[value] is None
        broad = link == RDF.type and not isinstance(value, Variable) and open_subject
        return open_subject and open_value, broad, open_subject, isinstance(link, Path)

    first = min(triples, key=breadth)
    rest = [triple for triple in triples if triple is not first]
    for solution in evalBGP(context, [first]):
        yield from _join(context.thaw(solution), rest)


CUSTOM_EVALS["shalt"] = _evaluate
