"""Cuts text into the chart's tokens, and says which lexemes they might be forms of."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from shalt.languages.en import inflection, tables, tokens
from shalt.languages.ja import inflection as conjugation
from shalt.languages.ja.morphemes import morphemes

MAX_PARTS = 3
"""Tokens or morphemes in one word."""


class Token(NamedTuple):
    text: str
    at: int
    to: int


class Guess(NamedTuple):
    """A word that may start at a token. Inflection and the lexicon have the last say."""

    start: int
    word: str
    is_name: bool = False
    is_titled: bool = False
    """It has a capital in running text."""


class Morphology(Protocol):
    def cut(self, text: str) -> list[Token]: ...

    def guesses(self, text: str, cut: Sequence[Token]) -> Iterator[Guess]: ...

    def words(self, text: str) -> list[tuple[int, int]]:
        """The stretches that a message may quote as one word."""


class English:
    _FORMS = (
        ("N", "N", ("plural",)),
        ("V", "V", ("s", "past", "ed", "ing")),
        ("ADJ", "J", ("comparative", "superlative")),
        ("ADV", "R", ()),
    )

    def cut(self, text: str) -> list[Token]:
        found = tokens.tokenise(text)
        return [Token(p.lower(), each.start, each.end) for each in found for p in each.word.split()]

    def words(self, text: str) -> list[tuple[int, int]]:
        return [(each.start, each.end) for each in tokens.tokenise(text)]

    def guesses(self, text: str, cut: Sequence[Token]) -> Iterator[Guess]:
        found = {each.start: each for each in tokens.tokenise(text)}
        for start, (word, at, _) in enumerate(cut):
            token = found[at]
            if token.word != token.word.lower():
                # Any word has a capital at the start, so there a name must be a known one.
                doubtful = start == 0 and token.word.istitle()
                is_name = not doubtful or token.word in tables.word_list("names.txt.gz")
                yield Guess(start, f"N:{token.word}", is_name)
            elif token.capital:
                yield Guess(start, f"N:{inflection.lemma('N', word, 'plural')}", is_titled=True)
            elif " " in token.word:
                yield Guess(start, f"ADV:{token.word}")
            else:
                following = [each.text for each in cut[start + 1 : start + MAX_PARTS]]
                yield from (Guess(start, each) for each in self._lexemes(word, following))

    def _lexemes(self, word: str, following: list[str]) -> Iterator[str]:
        for category, letter, forms in self._FORMS:
            lemmas = [inflection.lemma(category, word, form, guess=False) for form in forms]
            if category == "ADJ" and _is_participle(word):
                continue
            if category == "N" and lemmas != [word]:
                candidates = lemmas  # A plural is not also a noun of its own.
            else:
                candidates = [word, *lemmas, *inflection.stems(word, "s")[:1]]
            for lexeme in dict.fromkeys(candidates):
                listed = tables.categories(lexeme)
                if letter in listed or not listed or category == "N":
                    yield f"{category}:{lexeme}"
                    if category == "V" and following:
                        yield f"V:{lexeme} {following[0]}"


def _is_participle(word: str) -> bool:
    verb = inflection.lemma("V", word, "ed", guess=False)
    is_adjective = tables.word_groups("function-words.tsv").get(word) == "J"
    return verb != word and "V" in tables.categories(verb) and not is_adjective


class Japanese:
    """Each character is a token, so that no rule depends on how Sudachi cuts function words."""

    _CONTENT = ("N", "V", "ADJ", "ADV", "PRON", "PREFIX")

    def cut(self, text: str) -> list[Token]:
        return [Token(c.lower(), at, at + 1) for at, c in enumerate(text) if not c.isspace()]

    def words(self, text: str) -> list[tuple[int, int]]:
        return [(int(m.properties["AT"]), int(m.properties["TO"])) for m in morphemes(text)]

    def guesses(self, text: str, cut: Sequence[Token]) -> Iterator[Guess]:
        starts, leaves = {token.at: index for index, token in enumerate(cut)}, morphemes(text)
        for index, first in enumerate(leaves):
            start, before = starts.get(int(first.properties["AT"])), ""
            if start is None or first.category not in self._CONTENT:
                continue
            for last in leaves[index : index + MAX_PARTS]:
                lexeme, kind = before + last.properties["LEX"], last.properties.get("KIND")
                affixed = first.category == "PREFIX" or last.category == "SUFFIX"
                if last.category in ("V", "ADJ", "ADV", "PRON"):
                    yield Guess(start, f"{last.category}:{lexeme}")
                if last.category in ("N", "SUFFIX") and (affixed or not before):
                    yield Guess(start, f"N:{lexeme}")
                if kind == "verbal":
                    yield Guess(start, f"V:{conjugation.inflect('N', lexeme, 'base')}")
                if kind == "na":
                    yield Guess(start, f"N:{lexeme}")
                if kind in ("adjectival", "na", "i"):
                    yield Guess(start, f"ADJ:{lexeme}")
                before += last.properties["TEXT"]
                if before != first.properties["TEXT"] or kind == "i":
                    yield Guess(start, f"ADV:{before}")


MORPHOLOGIES: dict[str, Morphology] = {"en": English(), "ja": Japanese()}
