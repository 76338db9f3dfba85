"""The order in which the cases would put the slots of a head. The grammar may overrule it."""

import functools

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.structures.packed import Filling, Head, Slot

_NAMES = ("LIT", "NUM")


class Order:
    def __init__(self, cases: Cases) -> None:
        self._cases = cases
        self._precedes = functools.lru_cache(1 << 12)(self._chance_of_order)

    def of(self, head: Head, fillings: tuple[Filling, ...]) -> list[int]:
        """The slots that are said, each placed by how many of the others should precede it."""
        said = [index for index, filling in enumerate(fillings) if filling.filler.heads]
        if len(said) < 2:
            return said
        ranks, slots = dict.fromkeys(said, 0.0), head.slots
        for position, first in enumerate(said):
            for second in said[position + 1 :]:
                if _keep_order(slots[first], slots[second], fillings[first], fillings[second]):
                    chance = 1.0
                elif _shares_object(slots[first], slots[second], fillings[first]):
                    chance = 0.0
                else:
                    sides = slots[first].side + slots[second].side
                    links = fillings[first].link.value, fillings[second].link.value
                    sizes = slots[first].size + slots[second].size
                    chance = self._precedes(*links, sides, sizes)
                ranks[second] += chance
                ranks[first] += 1 - chance
        return sorted(said, key=ranks.__getitem__)

    def _chance_of_order(self, first: str, second: str, sides: str, sizes: str) -> float:
        if sides == "xx":
            return 1.0
        prior = {contexts.KEPT: 0.6, contexts.SWAPPED: 0.4}
        odds = self._cases.sharpen(
            self._cases.refine(prior, contexts.order_chain(first, second, sides)),
            contexts.order_clues(first, second, sides, sizes),
        )
        return odds[contexts.KEPT] / sum(odds.values())


def _shares_object(first: Slot, second: Slot, one: Filling) -> bool:
    """Whether a bare verb is joined to the head, so that their object must not come between."""
    if first.source is None or second.source is None or "HEAVY" in one.filler.traits:
        return False
    is_verb = first.source.role == "COORD" and first.source.category == "V"
    return is_verb and second.source.link == "DOBJECT" and second.side == ">"


def _keep_order(first: Slot, second: Slot, one: Filling, other: Filling) -> bool:
    """Whether two slots would mean something else in the other order."""
    if first.placeholder >= 0 and second.placeholder >= 0:
        return True
    opens = "+before" in one.link.value or (first.source and "TOPIC" in first.source.link)
    if opens and other.link.value.startswith("COORD"):
        return True  # After the first conjunct it would belong to the last alone.
    if one.link.value.startswith("COORD"):
        # Before a whole clause, a phrase of the last conjunct would seem to belong to both.
        is_clause = one.filler.kind.endswith("*") or one.filler.kind == "V"
        is_whole = first.size != "s" or "HEAVY" in one.filler.traits
        return is_clause and is_whole and second.side == ">"
    names = one.filler.kind in _NAMES and other.filler.kind in _NAMES
    return names and one.link.value == other.link.value
