"""One letter a word, and the tables whose regular expressions read those letters."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import PREFIX, lemma, undoes
from shalt.languages.en.tables import categories, rows, word_groups, word_list
from shalt.languages.en.tokens import Token

_VERB_LETTERS = {"base": "vb", "s": "sz", "ing": "gh"}
_SIGNS = {NAME_MASK: "L", NUMBER_MASK: "N", ",": ","}
_NOUN = re.compile(r"\[[^\]]*\]|n")
_ABBREVIATION = re.compile(r"\{[a-z]+\}")


@lru_cache(maxsize=1 << 12)
def verb_form(word: str) -> tuple[str, str]:
    """The lexeme and FORM that the word has if it is a verb; empty if it cannot be one."""
    # "feed" is no form of another verb, but "found" usually is.
    plain = categories(word).startswith("V") and word.endswith(("ed", "ing", "s"))
    for form in () if plain else ("ed", "past", "ing", "s"):
        if (lexeme := lemma("V", word, form, guess=False)) != word:
            return lexeme, "ed" if form == "past" else form
    prefix = None if categories(word) else PREFIX.match(word)
    root = word[prefix.end() :] if prefix else word
    verb = categories(root).startswith("V") if prefix else "V" in categories(root)
    return (word, "base") if verb or undoes(word) else ("", "")


@lru_cache(maxsize=1 << 12)
def letter(word: str) -> str:
    """The word's class, as `priming.tsv` describes them."""
    if known := _SIGNS.get(word) or word_groups("function-words.tsv").get(word.lower()):
        return known
    if not word[0].isalpha():
        return "N" if word[0].isdigit() else "-"
    lexeme, form = verb_form(word)
    likely = word in word_list("opening-verbs.txt.gz") or undoes(word)
    if form == "ed" and categories(word).startswith("J") and not categories(lexeme):
        return "j"
    if form == "ed":
        return "f" if word_groups("verb-classes.tsv").get(lexeme) == "intransitive" else "e"
    if form == "base" and not likely and "J" in categories(word).partition("V")[0]:
        return "j"
    if form:
        return _VERB_LETTERS[form][not likely]
    return "j" if is_compared(word) else {"J": "j", "R": "R"}.get(categories(word)[:1], "n")


def is_compared(word: str) -> bool:
    """Whether it is the comparative or superlative of an adjective, and nothing else."""
    forms = ("comparative", "superlative")
    unlisted = word.isalpha() and not categories(word)
    return unlisted and any(lemma("ADJ", word, form, guess=False) != word for form in forms)


def letters_of(tokens: list[Token]) -> list[str]:
    """The letter of each token, where it stands."""
    letters = [letter(token.stands_for) for token in tokens]
    for index, token in enumerate(tokens):
        if token.capital and letters[index].islower():
            letters[index] = "n"
        elif letters[index] == "n" and _is_plural(token.word):
            letters[index] = "p"
        elif letters[index] == "v" and 0 < index < len(tokens) - 1:
            pair = f"{token.word}_{tokens[index + 1].word}"
            letters[index] = "b" if pair in word_list("opening-compounds.txt.gz") else "v"
    return [
        "P" if each == "k" and before in "vbszghef" else "j" if each in "Jk" else each
        for before, each in pairwise(["^", *letters])
    ]


@lru_cache(maxsize=1 << 12)
def _is_plural(word: str) -> bool:
    return word.endswith("s") and lemma("N", word, "plural", guess=False) != word


@dataclass(frozen=True, slots=True)
class Line:
    pattern: re.Pattern[str]
    fields: list[str]
    words: frozenset[str]
    """Those that the pattern knows as `@`."""
    needs_words: bool

    def matches(self, letters: str, tokens: list[Token]) -> Iterable[re.Match[str]]:
        marked = self.mark(letters, tokens) if self.words else letters
        # Most lines do not match, and a search says so sooner.
        return self.pattern.finditer(marked) if self.pattern.search(marked) else ()

    def mark(self, letters: str, tokens: list[Token]) -> str:
        for index, token in enumerate(tokens if self.words else ()):
            if token.word in self.words:
                letters = f"{letters[:index]}@{letters[index + 1 :]}"
        return letters


def lines(name: str, fields: int, tokens: list[Token]) -> list[Line]:
    """The lines of a table that may apply. They have so many fields between pattern and words."""
    table, by_word = _lines(name, fields), _lines_by_word(name, fields)
    numbers = {number for token in tokens for number in by_word.get(token.word, ())}
    return [table[number] for number in sorted(numbers.union(by_word.get("", ())))]


@cache
def _lines_by_word(name: str, fields: int) -> dict[str, list[int]]:
    """The empty word has the lines that need none."""
    numbers: dict[str, list[int]] = {}
    for number, line in enumerate(_lines(name, fields)):
        for word in line.words if line.needs_words else [""]:
            numbers.setdefault(word, []).append(number)
    return numbers


@cache
def _lines(name: str, fields: int) -> list[Line]:
    abbreviations: dict[str, str] = {}

    def spell_out(pattern: str) -> str:
        return _ABBREVIATION.sub(lambda match: f"(?:{abbreviations[match[0]]})", pattern)

    found = []
    for first, *rest in rows(name):
        if _ABBREVIATION.fullmatch(first):
            abbreviations[first] = spell_out(rest[0])
            continue
        words = frozenset(word.replace("_", " ") for word in " ".join(rest[fields:]).split())
        needed = bool(words) and "-" not in words
        found.append(
            Line(
                re.compile(_NOUN.sub(_with_plural, spell_out(first))),
                rest[:fields],
                words - {"-"},
                needed,
            )
        )
    return found


def _with_plural(match: re.Match[str]) -> str:
    """A pattern's n also matches p."""
    return "[np]" if match[0] == "n" else match[0].replace("n", "np")
