"""How the user's cases of a word bear on its concepts.

A case teaches as much as it surprises. That the user wrote 時刻 for "the current time" says nothing
about "it takes time", since Shalt would have written 時刻 there too. So each case is kept with the
chances that Shalt gave the word's concepts in that very sentence.
"""

from typing import NamedTuple

SHIPPED = 1.0
"""Out of context, all that Shalt knew of a word counts as this many of the user's cases."""
DOUBT = 0.5
"""The cases that are added to those seen and to those expected, before the two are compared."""
UNEXPECTED = 0.05
"""No factor could raise a chance far below this enough."""
PARTS = 100
"""Chances are stored in so many whole parts, which add up and come off again exactly."""


class Taught(NamedTuple):
    """What the user's cases of a word say of one of its concepts."""

    cases: float
    total: float
    """All of the word's."""
    expected: float
    """The share of those that Shalt expected this concept to have."""

    @property
    def surprise(self) -> float:
        return max(0.0, self.cases / self.total - self.expected)

    @property
    def correction(self) -> float:
        """Near one if the user always writes what Shalt would not; else near nothing."""
        return self.surprise**3

    def chance(self, untaught: float) -> float:
        """Out of context."""
        return (SHIPPED * untaught + self.cases) / (SHIPPED + self.total)

    def odds(self, untaught: float) -> float:
        """In a context that would give it this chance."""
        factor = (self.cases + DOUBT) / (self.total * self.expected + DOUBT)
        added = self.surprise * self.total / (SHIPPED + self.total)
        return untaught * factor + added * UNEXPECTED / (self.expected + UNEXPECTED)
