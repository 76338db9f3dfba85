"""The word tables of `kb/en`."""

import gzip
from functools import cache, lru_cache

from shalt.runtime.resources import shipped


def rows(name: str) -> list[list[str]]:
    """The tab-separated fields of each line that is not blank or a comment."""
    lines = _text(name).splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]


def _text(name: str) -> str:
    data = shipped(f"kb/en/{name}").read_bytes()
    return (gzip.decompress(data) if name.endswith(".gz") else data).decode("utf-8")


@cache
def word_list(name: str) -> frozenset[str]:
    """The words of a file that holds nothing else."""
    return frozenset(word for row in rows(name) for word in row[0].split())


@cache
def word_groups(name: str) -> dict[str, str]:
    """Each word's key, from lines that give a key and then its words."""
    return {word: key for key, words in rows(name) for word in words.split()}


@cache
def pairs(name: str) -> dict[str, str]:
    """The second field of each line, by the first."""
    return {row[0]: row[1] for row in rows(name)}


@cache
def dictionary_forms() -> dict[str, str]:
    """As `pairs` of the largest table, and much faster. It is built, and has no comments."""
    fields = _text("words.tsv.gz").split()
    return dict(zip(fields[::2], fields[1::2], strict=True))


@lru_cache(maxsize=1 << 11)
def categories(word: str) -> str:
    """What a dictionary form can be, likeliest first: N, V, J (adjective), R (adverb)."""
    words = dictionary_forms()
    derived = word.endswith("ly") and "J" in words.get(word[:-2], "")
    return words.get(word, "R" if derived else "")
