"""The weights of the one score."""

from collections.abc import Mapping

Weights = Mapping[str, float]


def weigh(evidence: Mapping[str, float], weights: Weights) -> float:
    return sum([weights[name] * value for name, value in evidence.items()])
