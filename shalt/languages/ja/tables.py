"""The word data in kb/ja."""

from functools import cache

from shalt.formats.decoding import read_text
from shalt.runtime.resources import shipped


@cache
def rows(name: str) -> tuple[tuple[str, ...], ...]:
    """The lines of a table, split at white space, without its comments."""
    lines = read_text(shipped(f"kb/ja/{name}.txt")).splitlines()
    return tuple(tuple(line.split()) for line in lines if line.strip() and line[0] != "#")


@cache
def words(name: str, label: str) -> tuple[str, ...]:
    """The words on every line of a table that starts with `label`."""
    return tuple(word for first, *rest in rows(name) if first == label for word in rest)
