"""Finds two fillers of one head that have changed places."""

from collections.abc import Iterator

from shalt.comparison import tables
from shalt.comparison.affinity import PART
from shalt.comparison.matching import Pairing
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance


def findings(pairing: Pairing) -> Iterator[Finding]:
    for head in pairing.source.graph.instances():
        other = pairing.partners.get(head)
        if other is None or pairing.options[head][other] <= PART or head.kind != other.kind:
            continue
        for slots in tables.table()["opposed-slots"]:
            ours, theirs = _fillers(head, slots), _fillers(other, slots)
            partners = [pairing.partners.get(each) for each in ours]
            is_crossed = ours and theirs and partners == theirs[::-1]
            if is_crossed and theirs[0] not in pairing.options[ours[0]]:
                cause = f"{ours[0].text} and {ours[1].text} have swapped roles"
                yield Finding(
                    "roles", cause, pairing.source.quote(ours), pairing.target.quote(theirs)
                )


def _fillers(head: Instance, slots: list[str]) -> list[Instance]:
    """One for each slot, or none."""
    found = [each for slot in slots for each in head.dependents if each.slots[0] == slot]
    return found if [each.slots[0] for each in found] == slots else []
