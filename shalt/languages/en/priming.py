"""Priming: words added to a unit so that the parser takes it for what it is."""

import re
from functools import cache, lru_cache

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import lemma
from shalt.languages.en.tables import categories, rows, word_groups, word_list
from shalt.languages.en.tokens import Token

_SIGNS = {NAME_MASK: "L", NUMBER_MASK: "N", ",": ","}
_VERB_LETTERS = {"base": "vb", "s": "sz", "ing": "gh"}


def verb_form(word: str) -> tuple[str, str]:
    """The lexeme and FORM that the word has if it is a verb; empty if it cannot be one."""
    likeliest, regular = categories(word)[:1], word.endswith(("ed", "ing", "s"))
    # "need" is no form of another verb and "bit" is seldom one, but "found" usually is.
    plain = likeliest == ("V" if regular else "N")
    for form in () if plain else ("ed", "past", "ing", "s"):
        if (lexeme := lemma("V", word, form, guess=False)) != word:
            return lexeme, "ed" if form == "past" else form
    return (word, "base") if "V" in categories(word) else ("", "")


@lru_cache(maxsize=1 << 16)
def letter(word: str) -> str:
    """The word's class, as `priming.tsv` describes them."""
    if known := _SIGNS.get(word) or word_groups("function-words.tsv").get(word.lower()):
        return known
    if not word[0].isalpha():
        return "N" if word[0].isdigit() else "-"
    lexeme, form = verb_form(word)
    likely = word in word_list("opening-verbs.txt.gz")
    if form == "ed":
        return "f" if word_groups("verb-classes.tsv").get(lexeme) == "intransitive" else "e"
    if form == "base" and not likely and "J" in categories(word).partition("V")[0]:
        return "j"
    if form:
        return _VERB_LETTERS[form][not likely]
    return {"J": "j", "R": "R"}.get(categories(word)[:1], "n")


@cache
def _patterns() -> list[tuple[re.Pattern[str], list[str], str, list[str]]]:
    return [
        (re.compile(pattern), words.strip("-").split(), form, " ".join(openers).split())
        for pattern, words, form, *openers in rows("priming.tsv")
    ]


def prime(tokens: list[Token], stop: bool) -> list[Token]:
    """The tokens, with the words that `priming.tsv` adds to them."""
    letters = [letter(token.shown if " " in token.word else token.word) for token in tokens]
    opening = "_".join(token.word for token in tokens[:2])
    if opening in word_list("opening-compounds.txt.gz") and not stop:
        letters[0] = "n"
    signature = "".join(letters) + "." * stop
    places: dict[int, tuple[list[str], str]] = {}
    for pattern, words, form, openers in _patterns():
        if openers and tokens[0].word not in openers:
            continue
        if not (places and pattern.pattern.startswith("^")):
            for match in pattern.finditer(signature):
                places.setdefault(match.start(1), (words, form))
    primed: list[Token] = []
    for index, token in enumerate(tokens):
        if index in places:
            words, form = places[index]
            primed += [Token(word.lower(), word, expected=form) for word in words]
            verb = tokens[min(index + (letters[index] in "RX"), len(tokens) - 1)]
            verb.expected = "" if form in ("kept", "-") else form
        primed.append(token)
    return primed
