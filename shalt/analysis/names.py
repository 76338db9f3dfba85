"""Finds the names of products and people among the capitalised words of a DS.

Such a name is copied whole, though each of its words may have a translation.
"""

from collections.abc import Callable, Iterator

from shalt.analysis.tables import label_words
from shalt.structures.concepts import COPY
from shalt.structures.dependency import LITERAL, Node

_INSIDE = ("COMPOUND", "APPOSITION", "MODIFIER")


def names(nodes: list[Node], is_familiar: Callable[[Node], bool]) -> Iterator[tuple[Node, ...]]:
    """Each name's nodes, its head first. The nodes have their senses, and heads come first."""
    if not any(map(_is_titled, nodes)):
        return
    taken: set[Node] = set()
    for node in nodes:
        if node not in taken and _is_capitalised(node):
            taken.update(run := _run(node))
            common = [each for each in run if _is_titled(each)]
            if not common or any(each.text in label_words()["descriptive"] for each in common):
                continue
            if any(map(_is_proper, run)) or not all(map(is_familiar, common)):
                yield run


def _run(head: Node) -> tuple[Node, ...]:
    """It and the capitalised words below it that stand next to it."""
    run, at, to = [head], head.at, head.to
    while beside := [
        each
        for node in run
        for each in node.dependents
        if (each.to + 1 == at or each.at == to + 1)
        and each.link in _INSIDE
        and _is_capitalised(each)
    ]:
        run.append(beside[0])
        at, to = min(at, beside[0].at), max(to, beside[0].to)
    return tuple(run)


def _is_capitalised(node: Node) -> bool:
    if node.protected:
        return node.word == LITERAL and node.text.isalnum() and not node.text.islower()
    is_name = node.category == "N" and (node.lexeme[:1].isupper() or _is_product(node))
    return is_name or _is_titled(node)


def _is_titled(node: Node) -> bool:
    """Whether it is a common word that has a capital in running text."""
    return "WORDING=title" in node.form


def _is_proper(node: Node) -> bool:
    """Whether it would be copied anyway. An acronym does not count: PDF Export is no product."""
    is_copied = node.senses[0].expression.words == COPY
    is_acronym = node.text.rstrip("s").isupper()
    return not is_acronym and (_is_product(node) or (is_copied and not _is_titled(node)))


def _is_product(node: Node) -> bool:
    """Whether a rule gives it the same capital in the target."""
    best = node.senses[0]
    return node.text[:1].isupper() and best.origin == "written" and best.spelled == node.text
