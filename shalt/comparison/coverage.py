"""Finds a clause or a content phrase that has no counterpart."""

from collections.abc import Iterator
from math import log
from operator import attrgetter

from shalt.comparison.affinity import Side
from shalt.comparison.matching import Pairing
from shalt.structures.dependency import is_predicate
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance

ENOUGH = {"omission": 3.4, "addition": 5.0}
"""The weight of the words that a finding needs. Translators add more freely than they drop."""
FREE = 0.1
"""How often a word that is said is said in a way that no case or entry knows."""
SAID = 1.5
"""What each word that is said counts against a stretch."""
REWORDED = 0.6
"""The share of the other side's unpaired words that may be this stretch in other words."""


def findings(pairing: Pairing) -> Iterator[Finding]:
    weights = [_unsaid(pairing, side) for side in pairing.sides]
    for index, kind in enumerate(ENOUGH):
        weight, stretch = _heaviest(weights[index])
        reworded = sum(max(0, each) for each in weights[1 - index].values())
        if weight - REWORDED * reworded >= ENOUGH[kind]:
            what = "clause" if any(map(is_predicate, stretch)) else "phrase"
            words = pairing.sides[index].quote(stretch)
            if index:
                yield Finding(kind, f"a {what} is not in the source", "", words)
            else:
                yield Finding(kind, f"a {what} is not translated", words)


def _unsaid(pairing: Pairing, side: Side) -> dict[Instance, float]:
    """In the order of the text: how surprising it is that each word has no counterpart."""
    vocabulary, weights = pairing.affinities.vocabularies[side.graph.language], {}
    for each in sorted(side.graph.instances(), key=attrgetter("at")):
        if each.quotation or each.category == "NUM":
            continue
        if pairing.is_said(each):
            weights[each] = -SAID
        else:
            weights[each] = -log(
                min(1, FREE + (0 if each.protected else vocabulary.unsaid(each.word)))
            )
    return weights


def _heaviest(weights: dict[Instance, float]) -> tuple[float, list[Instance]]:
    """The run of words with the greatest sum."""
    best, run, total = (0.0, list[Instance]()), list[Instance](), 0.0
    for each, weight in weights.items():
        run, total = ([*run, each], total + weight) if total > 0 else ([each], weight)
        if total > best[0]:
            best = total, run
    return best
