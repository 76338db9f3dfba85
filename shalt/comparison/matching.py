"""Matches two concept graphs as a constraint problem."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

from constraint import FunctionConstraint, Problem, Solver

from shalt.comparison.affinity import NEAR, Affinities, Side, overlap
from shalt.structures.graph import Instance

MAX_PAIRS = 90_000
MAX_STEPS = 200_000
NEIGHBOUR = 0.5
"""What a pair gains by each two of its neighbours that may pair as well."""

Options = dict[Instance, dict[Instance, float]]


@dataclass(slots=True)
class Pairing:
    source: Side
    target: Side
    affinities: Affinities
    options: Options
    """For an instance of either graph, each of the other that it may pair with, and how well."""
    partners: dict[Instance, Instance]
    """For an instance of either graph, the one that it does pair with."""

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.source, self.target

    def is_said(self, instance: Instance) -> bool:
        """Whether the other side has a word for it, or for a compound that it is part of."""
        return instance in self.partners or any(
            affinity > NEAR
            and (other.protected or self.partners.get(other) in (None, *neighbours(instance)))
            for other, affinity in self.options[instance].items()
        )


def neighbours(instance: Instance) -> list[Instance]:
    return [*instance.dependents, *filter(None, [instance.head])]


def match(source: Side, target: Side, affinities: Affinities) -> Pairing | None:
    """None if the budget runs out."""
    ours, theirs = source.graph.instances(), target.graph.instances()
    if len(ours) * len(theirs) > MAX_PAIRS:
        return None
    options = _options(source, target, affinities)
    paired = [each for each in ours if options[each]]
    worth = {each: {o: _worth(each, o, options) for o in options[each]} for each in paired}
    solver = _BestFirst([worth[each] for each in paired])
    problem = Problem(solver)
    for number, each in enumerate(paired):
        problem.addVariable(number, [*options[each], None])
    for (first, one), (second, other) in combinations(enumerate(paired), 2):
        if not options[one].keys().isdisjoint(options[other]):
            problem.addConstraint(FunctionConstraint(_differ), (first, second))
        if one.head is other or other.head is one:
            problem.addConstraint(
                FunctionConstraint(_Slot(options[one], options[other])), (first, second)
            )
    if (solution := problem.getSolution() if paired else {}) is None:
        return None
    partners = {paired[number]: other for number, other in solution.items() if other is not None}
    partners |= {other: one for one, other in partners.items()}
    return Pairing(source, target, affinities, options, partners)


def _options(source: Side, target: Side, affinities: Affinities) -> Options:
    first, second = source.graph, target.graph
    sayings = affinities.sayings(first, second.language) | affinities.sayings(
        second, first.language
    )
    keys = {e: affinities.own_key(e, g.language) for g in (first, second) for e in g.instances()}
    parents = {each: affinities.parents(each) for each in sayings}
    options: Options = {each: {} for each in sayings}
    for one in first.instances():
        for other in second.instances():
            if one.quotation or other.quotation:
                affinity = float(bool(one.quotation and other.quotation))
            elif "NUM" in (one.category, other.category) and one.protected and other.protected:
                affinity = float(keys[one] == keys[other])
            else:
                affinity = max(
                    overlap(sayings[one], keys[other]), overlap(sayings[other], keys[one])
                )
                if not affinity and not parents[one].isdisjoint(parents[other]):
                    affinity = NEAR
            if affinity:
                options[one][other] = options[other][one] = affinity
    return options


def _worth(one: Instance, other: Instance, options: Options) -> float:
    near = neighbours(other)
    support = sum(any(options[each].get(n, 0) > NEAR for n in near) for each in neighbours(one))
    return options[one][other] * (1 + NEIGHBOUR * support)


def _differ(one: Instance | None, other: Instance | None) -> bool:
    return one is None or one is not other


class _Slot:
    """A head and its filler pair with two that are joined too, unless no two such can be had."""

    def __init__(self, ours: dict[Instance, float], theirs: dict[Instance, float]) -> None:
        best = [{e for e in side if side[e] == max(side.values())} for side in (ours, theirs)]
        self._joined = {(a, b) for a in best[0] for b in neighbours(a) if b in best[1]}
        self._best = best

    def __call__(self, one: Instance | None, other: Instance | None) -> bool:
        is_bound = self._joined and one in self._best[0] and other in self._best[1]
        return not is_bound or (one, other) in self._joined


class _BestFirst(Solver):  # type: ignore[misc]
    """Takes the best pair that is left, and deletes what it rules out. Any may stay unpaired."""

    def __init__(self, worth: list[dict[Instance, float]]) -> None:
        self._worth = worth

    def getSolution(self, domains: Any, constraints: Any, vconstraints: Any) -> Any:
        pairs = [(n, other) for n, options in enumerate(self._worth) for other in options]
        pairs.sort(key=lambda pair: -self._worth[pair[0]][pair[1]])
        chosen: dict[int, Instance] = {}
        steps = 0
        for number, other in pairs:
            if number not in chosen and other in domains[number]:
                chosen[number] = other
                if (steps := steps + len(vconstraints[number])) > MAX_STEPS:
                    return None
                for check, variables in vconstraints[number]:
                    check(variables, domains, chosen, True)
        return {number: chosen.get(number) for number in domains}
