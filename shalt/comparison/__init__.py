"""Compares the concept graph of a text with that of its translation."""

from shalt.comparison import coverage, modality, polarity, quantities, roles
from shalt.comparison.affinity import Affinities, Side
from shalt.comparison.matching import match
from shalt.structures.findings import NOT_CHECKED, Finding

__all__ = ["Affinities", "Side", "compare"]


def compare(source: Side, target: Side, affinities: Affinities) -> list[Finding]:
    if (pairing := match(source, target, affinities)) is None:
        return [Finding(NOT_CHECKED, "the text is too long to compare")]
    parts = polarity, modality, quantities, roles, coverage
    return [finding for part in parts for finding in part.findings(pairing)]
