"""Three-way merges of sequences."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

_PIECE = re.compile(r"(?=\n)|(?<=>)(?=<)")
_MOST_COMPARISONS = 400_000_000


class Hunk(NamedTuple):
    """One stretch in each version."""

    base: list[str]
    ours: list[str]
    theirs: list[str]

    @property
    def merged(self) -> list[str] | None:
        """None if both sides changed it."""
        if self.theirs in (self.base, self.ours):
            return self.ours
        return self.theirs if self.ours == self.base else None


def hunks(base: list[str], ours: list[str], theirs: list[str]) -> Iterator[Hunk]:
    """Cut at each item that all three have."""
    in_ours, in_theirs = _places(base, ours), _places(base, theirs)
    shared = [(at, in_ours[at], in_theirs[at]) for at in in_ours if at in in_theirs]
    a = b = c = 0
    for x, y, z in [*shared, (len(base), len(ours), len(theirs))]:
        if (a, b, c) != (x, y, z):
            yield Hunk(base[a:x], ours[b:y], theirs[c:z])
        yield Hunk(*[base[x : x + 1]] * 3)
        a, b, c = x + 1, y + 1, z + 1


def merged(base: str, ours: str, theirs: str, *, theirs_win: bool = False) -> tuple[str, str]:
    """Text that is not translated, line by line and tag by tag; and what of theirs gave way."""
    if theirs in (base, ours) or ours == base:
        return (theirs if ours == base else ours), ""
    result, lost = list[str](), list[str]()
    for hunk in hunks(*([each for each in _pieces(text) if each] for text in (base, ours, theirs))):
        if (settled := hunk.merged) is not None:
            result += settled
        elif theirs_win and hunk.base and hunk.theirs:
            result += hunk.theirs
        else:
            added = _added(hunk.base, hunk.theirs)
            if added is None:
                result, lost = result + hunk.ours, lost + hunk.theirs
            else:
                result += added[0] + hunk.ours + added[1]
    return "".join(result).removeprefix("\n"), "".join(lost).strip()


def _pieces(text: str) -> list[str]:
    return _PIECE.split("\n" + text) if text else []


def _added(base: list[str], theirs: list[str]) -> tuple[list[str], list[str]] | None:
    """What they put before and after it, if they left it as it was."""
    for at in range(len(theirs) - len(base) + 1):
        if theirs[at : at + len(base)] == base:
            return theirs[:at], theirs[at + len(base) :]
    return None


def _places(base: Sequence[str], other: Sequence[str]) -> dict[int, int]:
    if len(base) * len(other) > _MOST_COMPARISONS:
        return {}
    blocks = Indel.opcodes(base, other).as_matching_blocks()
    return {same.a + at: same.b + at for same in blocks for at in range(same.size)}
