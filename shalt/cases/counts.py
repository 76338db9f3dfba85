"""Cases as counts: for each context, how often each option was taken."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from shalt.cases.clues import Clues
from shalt.runtime.tables import Table

Counts = dict[str, dict[str, float]]

REST = ""
"""The option that holds the counts of those pruned from a row."""

MAX_ROWS = 6_000

# How far one of the user's cases goes against a shipped row, by the row's table: it counts as
# this share of the row's total, and at least as USER_CASE shipped cases.
USER_CASE = 10.0
_USER_SHARE = {"l": 0.015, "f": 0.04}
USER_CLUE = 0.2
"""The power to which a clue of the user's is raised. It is below one because clues overlap."""


@dataclass(slots=True)
class Row:
    counts: Mapping[str, float]
    total: float
    variety: int
    """The number of options seen: the more there were, the likelier an unseen one."""


class Source(Protocol):
    def get(self, key: str, /) -> dict[str, float] | None: ...


def user_weight(key: str, total: float) -> float:
    """How many shipped cases one of the user's counts as, in a row of this total."""
    return max(USER_CASE, _USER_SHARE.get(key[0], 0) * total)


def add_counts(counts: Counts, more: Mapping[str, Mapping[str, float]], sign: int = 1) -> None:
    for key, options in more.items():
        row = counts.setdefault(key, {})
        for option, count in options.items():
            if total := row.get(option, 0) + sign * count:
                row[option] = total
            else:
                row.pop(option, None)
        if not row:
            del counts[key]


class Cases:
    """The shipped cases for one source language, with the user's over them."""

    def __init__(
        self, shipped: Table | Counts, user: Source | None = None, clues: Clues | None = None
    ) -> None:
        self.shipped, self.clues = shipped, clues
        self.user: Source = user if user is not None else {}
        self._is_taught = bool(user)
        self._rows: dict[str, Row | None] = {}

    def row(self, key: str) -> Row | None:
        if (row := self._rows.get(key, False)) is not False:
            return row  # type: ignore[return-value]
        if len(self._rows) > MAX_ROWS:
            self._rows.clear()
        counts = self.shipped.get(key)
        if own := self.user.get(key):
            counts = dict(counts or {})
            weight = user_weight(key, sum(counts.values()))
            for option, count in own.items():
                counts[option] = counts.get(option, 0) + weight * count
        row = self._rows[key] = Row(counts, sum(counts.values()), len(counts)) if counts else None
        return row

    def total(self, key: str) -> float:
        """That of the row, which is not kept."""
        total = sum(counts.values()) if (counts := self.shipped.get(key)) else 0
        if own := self.user.get(key):
            total += user_weight(key, total) * sum(own.values())
        return total

    def refine(
        self, prior: Mapping[str, float], keys: Iterable[str], doubt: float = 2.0
    ) -> Mapping[str, float]:
        """Witten-Bell back-off from the prior through ever narrower contexts."""
        for key in keys:
            if row := self.row(key):
                weight = doubt * row.variety
                scale = 1 / (row.total + weight)
                refined = {option: weight * p * scale for option, p in prior.items()}
                for option, count in row.counts.items():
                    refined[option] = refined.get(option, 0) + count * scale
                refined.pop(REST, None)
                prior = refined
        return prior

    def sharpen(self, prior: Mapping[str, float], clues: Sequence[str]) -> dict[str, float]:
        """Odds for the prior's options, after the clues."""
        odds = dict(prior)
        if self.clues:
            self.clues.scale(odds, clues)
        if self._is_taught:
            self.teach(odds, prior, clues)
        return odds

    def teach(
        self, odds: dict[str, float], prior: Mapping[str, float], clues: Sequence[str]
    ) -> None:
        """Scales the odds by the user's clues.

        A shipped clue holds fitted factors. The user's cases change too often to be fitted, so
        there a clue holds counts, and says more the more it departs from the prior.
        """
        for key in clues:
            if counts := self.user.get(key):
                scale = USER_CASE * sum(prior.values()) / (2 * len(counts))
                for option in counts.keys() & odds.keys():
                    odds[option] *= (1 + scale * counts[option] / prior[option]) ** USER_CLUE
