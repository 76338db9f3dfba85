"""Takes out the links of a user's pairs that are likelier leftovers than new translations.

In held-out projects, a pair of words that was linked once and is known from nowhere else held in
one of six other sentences, and seldom unless both words had the same category and place.
"""

from collections import Counter
from collections.abc import Sequence

from shalt.learning.alignment import Links, Prior
from shalt.learning.growth import Sides
from shalt.structures.dependency import Node

MAX_LOOSE = 1
"""A pair with more words that nothing accounts for is too free to teach a new translation."""
FAMILIAR = 5
"""A word with fewer cases has no translation to lose."""

_OFTEN_UNSAID = "PRON", "DET"
_Ends = Sequence[tuple[Node, Node]]


def trusted(pairs: Sequence[Sides], links: Sequence[Links], prior: Prior) -> list[Links]:
    ends = [
        [(first[row], second[column]) for row, column in own]
        for (first, second), own in zip(pairs, links, strict=True)
    ]
    seen = Counter((one.word, other.word) for own in ends for one, other in own)

    def is_known(one: Node, other: Node) -> bool:
        if one.protected or other.protected or seen[one.word, other.word] > 1:
            return True
        return other.word in prior(one.word) or sum(prior(one.word).values()) < FAMILIAR

    kept = []
    for (first, second), own, linked in zip(pairs, links, ends, strict=True):
        known = {node for each in linked if is_known(*each) for node in each}
        left = {n for n in (*first, *second) if n not in known and n.category not in _OFTEN_UNSAID}
        alike = {node for each in linked if _stand_alike(*each, linked) for node in each}
        if len(left - _joined(alike, linked)) <= MAX_LOOSE:
            known |= alike
        kept.append([
            link
            for link, each in zip(own, linked, strict=True)
            if not known.isdisjoint(each) or left <= _joined({*each}, linked)
        ])  # fmt: skip
    return kept


def _joined(nodes: set[Node], linked: _Ends) -> set[Node]:
    """Those of every link that has one of these."""
    return {node for each in linked if not nodes.isdisjoint(each) for node in each}


def _stand_alike(one: Node, other: Node, linked: _Ends) -> bool:
    """Whether they have one category, and their heads or two of their dependents are linked."""
    return one.category == other.category and (
        (one.head, other.head) in [(None, None), *linked]
        or any(ours.head is one and theirs.head is other for ours, theirs in linked)
    )
