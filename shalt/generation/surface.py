"""Writes out the chosen phrases as text, with the stops, brackets and symbols of their passage."""

import re
import unicodedata
from collections.abc import Mapping
from operator import attrgetter

from shalt.formats.placeholders import unnumbered
from shalt.generation.placeholders import Item, number_in_source_order, restore_order
from shalt.languages.adapter import Adapter
from shalt.structures.concepts import NAME
from shalt.structures.dependency import Node, lexeme_of
from shalt.structures.packed import Head, Phrase, Word
from shalt.structures.passage import Passage, Piece, Unit

_span = attrgetter("at", "to")
_SENTENCE_ENDS = tuple(".!?。．！？")
# A line of help describes its option in small letters.
_OPTION = re.compile(r"\s*--?\w")
_SPACE = Piece(" ")
_NAMING_QUOTES = ("「", "『", "[", "［", "【", "“", "")


class Writer:
    """Writes one segment. `recalled` has the units that the memory translates, stop included."""

    def __init__(
        self,
        language: Adapter,
        style: Mapping[str, str],
        phrases: Mapping[Node, Phrase],
        recalled: Mapping[Unit, str],
    ) -> None:
        self._language, self._style = language, style
        self._phrases, self._recalled = phrases, recalled
        self._numbers = style.get("placeholders") == "numbered"

    def write(self, passage: Passage) -> list[Piece]:
        pieces = self._passage(passage, capital=not _OPTION.match(passage.lead))
        return number_in_source_order(pieces, passage.text) if self._numbers else pieces

    def phrase(self, phrase: Phrase, root: Node) -> str:
        words = [(item.text, item.protected) for item in self._items(phrase, root, [])]
        return "".join(self._language.spell(words, self._style)).strip()

    def _passage(self, passage: Passage, capital: bool) -> list[Piece]:
        pieces = [Piece(self._symbols(passage.lead))]
        for index, unit in enumerate(passage.units):
            if unit in self._recalled:
                pieces.append(Piece(self._recalled[unit], ((unit.at, unit.to),)))
                stop = self._recalled[unit][-1:]
            else:
                pieces += self._unit(passage, unit, capital or unit.stop.startswith(_SENTENCE_ENDS))
                stop = self._mark(unit.stop)
                # The full stop of "etc." ends the sentence too.
                abbreviated = stop == "." and re.search(r"\b[a-z]{3}\.$", pieces[-1].text)
                pieces.append(Piece("" if abbreviated else stop))
            pieces.append(Piece(self._gap(unit, stop, index + 1 < len(passage.units))))
            capital = unit.stop.startswith(_SENTENCE_ENDS) or (capital and not unit.stop)
        opening, closing = passage.opening, passage.closing
        if passage.at and any(map(_is_wide, (piece.text for piece in pieces))):
            # Beside wide letters a straight quote looks foreign, and a hyphen looks like a vowel.
            opening, closing = ("“", "”") if opening == '"' else (opening, closing)
            pieces = [Piece(" → ") if not opening and p.text == " - " else p for p in pieces]
        pieces = [Piece(self._mark(opening)), *pieces, Piece(self._mark(closing))]
        return [piece for piece in pieces if piece.text]

    def _mark(self, mark: str) -> str:
        return self._language.punctuate(mark, self._style).strip() if mark else ""

    def _symbols(self, symbols: str) -> str:
        """Wide punctuation changes with the language; all else is kept."""
        if symbols.isascii():
            return symbols
        return "".join(self._mark(c) if c in "、。，．「」『』（）！？：" else c for c in symbols)

    def _gap(self, unit: Unit, stop: str, followed: bool) -> str:
        """A wide stop carries its own space."""
        if followed and unit.gap == " " and _is_wide(stop):
            return ""
        if followed and not unit.gap and not _is_wide(stop):
            joins_words = _is_wide(unit.stop) or not unit.stop
            return " " if joins_words and (stop or self._language.script.match("a")) else ""
        return self._symbols(unit.gap)

    def _unit(self, passage: Passage, unit: Unit, capital: bool) -> list[Piece]:
        items = [item for root in unit.roots for item in self._items(self._phrases[root], root, [])]
        items += [self._enclosed(aside, None) for aside in unit.parentheses]
        if not self._numbers:
            items = restore_order(items, self._bracket, self._mark(","))
        words = [(item.text, item.protected) for item in items]
        pieces: list[Piece] = []
        for item, spelled in zip(items, self._language.spell(words, self._style), strict=True):
            word = item.text if item.protected else spelled.lstrip(" ")
            if spelled[:1] == " " and pieces:
                pieces.append(_SPACE)
            if capital and word and not item.protected:
                word = word[0].upper() + word[1:]
            capital = capital and not word
            pieces += item.pieces or [Piece(word, item.spans)]
        return pieces

    def _items(self, phrase: Phrase, owner: Node, items: list[Item]) -> list[Item]:
        """Adds the phrase's words to the items."""
        head, first = phrase.frame.head, len(items)
        for part in phrase.parts:
            if not isinstance(part, Word):
                self._items(part[1], head.slots[part[0]].source or owner, items)
            elif part.is_head:
                items.append(self._head(part, head, owner))
            else:
                marked = head.slots[phrase.order[part.slot]].source if part.slot >= 0 else None
                items.append(Item(part.text, False, marked or owner))
        for node in head.sources if head.sense else ():
            for aside in node.parentheses:
                if not _is_said(aside, items[first:]):
                    items.append(self._enclosed(aside, None))
        return items

    def _head(self, word: Word, head: Head, owner: Node) -> Item:
        if owner.quotation is not None and head.sense and not owner.term:
            return self._enclosed(owner.quotation, owner)
        spans = tuple(map(_span, head.sources))
        stands_in = lexeme_of(head.word)[:1] == "<"
        if stands_in or head.word.startswith("LIT"):
            text = _copied(head, owner) if stands_in else word.text
            held = owner.at if owner.protected and unnumbered(text) else -1
            return Item(text, True, owner, spans, held)
        return Item(word.text, head.verbatim, owner, spans)

    def _enclosed(self, inner: Passage, owner: Node | None) -> Item:
        pieces = self._passage(inner, inner.opening in _NAMING_QUOTES)
        held = inner.at if unnumbered(inner.text[inner.at : inner.to]) else -1
        text = "".join(piece.text for piece in pieces)
        return Item(text, True, owner, ((inner.at, inner.to),), held, tuple(pieces))

    def _bracket(self, items: list[Item]) -> Item:
        """The items as one parenthesis."""
        spelled = self._language.spell([(item.text, item.protected) for item in items], self._style)
        inside = [Piece(word, item.spans) for item, word in zip(items, spelled, strict=True)]
        pieces = (Piece(self._mark("(")), *inside, Piece(self._mark(")")))
        return Item("".join(piece.text for piece in pieces), True, None, pieces=pieces)


def _is_said(aside: Passage, items: list[Item]) -> bool:
    """Whether it gives a term's original, now restored: 名前空間 (namespace)."""
    gloss = aside.text[aside.at + 1 : aside.to - 1].strip()
    translated = " ".join(item.text for item in items if not item.protected)
    return gloss.replace(" ", "").isalpha() and f" {gloss} " in f" {translated} "


def _copied(head: Head, owner: Node) -> str:
    if head.sense and head.sense.origin == NAME:
        return head.sense.copied
    # The plural of an acronym is its language's own.
    return owner.lexeme if owner.lexeme.isupper() and "NUM=pl" in owner.form else owner.text


def _is_wide(mark: str) -> bool:
    return bool(mark) and unicodedata.east_asian_width(mark[-1]) in "WF"
