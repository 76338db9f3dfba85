"""The keys under which whole texts of the user's are kept among the counts."""

import hashlib
import re
import unicodedata
from typing import NamedTuple

import orjson

from shalt.cases.counts import Source
from shalt.structures.dependency import Node, form_of, read_link
from shalt.structures.passage import Passage

_UNSHOWN = ("DEF", "NUM", "WORDING", "COUNTER")
_TOKEN = re.compile(r"[A-Za-z]+|[\u3041-\u9fff]{1,2}")


class Precedent(NamedTuple):
    """A learned pair as it was analysed, for repairing a near match."""

    target: str
    symbols: str
    words: list[tuple[str, str, list[int]]]
    """Of each source word in order: its gist, and the indices of its partners."""
    partners: list[tuple[int, int, str, str]]
    """Of each target word in order: its start, end, category and form."""
    style: list[tuple[str, str]]
    """The settings that the target shows, with their values."""

    def write(self) -> str:
        return orjson.dumps(tuple(self)).decode()

    @staticmethod
    def read(text: str) -> "Precedent":
        return Precedent(*orjson.loads(text))


def text_key(text: str) -> str:
    """The same only for the same characters, whatever spaces stand round them."""
    plain = unicodedata.normalize("NFC", text.strip())
    return hashlib.blake2b(plain.encode("utf-8", "replace"), digest_size=16).hexdigest()


def segment(text: str) -> str:
    return "m " + text_key(text)


def in_context(text: str, context: str) -> str:
    """For a segment with one msgctxt, id or key, or with none."""
    return "mc " + text_key(f"{context}\0{text.strip()}")


def sentence(text: str) -> str:
    """For one sentence of a longer segment."""
    return "ms " + text_key(text)


def precedent(text: str) -> str:
    return "mp " + text_key(text)


def edges(text: str) -> list[str]:
    """For the texts that start or end as this one does, among which near matches are sought."""
    letters = text.lower()
    ends = {"<": _TOKEN.findall(letters[:60]), ">": _TOKEN.findall(letters[:-60:-1])}
    # A short text may differ in its second or third word. A long one would have too many such kin.
    sizes = (1, 2, 3) if len(ends["<"]) < 5 else (2, 3) if len(ends["<"]) < 7 else (3,)
    return [
        f"m{side} {' '.join(found[:n])}"
        for side, found in ends.items()
        for n in sizes
        if found[n - 1 :]
    ]


def gist(node: Node) -> tuple[str, str]:
    """Its word, and what else a translation must show of it: not its article or number."""
    features = {name: value for name, value in node.features.items() if name not in _UNSHOWN}
    stop_or_marker = read_link(node.link).marker
    word = f"{node.category}:{node.text}" if node.protected else node.word
    return word, f"{node.role} {stop_or_marker} {form_of(features)}"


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


def symbols(passage: Passage) -> str:
    """What stands outside its words, other than spaces, commas and the marks inside words."""
    text = list(passage.text)
    for node in words_in_order(passage):
        text[node.at : node.to] = " " * (node.to - node.at)
    return re.sub(r"[\w\s,、'’-]", "", "".join(text))
