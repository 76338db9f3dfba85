"""Composes the concept graph of a passage: an instance for each word, a slot for each arc."""

from collections.abc import Callable, Iterable, Mapping

from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import Node
from shalt.structures.graph import Graph, Instance, Statement
from shalt.structures.passage import Passage, Unit

NearTies = Callable[[Node], Iterable[tuple[Node, Node, float]]]


class Composer:
    def __init__(self, view: ConceptView, near_ties: NearTies) -> None:
        self._view, self._near_ties = view, near_ties

    def graph(self, passage: Passage, recalled: Mapping[Unit, str]) -> Graph:
        """`recalled` has the units that the user's memory translates."""
        statements = [
            Statement(
                [self.tree(root, recalled) for root in unit.roots],
                unit.stop,
                unit.gap,
                tuple(self.graph(aside, recalled) for aside in unit.parentheses),
                unit.at,
                unit.to,
                recalled.get(unit, ""),
            )
            for unit in passage.units
        ]
        marks = passage.lead, passage.opening, passage.closing
        return Graph(statements, self._view.language, *marks, passage.at, passage.to)

    def tree(self, root: Node, recalled: Mapping[Unit, str]) -> Instance:
        view, instances = self._view, dict[Node, Instance]()
        for node in root.walk():
            head = instances[node.head] if node.head else None
            wording = node.word, node.link, node.form, node.text, node.at, node.to, node.protected
            instance = instances[node] = Instance(*wording, head, term=node.term)
            instance.slots = view.slots(node)
            view.classify(instance)
            if head is not None:
                head.dependents.append(instance)
            if node.quotation:
                instance.quotation = self.graph(node.quotation, recalled)
            if node.parentheses:
                instance.parentheses = tuple(
                    self.graph(each, recalled) for each in node.parentheses
                )
        for node, rival, loss in self._near_ties(root):
            instances[node].rivals += ((instances[rival], round(loss, 2)),)
        return instances[root]
