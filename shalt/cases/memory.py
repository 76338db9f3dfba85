"""The keys under which whole texts of the user's are kept among the counts."""

import hashlib
import re
import unicodedata
from typing import NamedTuple

import orjson

from shalt.cases.counts import Source
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage

_TOKEN = re.compile(r"[A-Za-z]+|[\u3041-\u9fff]{1,2}")


class Precedent(NamedTuple):
    """A learned pair as it was analysed, for repairing a near match."""

    source: str
    target: str
    words: list[tuple[int, int, str, list[int]]]
    """Of each source word in order: its start, end and category, and the indices of its partners."""
    partners: list[tuple[int, int, str, str]]
    """Of each target word in order: its start, end, category and form."""

    def write(self) -> str:
        return orjson.dumps(tuple(self)).decode()

    @staticmethod
    def read(text: str) -> "Precedent":
        return Precedent(*orjson.loads(text))


def text_key(text: str) -> str:
    """The same for texts that differ in width of characters or in spaces."""
    plain = " ".join(unicodedata.normalize("NFKC", text).split())
    return hashlib.blake2b(plain.encode("utf-8", "replace"), digest_size=16).hexdigest()


def segment(text: str) -> str:
    return "m " + text_key(text)


def sentence(text: str) -> str:
    """For one sentence of a longer segment."""
    return "ms " + text_key(text)


def precedent(text: str) -> str:
    return "mp " + text_key(text)


def edges(text: str) -> list[str]:
    """For the texts that start or end as this one does, among which near matches are sought."""
    letters = text.lower()
    size = min(4, (len(first := _TOKEN.findall(letters)) + 1) // 2)
    ends = {"<": first[:size], ">": _TOKEN.findall(letters[::-1])[:size]}
    shorter = [f"m{side} {' '.join(tokens[:-1])}" for side, tokens in ends.items() if 1 < size < 4]
    return [f"m{side} {' '.join(tokens)}" for side, tokens in ends.items() if tokens] + shorter


def reviewed(text: str) -> str:
    """For a reviewer's choices, whose options are written `head AT=AT` and `sense AT=WORDS`."""
    return "mr " + text_key(text)


def newest(cases: Source, key: str) -> str | None:
    row = cases.get(key)
    return next(reversed(row)) if row else None


def words_in_order(passage: Passage) -> list[Node]:
    """Those inside quotations too, in place of the quotations themselves."""
    nodes = (node for root in passage.roots() for node in root.walk() if node.quotation is None)
    return sorted(nodes, key=lambda node: node.at)
