"""The cases of constructions: how they are kept, and where one of them applies."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from shalt.structures.dependency import Vertex, read_form
from shalt.structures.expressions import Expression


class Record(NamedTuple):
    """A row of constructions has one of these for each expression."""

    seen: int
    matches: int
    """How often its source side was met."""
    projects: int
    rank: int
    """Among those with its source side. It is the option that clues speak for."""
    dropped: int
    """The source words that none of its target words translates."""
    added: int
    """The target words that translate none of its source words."""


def by_trigger(row: Mapping[str, Iterable[int]]) -> dict[str, dict[str, list[int]]]:
    """A row's expressions by their first variable, so that most need not be read."""
    grouped: dict[str, dict[str, list[int]]] = {}
    for text, record in row.items():
        first = Expression.read(text).conditions.variables[:1]
        key = trigger(first[0].head, first[0].relation) if first else ""
        grouped.setdefault(key, {})[text] = [*record]
    return grouped


def trigger(head: int, relation: str) -> str:
    return f"{head}{relation}"


def source_side(key: str, expression: Expression) -> str:
    return key + expression.conditions.write()


def turns_negation(key: str, said: Expression) -> bool:
    """Whether a construction's two sides differ in how many negations they have."""
    return (key + said.absorbed).count("NEG=") != sum("NEG=" in each.form for each in said.members)


def fits(
    expression: Expression, root: Vertex, bound: Sequence[Vertex], kept: Callable[[str], str]
) -> bool:
    """Whether the words have what a concept absorbs, and lack what it implies."""
    top = expression.members[0]
    for member in expression.members if bound else ():
        if member.form and member.variable >= 0:
            own = read_form(kept(bound[member.variable].form))
            if own and not {"NEG", "MODAL", *own}.isdisjoint(read_form(member.form)):
                return False
    if top.variable >= 0:
        return kept(root.form) == expression.absorbed
    features, absorbed = root.features, read_form(expression.absorbed)
    if any(features.get(name) != value for name, value in absorbed.items()):
        return False
    if "MODAL" in absorbed and "NEG" in features and "NEG" not in absorbed:
        return False  # The negation is that of the modal.
    return not any(name in features and name not in absorbed for name in read_form(top.form))


def fillers(nodes: Sequence[Vertex], classes: Callable[[str], Iterable[str]]) -> list[str]:
    """What fills each slot of some words: its word, and two of its classes along is-a."""
    return [
        f"{index} {each.relation} {filler}"
        for index, node in enumerate(nodes)
        for each in node.dependents
        if each not in nodes
        for filler in (each.kind + each.form, each.word, *classes(each.word))
    ]
