"""The keys under which whole sentences of the user's are kept among the counts."""

import hashlib
import unicodedata
from collections.abc import Iterator, Sequence

from shalt.cases.counts import Source
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import QUOTATION, Node
from shalt.structures.passage import Unit

# In a near match, these stand for a noun, for a plural one, and for each protected span.
NOUN, PLURAL, FIRST_SPAN = "\U000efff0", "\U000efff1", 0xEFF00
MAX_SPANS = 30


def text_key(text: str) -> str:
    """The same for texts that differ in width of characters or in spaces."""
    plain = " ".join(unicodedata.normalize("NFKC", text).split())
    return hashlib.blake2b(plain.encode("utf-8", "replace"), digest_size=16).hexdigest()


def segment(text: str) -> str:
    return "m " + text_key(text)


def sentence(text: str) -> str:
    """For one sentence of a longer segment."""
    return "ms " + text_key(text)


def near(skeleton: str) -> str:
    return "mn " + text_key(skeleton)


def reviewed(text: str) -> str:
    """For a reviewer's choices, whose options are written `head AT=AT` and `sense AT=WORDS`."""
    return "mr " + text_key(text)


def newest(cases: Source, key: str) -> str | None:
    row = cases.get(key)
    return next(reversed(row)) if row else None


def protected_nodes(unit: Unit) -> list[Node]:
    """The spans that a near match may change freely, in order."""
    nodes = [node for root in unit.roots for node in root.walk()]
    spans = [
        node for node in nodes if node.protected and "<" in node.word and node.word != QUOTATION
    ]
    return sorted(spans, key=lambda node: node.at)[:MAX_SPANS]


def gaps(unit: Unit) -> Iterator[list[Node]]:
    """What else a near match may change: nothing; one noun; or a noun with its compounds."""
    yield []
    nodes = [node for root in unit.roots for node in root.walk()]
    nouns = [node for node in nodes if node.category == "N"] if len(nodes) > 2 else []
    yield from ([noun] for noun in nouns)
    for noun in nouns:
        compound = [noun]
        for member in compound:
            compound += [d for d in member.dependents if d.role == "COMPOUND" and d.category == "N"]
        if 1 < len(compound) < len(nodes) - 1:
            yield compound


def skeleton(
    language: Adapter, text: str, unit: Unit, spans: Sequence[Node], gap: Sequence[Node]
) -> str:
    """The unit's text with marks in place of the spans and of the gap, whose head comes first."""
    blanks = [(node.at, node.to, chr(FIRST_SPAN + index)) for index, node in enumerate(spans)]
    if gap:
        mark = PLURAL if "NUM=pl" in gap[0].form else NOUN
        blanks.append((min(node.at for node in gap), max(node.to for node in gap), mark))
    written, done = "", unit.at
    for at, to, mark in sorted(blanks):
        written = continued(language, written + text[done:at], mark)
        done = to
    return written + text[done : unit.to]


def continued(language: Adapter, before: str, word: str) -> str:
    """The text with a word added, and its last word respelled to suit, as "a" becomes "an"."""
    start, _, last = before.removesuffix(" ").rpartition(" ")
    if before.endswith(" ") and last.isascii() and last.isalpha():
        spelled = language.spell([(last.lower(), False), (word, True)], {})[0].strip()
        if spelled != last.lower():
            before = (
                f"{start}{' ' * bool(start)}{spelled.capitalize() if last.istitle() else spelled} "
            )
    return before + word
