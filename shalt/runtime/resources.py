"""Where the shipped knowledge lives."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(name: str) -> Path:
    """A path such as `grammars/en`: inside the wheel, or beside the package in a checkout."""
    data = _PACKAGE / "data"
    return (data if data.is_dir() else _PACKAGE.parent) / name
