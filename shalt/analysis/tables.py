"""The tables in kb/core that analysis reads as text."""

import re
import tomllib
from functools import cache

from shalt.runtime.resources import shipped


def lines(name: str) -> list[str]:
    """Without comments and blank lines."""
    written = shipped(f"kb/core/{name}.txt").read_text("utf-8").splitlines()
    return [line for line in written if line and not line.startswith("#")]


@cache
def any_line(name: str) -> re.Pattern[str]:
    """For a table of regular expressions, one that matches where any of them does."""
    return re.compile("|".join(lines(name)))


@cache
def label_words() -> dict[str, list[str]]:
    return tomllib.loads(shipped("kb/core/labels.toml").read_text("utf-8"))
