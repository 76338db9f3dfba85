"""Takes out the links of a user's pairs that are likelier leftovers than new translations.

In held-out projects, a pair of words that was linked once and is known from nowhere else held in
one of six other sentences, and seldom unless both words had the same category and place.
"""

from collections import Counter
from collections.abc import Collection, Sequence

from shalt.learning.alignment import Links, Prior
from shalt.learning.growth import Sides
from shalt.structures.dependency import Node

MAX_RIVALS = 3
"""The other words of a pair that nothing accounts for, and that a new word may belong with."""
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
        kept.append([
            link
            for link, (one, other) in zip(own, linked, strict=True)
            if one in known or other in known or _is_borne_out(one, other, linked, left)
        ])  # fmt: skip
    return kept


def _is_borne_out(one: Node, other: Node, linked: _Ends, left: Collection[Node]) -> bool:
    """Whether no other word could be meant; or few could, and the two stand alike."""
    group = [each for each in linked if each[0] is one or each[1] is other]
    rivals = sum(all(node not in each for each in group) for node in left)
    if not 0 < rivals <= MAX_RIVALS:
        return not rivals
    heads = {(ours.head, theirs.head) for ours, theirs in linked}
    return any(ours.category == theirs.category for ours, theirs in group) and any(
        (ours, theirs) in heads or (ours.head, theirs.head) in [(None, None), *linked]
        for ours, theirs in group
    )
