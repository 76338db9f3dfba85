"""Sudachi's morphemes as GRADE leaves."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.ja.loanwords import KATAKANA, recut
from shalt.languages.ja.sudachi import tokenise
from shalt.languages.ja.tables import rows, words
from shalt.structures.tree import Tree

# Sudachi refuses more than 49,149 bytes, and some characters grow when it normalises them.
_PIECE = re.compile(r".{1,1000}", re.DOTALL)
_MASKS = {NAME_MASK: "LIT", NUMBER_MASK: "NUM"}
_MASK = re.compile(f"[{NAME_MASK}{NUMBER_MASK}]")
# Sudachi reads these as a noun and a number, so that it tags their particles rightly.
_STAND_INS = str.maketrans({NAME_MASK: "Q", NUMBER_MASK: "8"})
# A space hides a word from its particle, but between two nouns it is a useful boundary.
_KEPT = re.compile(r"[^\s\ud800-\udfff]|(?<=[ァ-ヿ一-鿿A-Za-z]) (?=[ァ-ヿ一-鿿A-Za-z])")

_CATEGORIES, _KINDS, _FORMS = (
    {tag: value for name, value, *tags in rows("tags") if name == wanted for tag in tags}
    for wanted in ("CATEGORY", "KIND", "FORM")
)
_STEM = re.compile(f"[一-鿿].*[{''.join(words('stems', 'ending'))}]$")
_LETTERS = re.compile("[ぁ-ゖァ-ヺ一-鿿][ぁ-ゖァ-ヺー一-鿿々]*")


@cache
def _tag(part_of_speech: tuple[str, ...]) -> tuple[str, dict[str, str]]:
    major, minor, detail, _, _, form = part_of_speech
    properties = {
        "KIND": _KINDS.get(major) or _KINDS.get(minor) or _KINDS.get(detail),
        "FORM": _FORMS.get(form.partition("-")[0]),
    }
    category = _CATEGORIES.get(minor) or _CATEGORIES.get(major, "LIT")
    return category, {name: value for name, value in properties.items() if value}


@cache
def _plain_endings() -> dict[str, str]:
    """By the stem of its potential, the ending of each class that is named after its ending."""
    header, *classes = rows("conjugations")
    base, potential = header.index("base"), header.index("potential")
    return {row[potential]: row[base] for row in classes if row[0] == row[base] and not row[0][1:]}


def _plain_verb(lexeme: str, normalised: str) -> str | None:
    """The verb of which this one is the potential form, if it is one."""
    ending = _plain_endings().get(lexeme[-2:-1])
    if ending is None or not lexeme.endswith("る"):
        return None
    derived = normalised.endswith(ending) and normalised[-2:] != lexeme[-2:]
    return lexeme[:-2] + ending if derived or lexeme in rows("potentials")[0] else None


@lru_cache(maxsize=5000)
def _source_verb(noun: str) -> str | None:
    """The verb whose stem this noun is: 貼り付け is from 貼り付ける."""
    found = tokenise(noun + "ます")
    is_stem = len(found) == 2 and found[0].part_of_speech()[0] == "動詞"
    return found[0].dictionary_form() if is_stem and found[0].surface() == noun else None


def _leaf(morpheme: Any, surface: str) -> Tree:
    category, tags = _tag(morpheme.part_of_speech())
    properties = {"LEX": surface, "TEXT": surface, **tags}
    if category == "LIT" and _LETTERS.fullmatch(surface):
        category = "N"  # Sudachi takes アルファ, and a kanji that it cannot place, for symbols.
    if "FORM" in tags:
        properties["LEX"] = morpheme.dictionary_form()
    if category == "V" and (plain := _plain_verb(properties["LEX"], morpheme.normalized_form())):
        properties.update(LEX=plain, MODAL="can", POTENTIAL=properties["LEX"])
    elif category == "N" and _STEM.search(surface) and (verb := _source_verb(surface)):
        properties.update(KIND="deverbal", BASE=verb)
    return Tree(category, properties)


def _units(text: str) -> Iterator[Any]:
    """Sudachi's morphemes, with the compounds among them cut in two."""
    for morpheme in tokenise(text):
        parts = morpheme.split("A") if morpheme.end() - morpheme.begin() > 2 else ()
        if len(parts) == 2 and _is_compound(*parts):
            yield from parts
        else:
            yield morpheme


def _is_compound(first: Any, second: Any) -> bool:
    text = first.surface() + second.surface()
    if first.part_of_speech()[0] != "名詞" or KATAKANA.fullmatch(text):
        return False
    if text in words("compounds", "whole"):
        return False
    if len(second.surface()) > 1:
        return bool(second.part_of_speech()[:2] == ("名詞", "普通名詞"))
    return second.surface() in words("compounds", "free")


@lru_cache(maxsize=2048)
def _is_verbal(loanword: str) -> bool:
    return _tag(tokenise(loanword)[-1].part_of_speech())[1].get("KIND") == "verbal"


def _fixed_words(text: str) -> dict[int, Tree]:
    """The leaves that Sudachi is not asked about, by offset."""
    fixed = {}
    for match in _MASK.finditer(text):
        fixed[match.start()] = Tree(_MASKS[match[0]], {"LEX": match[0], "TEXT": match[0]})
    for match in KATAKANA.finditer(text):
        at = match.start()
        for word in recut(match[0]):
            kind = {"KIND": "verbal"} if _is_verbal(word) else {}
            fixed[at] = Tree("N", {"LEX": word, "TEXT": word, **kind})
            at += len(word)
    return fixed


def _leaves(text: str) -> Iterator[Tree]:
    """Sudachi's morphemes, cut again wherever one overlaps a fixed word."""
    fixed, at = _fixed_words(text), 0
    for morpheme in _units(text.translate(_STAND_INS)):
        start, end = morpheme.begin(), morpheme.end()
        while at < end:
            cut = next((place for place in range(at, end) if place in fixed), end)
            if cut == at:
                yield fixed[at]
                cut += len(fixed[at].properties["TEXT"])
            elif (at, cut) == (start, end):
                yield _leaf(morpheme, text[at:cut])
            else:
                yield from _leaves(text[at:cut])
            at = cut


def morphemes(text: str) -> list[Tree]:
    """A leaf for each morpheme, with its LEX, its TEXT and its offsets in `text`."""
    offsets = [match.start() for match in _KEPT.finditer(text)]
    result, at = [], 0
    for piece in _PIECE.findall("".join([text[offset] for offset in offsets])):
        for leaf in _leaves(piece):
            leaf.properties["AT"] = str(offsets[at])
            at += len(leaf.properties["TEXT"])
            leaf.properties["TO"] = str(offsets[at - 1] + 1)
            if leaf.category != "SPACE":
                result.append(leaf)
    return result
