"""Whether a unit that opens with "Filter" or "Changes" opens with a verb: a linear model."""

import re
from functools import cache

from shalt.languages.en.tables import rows

# The letters of a unit that needs the model: a later auxiliary would settle the matter.
UNSETTLED = re.compile("[vbsz](?![^SW]*[AMY])")
_SHORT = 4


def clues(words: list[str], letters: str, stop: bool) -> list[str]:
    """What the model sees of a unit of two words or more, given their letters for priming."""
    first, short = letters[0], len(words) <= _SHORT
    found = [
        f"shape {first}{letters[1]} {stop}",
        f"length {first}{min(len(words), 7)} {stop}",
        f"letters {letters[1:4]}",
        f"first {words[0]}",
        f"first {words[0]} {letters[1]}",
        f"first {words[0]} {short}",
        f"second {words[1]}",
        f"pair {words[0]} {words[1]}",
    ]
    return [*found, f"last {words[-1]}"] if short else found


@cache
def _weights() -> dict[str, float]:
    return {clue: float(weight) for clue, weight in rows("opener-weights.tsv.gz")}


def verb_odds(words: list[str], letters: str, stop: bool) -> float:
    """The log odds that the first word is a verb."""
    return sum(_weights().get(clue, 0) for clue in clues(words, letters, stop))
