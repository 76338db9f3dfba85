"""Writes out the chosen phrases as text, with the stops, brackets and symbols of their graph."""

import re
import unicodedata
from collections.abc import Mapping
from operator import attrgetter

from shalt.formats.placeholders import unnumbered
from shalt.generation.placeholders import Item, number_in_source_order, restore_order
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import lexeme_of
from shalt.structures.graph import NAME, Graph, Instance, Sense, Statement
from shalt.structures.packed import Filling, Head, Phrase, Word
from shalt.structures.passage import Piece

_span = attrgetter("at", "to")
_SENTENCE_ENDS = tuple(".!?。．！？")
# A line of help describes its option in small letters.
_OPTION = re.compile(r"\s*--?\w")
_SPACE = Piece(" ")
_NAMING_QUOTES = ("「", "『", "[", "［", "【", "“", "")


class Writer:
    """Writes one graph. `phrases` has one for each of its roots."""

    def __init__(
        self, language: Adapter, style: Mapping[str, str], phrases: Mapping[Instance, Phrase]
    ) -> None:
        self._language, self._style, self._phrases = language, style, phrases
        self._numbers = style.get("placeholders") == "numbered"

    def write(self, graph: Graph) -> list[Piece]:
        pieces = self._graph(graph, capital=not _OPTION.match(graph.lead))
        return number_in_source_order(pieces) if self._numbers else pieces

    def phrase(self, phrase: Phrase) -> str:
        words = [(item.text, item.protected) for item in self._items(phrase, (), [])]
        return "".join(self._language.spell(words, self._style)).strip()

    def _graph(self, graph: Graph, capital: bool) -> list[Piece]:
        pieces = [Piece(self._symbols(graph.lead))]
        for index, statement in enumerate(graph.statements):
            if statement.recalled:
                pieces.append(Piece(statement.recalled, ((statement.at, statement.to),)))
                stop = statement.recalled[-1:]
            else:
                pieces += self._statement(
                    statement, capital or statement.stop.startswith(_SENTENCE_ENDS)
                )
                stop = self._mark(self._stop(statement, statement is graph.statements[-1]))
                # The full stop of "etc." ends the sentence too.
                abbreviated = stop == "." and re.search(r"\b[a-z]{3}\.$", pieces[-1].text)
                pieces.append(Piece("" if abbreviated else stop))
            pieces.append(Piece(self._gap(statement, stop, index + 1 < len(graph.statements))))
            capital = statement.stop.startswith(_SENTENCE_ENDS) or (capital and not statement.stop)
        opening, closing = graph.opening, graph.closing
        if graph.at and any(map(_is_wide, (piece.text for piece in pieces))):
            # Beside wide letters a straight quote looks foreign, and a hyphen looks like a vowel.
            opening, closing = ("“", "”") if opening == '"' else (opening, closing)
            pieces = [Piece(" → ") if not opening and p.text == " - " else p for p in pieces]
        pieces = [Piece(self._mark(opening)), *pieces, Piece(self._mark(closing))]
        return [piece for piece in pieces if piece.text]

    def _stop(self, statement: Statement, is_last: bool) -> str:
        """Only a sentence is polite, so the label of a field keeps its colon in every style."""
        if statement.stop != ":" or not is_last or self._style.get("lead-ins") != "stop":
            return statement.stop
        forms = [self._phrases[root].frame.form.value for root in statement.roots[-1:]]
        return "." if any("POLITE" in form for form in forms) else ":"

    def _mark(self, mark: str) -> str:
        return self._language.punctuate(mark, self._style).strip() if mark else ""

    def _symbols(self, symbols: str) -> str:
        """Wide punctuation changes with the language; all else is kept."""
        if symbols.isascii():
            return symbols
        return "".join(self._mark(c) if c in "、。，．「」『』（）！？：" else c for c in symbols)

    def _gap(self, statement: Statement, stop: str, followed: bool) -> str:
        """A wide stop carries its own space."""
        if followed and statement.gap == " " and _is_wide(stop):
            return ""
        if followed and not statement.gap and not _is_wide(stop):
            joins_words = _is_wide(statement.stop) or not statement.stop
            return " " if joins_words and (stop or self._language.script.match("a")) else ""
        return self._symbols(statement.gap)

    def _statement(self, statement: Statement, capital: bool) -> list[Piece]:
        items = [
            item for root in statement.roots for item in self._items(self._phrases[root], (), [])
        ]
        items += [self._enclosed(aside) for aside in statement.parentheses]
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

    def _items(self, phrase: Phrase, path: tuple[Filling, ...], items: list[Item]) -> list[Item]:
        """Adds the phrase's words to the items."""
        (head, _, fillings, _), first = phrase.frame, len(items)
        for part in phrase.parts:
            if not isinstance(part, Word):
                self._items(part[1], (*path, fillings[part[0]]), items)
            elif part.is_head:
                items.append(self._head(part, head, path))
            else:
                marked = (fillings[phrase.order[part.slot]],) if part.slot >= 0 else ()
                items.append(Item(part.text, False, path + marked))
        for sense in head.senses:
            for aside in (aside for each in sense.instances for aside in each.parentheses):
                if not _is_said(aside, items[first:]):
                    items.append(self._enclosed(aside))
        return items

    def _head(self, word: Word, head: Head, path: tuple[Filling, ...]) -> Item:
        spans = tuple(map(_span, head.sources))
        if head.sense is None:
            return Item(word.text, head.word.startswith("LIT"), path, spans)
        owner = head.sources[0]
        if owner.quotation is not None and not owner.term:
            return self._enclosed(owner.quotation, path)
        stands_in = lexeme_of(head.word)[:1] == "<"
        if stands_in or head.word.startswith("LIT"):
            text = _copied(head.sense) if stands_in else word.text
            held = owner.at if owner.protected and unnumbered(text) else -1
            return Item(text, True, path, spans, held)
        return Item(word.text, head.verbatim, path, spans)

    def _enclosed(self, inner: Graph, path: tuple[Filling, ...] | None = None) -> Item:
        """A quotation has a path, and a parenthesis none."""
        pieces = self._graph(inner, inner.opening in _NAMING_QUOTES)
        text = "".join(piece.text for piece in pieces)
        held = inner.at if unnumbered(text) else -1
        spans = ((inner.at, inner.to),)
        return Item(text, True, path or (), spans, held, tuple(pieces), is_aside=path is None)

    def _bracket(self, items: list[Item]) -> Item:
        """The items as one parenthesis."""
        spelled = self._language.spell([(item.text, item.protected) for item in items], self._style)
        inside = [Piece(word, item.spans) for item, word in zip(items, spelled, strict=True)]
        pieces = (Piece(self._mark("(")), *inside, Piece(self._mark(")")))
        return Item("".join(piece.text for piece in pieces), True, pieces=pieces, is_aside=True)


def _is_said(aside: Graph, items: list[Item]) -> bool:
    """Whether it gives a term's original, now restored: 名前空間 (namespace)."""
    gloss = " ".join(each.text for each in sorted(aside.instances(), key=_span))
    translated = " ".join(item.text for item in items if not item.protected)
    return gloss.replace(" ", "").isalpha() and f" {gloss} " in f" {translated} "


def _copied(sense: Sense) -> str:
    if sense.origin == NAME:
        return sense.copied
    # The plural of an acronym is its language's own.
    word = sense.instances[0]
    return word.lexeme if word.lexeme.isupper() and "NUM=pl" in word.form else word.text


def _is_wide(mark: str) -> bool:
    return bool(mark) and unicodedata.east_asian_width(mark[-1]) in "WF"
