"""Completes links that cover only part of a translation, as システム does for "filesystem"."""

from collections import Counter
from collections.abc import Iterator, Sequence

from shalt.learning.alignment import Links
from shalt.structures.dependency import Node

USUAL = 0.6
"""An unlinked word joins a link if it stands beside this share of the links of those words."""

Sides = tuple[Sequence[Node], Sequence[Node]]
# The two linked words, the side of the unlinked one, its word, and the arc to it.
_Company = tuple[str, str, int, str, str]


def grow(pairs: Sequence[Sides], links: Sequence[Links]) -> None:
    linked: Counter[tuple[str, str]] = Counter()
    company: Counter[_Company] = Counter()
    found = []
    for sides, own in zip(pairs, links, strict=True):
        linked.update((sides[0][row].word, sides[1][column].word) for row, column in own)
        for each, link, is_compound in _neighbours(sides, own):
            company[each] += 1
            found.append((each, link, is_compound, own))
    for each, link, is_compound, own in found:
        side, count = each[2], company[each]
        usual = count >= USUAL * linked[each[:2]] and (count > 1 or is_compound)
        if usual and all(other[side] != link[side] for other in own):
            own.append(link)


def _neighbours(sides: Sides, links: Links) -> Iterator[tuple[_Company, tuple[int, int], bool]]:
    """Each unlinked word next to a link, the link that it would get, and if it may be a term."""
    taken = {sides[side][link[side]] for link in links for side in (0, 1)}
    for row, column in links:
        ends = sides[0][row], sides[1][column]
        if ends[0].protected or ends[1].protected:
            continue
        free = [[n for n in (end.head, *end.dependents) if n and n not in taken] for end in ends]
        for side, end in enumerate(ends):
            for node in free[side]:
                arc = f"^{end.relation}" if node is end.head else node.relation
                if node.protected or node.category not in ("N", "V", "ADJ"):
                    continue
                at = sides[side].index(node)
                # With a free word on the other side too, those two may translate each other.
                is_compound = arc == "COMPOUND" and not free[1 - side]
                company = ends[0].word, ends[1].word, side, node.word, arc
                yield company, (row, at) if side else (at, column), is_compound
