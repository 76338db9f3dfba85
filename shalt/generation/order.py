"""The orders in which the cases would put the slots of a head. The grammar may overrule them."""

import functools
import re
import tomllib
from itertools import combinations, pairwise
from math import log
from typing import NamedTuple

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.runtime.resources import shipped
from shalt.structures.graph import Instance
from shalt.structures.packed import Filling, Head, Slot

NEAR_TIE = 0.7
"""Two neighbours are also tried the other way round, unless their order is this likely."""
_PRIOR = {contexts.KEPT: 0.6, contexts.SWAPPED: 0.4}
_RULES = tomllib.loads(shipped("kb/core/order.toml").read_text("utf-8"))["rules"]


class _Described(NamedTuple):
    """A filled slot, as kb/core/order.toml sees it."""

    link: str
    filler: str
    source: str
    side: str
    size: str
    holds: str


class Order:
    def __init__(self, language: str, cases: Cases) -> None:
        self._language, self._cases = language, cases
        self._prior = functools.lru_cache(1 << 12)(functools.partial(cases.refine, _PRIOR))
        # Small, as it holds on to graphs. The heads of one cover ask the same things.
        self._by_cases = functools.lru_cache(1 << 7)(self._chance_by_cases)

    def of(self, head: Head, fillings: tuple[Filling, ...]) -> list[tuple[list[int], float]]:
        """The slots that are said, in the likeliest order and any near tie, each with its loss."""
        said = [index for index, filling in enumerate(fillings) if filling.filler.heads]
        if len(said) < 2:
            return [(said, 0.0)]
        slots, ranks, chances = head.slots, dict.fromkeys(said, 0.0), {}
        described = {index: _described(slots[index], fillings[index]) for index in said}
        for first, second in combinations(said, 2):
            chance = self._precedes(
                slots[first], slots[second], described[first], described[second]
            )
            chances[first, second], chances[second, first] = chance, 1 - chance
            ranks[second] += chance
            ranks[first] += 1 - chance
        best = sorted(said, key=ranks.__getitem__)
        chance, at = min([(chances[pair], at) for at, pair in enumerate(pairwise(best))])
        if not 0 < chance < NEAR_TIE:
            return [(best, 0.0)]
        other = [*best[:at], best[at + 1], best[at], *best[at + 2 :]]
        return [(best, 0.0), (other, log(chance / (1 - chance)))]

    def _precedes(self, first: Slot, second: Slot, one: _Described, other: _Described) -> float:
        if first.placeholder >= 0 and second.placeholder >= 0:
            return float(first.placeholder <= second.placeholder)
        if one.side == other.side == "x":
            return 1.0
        if order := _prescribed(self._language, one, other):
            return float(order == contexts.KEPT)
        sides = one.side + other.side
        if "x" in sides:
            return self._by_cases(one.link, other.link, sides)
        return self._by_cases(one.link, other.link, sides, first.source, second.source)

    def _chance_by_cases(self, first: str, second: str, sides: str, *sisters: Instance) -> float:
        odds = self._prior(contexts.order_chain(first, second, sides))
        if sisters:
            odds = self._cases.sharpen(odds, contexts.order_clues(first, second, *sisters))
        return odds[contexts.KEPT] / sum(odds.values())


def _described(slot: Slot, filling: Filling) -> _Described:
    node = slot.source
    source, size = (f"{node.link} {node.kind}", contexts.size(node)) if node else ("", "s")
    traits, holds = filling.filler.traits, "clause" if filling.filler.holds_clause else "none"
    return _Described(filling.link.value, traits, source, slot.side, size, holds)


def _prescribed(language: str, first: _Described, second: _Described) -> str:
    fitting = _fitting(language, "second", second)
    for number in _fitting(language, "first", first) if fitting else ():
        if number in fitting and (first.link == second.link or "same-link" not in _RULES[number]):
            return str(_RULES[number]["order"])
    return ""


@functools.lru_cache(1 << 13)
def _fitting(language: str, place: str, slot: _Described) -> tuple[int, ...]:
    """The rules that allow a slot in that place."""
    return tuple(
        number
        for number, rule in enumerate(_RULES)
        if rule.get("language", language) == language
        if all(re.search(wanted, getattr(slot, key)) for key, wanted in rule[place].items())
    )
