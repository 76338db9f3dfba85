"""Settles packed attachments as Shalt2 does: constraints prune, and the case base prefers."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

from constraint import FunctionConstraint, Problem, Solver

from shalt.analysis.attachments import crosses, possible_heads
from shalt.cases.distance import Distance
from shalt.knowledge.base import Knowledge
from shalt.structures.dependency import CORE_ROLES, Attachment, Node

DOUBT = 0.3
"""How much nearer than the parser's arc another must be to replace it."""
DOUBT_OF_ARGUMENTS = 1.5
"""More for a plain subject or object, since moving one changes who does what."""
MISFIT = 0.3
"""The distance that a broken selectional restriction adds."""
NEAR_TIE = 0.5
"""A head that is less far behind stays packed, for the target language to settle."""
CERTAIN = 10.0
MAX_STEPS = 2000

Distances = dict[Node, dict[Node, float]]


class Disambiguator:
    def __init__(self, language: str, knowledge: Knowledge, distance: Distance) -> None:
        self._language, self._knowledge, self.distance = language, knowledge, distance
        self.constraints = True

    def settle(self, root: Node, reviewed: Mapping[int, str] | None = None) -> None:
        """`reviewed` has, by offset, the head that the user gave a word of this very sentence."""
        packed = possible_heads(root)
        if packed and not reviewed and self.distance.has_case(root):
            # The case base has this very DS, so no other can be nearer.
            reviewed = {node.at: str(node.head.at) for node in packed if node.head}
        self.choose(root, packed, reviewed or {})

    def choose(
        self, root: Node, packed: Mapping[Node, list[Node]], reviewed: Mapping[int, str]
    ) -> None:
        distances = {node: self._distances(node, heads) for node, heads in packed.items()}
        for node, options in distances.items():
            for head in options:
                if reviewed.get(node.at) == str(head.at):
                    options[head] = min(options.values()) - CERTAIN
        chosen = {
            node: min(options, key=options.__getitem__) for node, options in distances.items()
        }
        if self.constraints and any(head is not node.head for node, head in chosen.items()):
            chosen = _solve(root, distances)
        for node, head in chosen.items():
            ranked = sorted(
                distances[node].items(), key=lambda item: (item[0] is not head, item[1])
            )
            node.attachments = tuple(
                Attachment(head, far, head is node.head) for head, far in ranked
            )
        for node, head in chosen.items():
            if head is not node.head:
                head.attach(node)

    def near_ties(self, root: Node) -> Iterator[tuple[Node, Node, float]]:
        """Each node, a head that it could move to as things stand, and how much further that is."""
        for node in root.walk():
            for head, distance, _ in node.attachments[1:2]:
                loss = max(0, distance - node.attachments[0].distance)
                if loss < NEAR_TIE and head not in node.walk() and head in root.walk():
                    arcs = [(n, n.head) for n in root.walk() if n.head and n is not node]
                    if not self.constraints or all(_compatible(node, head, *arc) for arc in arcs):
                        yield node, head, loss

    def _distances(self, node: Node, heads: list[Node]) -> dict[Node, float]:
        found = self.distance.distances(node, heads)
        doubt = DOUBT_OF_ARGUMENTS if node.link in CORE_ROLES else DOUBT
        distances = {
            head: distance - doubt * (head is node.head)
            for head, distance in zip(heads, found, strict=True)
        }
        if self.constraints:
            # Selectional restrictions are loose: if every head breaks one, none is worse off.
            for head in heads:
                fit = self._knowledge.selects(self._language, head.word, node.relation, node.word)
                if fit is False:
                    distances[head] += MISFIT
        return distances


def _solve(root: Node, distances: Distances) -> dict[Node, Node]:
    """The nearest arcs that do not cross and fill no slot twice; failing that, the parser's."""
    parsed = {node: node.head for node in distances if node.head is not None}
    settled = [(node, node.head) for node in root.walk() if node.head and node not in distances]
    nodes = list(distances)
    problem = Problem(_NearestFirst([distances[node] for node in nodes]))
    domains = [
        [
            head
            for head in sorted(distances[node], key=distances[node].__getitem__)
            if head is node.head or all(_compatible(node, head, *arc) for arc in settled)
        ]
        for node in nodes
    ]
    if not all(domains):
        return parsed
    for number, heads in enumerate(domains):
        problem.addVariable(number, heads)
    for first, second in combinations(range(len(nodes)), 2):
        one, other = nodes[first], nodes[second]
        barred = {
            (head, other_head)
            for head in domains[first]
            for other_head in domains[second]
            if (head, other_head) != (one.head, other.head)
            and not _compatible(one, head, other, other_head)
        }
        if barred:
            allows = FunctionConstraint(lambda *heads, barred=barred: heads not in barred)
            problem.addConstraint(allows, (first, second))
    solution = problem.getSolution()
    return {nodes[number]: head for number, head in solution.items()} if solution else parsed


def _compatible(node: Node, head: Node, other: Node, other_head: Node) -> bool:
    if head is other_head and node.role in CORE_ROLES and node.role == other.role:
        return False
    return not (head is other and other_head is node) and not crosses(node, head, other, other_head)


class _NearestFirst(Solver):  # type: ignore[misc]
    """Takes the clearest arc first, propagates the deletions, and backtracks at a dead end."""

    def __init__(self, distances: list[dict[Node, float]]) -> None:
        self._distances, self._steps = distances, 0

    def getSolution(self, domains: Any, constraints: Any, vconstraints: Any) -> Any:
        return self._extend({}, domains, vconstraints)

    def _extend(self, chosen: dict[int, Node], domains: Any, constraints: Any) -> Any:
        undecided = [number for number in domains if number not in chosen]
        if not undecided:
            return chosen
        number = max(undecided, key=lambda each: self._lead(each, domains[each]))
        for head in sorted(domains[number], key=self._distances[number].__getitem__):
            self._steps += 1
            if self._steps > MAX_STEPS:
                return None
            for each in undecided:
                domains[each].pushState()
            trial = {**chosen, number: head}
            consistent = all(
                check(pair, domains, trial, True) for check, pair in constraints[number]
            )
            if consistent and (solution := self._extend(trial, domains, constraints)):
                return solution
            for each in undecided:
                domains[each].popState()
        return None

    def _lead(self, number: int, heads: list[Node]) -> float:
        nearest, *others = sorted(self._distances[number][head] for head in heads)
        return others[0] - nearest if others else float("inf")
