"""How the user's cases of a word bear on its concepts.

A case teaches as much as it surprises. That the user wrote 時刻 for "the current time" says nothing
about "it takes time", since Shalt would have written 時刻 there too. So each case is kept with the
chances that Shalt gave the word's concepts in that very sentence.
"""

from collections.abc import Mapping
from typing import NamedTuple

SHIPPED = 1.0
"""All that Shalt knew of a word counts as this many of the user's cases."""
EVEN = 0.05
"""Between chances far below this, a context makes no difference."""
PARTS = 100
"""Chances are stored in so many whole parts, which add up and come off again exactly."""


class Taught(NamedTuple):
    """The user's cases of one concept."""

    cases: float
    share: float
    """Of all the word's."""
    expected: float
    """The share that Shalt expected, in those sentences."""

    @property
    def correction(self) -> float:
        """Near one if the user always writes what Shalt would not; else near nothing."""
        return max(0.0, self.share - self.expected) ** 3


def blended(chances: Mapping[str, float], taught: Mapping[str, Taught]) -> Mapping[str, float]:
    """The chances out of context, with the user's cases."""
    if not taught:
        return chances
    total = SHIPPED + sum(each.cases for each in taught.values())
    return {
        words: (SHIPPED * chance + (taught[words].cases if words in taught else 0)) / total
        for words, chance in chances.items()
    }


def odds_in_context(chance: float, taught: Taught | None) -> float:
    """Cases count as far as this context, which gives that chance, is like their own."""
    alike = taught.cases * (chance + EVEN) / (taught.expected + EVEN) if taught else 0
    return SHIPPED * chance + alike
