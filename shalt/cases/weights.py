"""The weights of the one score."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from shalt.runtime.resources import shipped

Weights = Mapping[str, float]


def read_weights(source: str, folder: Path | None = None) -> dict[str, float]:
    """Those for translating from a language."""
    with ((folder or shipped("casebase")) / "weights.toml").open("rb") as file:
        return dict(tomllib.load(file)[source])


def write_weights(source: str, weights: Weights, folder: Path | None = None) -> None:
    path = (folder or shipped("casebase")) / "weights.toml"
    text = path.read_text(encoding="utf-8")
    lines = [line for line in text.splitlines() if line.startswith("#")]
    for language, table in {**tomllib.loads(text), source: weights}.items():
        lines += ["", f"[{language}]", *(f"{name} = {value:.3f}" for name, value in table.items())]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def weigh(evidence: Mapping[str, float], weights: Weights) -> float:
    return sum([weights[name] * value for name, value in evidence.items()])
