"""Priming: words added to a unit so that the parser takes it for what it is."""

import re
from enum import Enum
from functools import cache, lru_cache
from itertools import pairwise

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import PREFIX, lemma
from shalt.languages.en.openers import UNSETTLED, verb_odds
from shalt.languages.en.tables import (
    categories,
    named_words,
    pairs,
    patterns,
    word_groups,
    word_list,
)
from shalt.languages.en.tokens import Token

_SIGNS = {NAME_MASK: "L", NUMBER_MASK: "N", ",": ","}
_LABEL_LENGTH = 5
_BEFORE_VERB = re.compile("v[UQD]|[ef][PT]|[LN]?X|(?<=[sz])(?:v(?:[PTRS]|$)|eR)")
_LONE_VERB = re.compile("[bz](?:S|R?$|L[^AMs]*$)")
_VERB_LETTERS = {"base": "vb", "s": "sz", "ing": "gh"}


class Kind(Enum):
    """What some words are known to be before they are parsed."""

    LABEL = "label"
    SENTENCE = "sentence"
    """Anything that ends in a stop."""
    CLAUSE = "clause"
    STATEMENT = "statement"
    COMMAND = "command"
    PHRASE = "phrase"
    """What stands before a clause."""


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
    return (word, "base") if verb else ("", "")


@lru_cache(maxsize=1 << 13)
def letter(word: str) -> str:
    """The word's class, as `priming.tsv` describes them."""
    if known := _SIGNS.get(word) or word_groups("function-words.tsv").get(word.lower()):
        return known
    if not word[0].isalpha():
        return "N" if word[0].isdigit() else "-"
    lexeme, form = verb_form(word)
    likely = word in word_list("opening-verbs.txt.gz")
    if form == "ed" and categories(word).startswith("J") and not categories(lexeme):
        return "j"
    if form == "ed":
        return "f" if word_groups("verb-classes.tsv").get(lexeme) == "intransitive" else "e"
    if form == "base" and not likely and "J" in categories(word).partition("V")[0]:
        return "j"
    if form:
        return _VERB_LETTERS[form][not likely]
    return {"J": "j", "R": "R"}.get(categories(word)[:1], "n")


def letters_of(tokens: list[Token]) -> list[str]:
    """The letter of each token, where it stands."""
    letters = [letter(token.stands_for) for token in tokens]
    for index, token in enumerate(tokens):
        if token.capital and letters[index].islower():
            letters[index] = "n"
        elif letters[index] == "v" and 0 < index < len(tokens) - 1:
            pair = f"{token.word}_{tokens[index + 1].word}"
            letters[index] = "b" if pair in word_list("opening-compounds.txt.gz") else "v"
    return [
        "P" if each == "k" and before in "vbszghef" else "j" if each in "Jk" else each
        for before, each in pairwise(["^", *letters])
    ]


def marked(letters: str, tokens: list[Token], words: frozenset[str]) -> str:
    """The letters with `@` for each of some words; empty if none occurs, unless `-` is one."""
    places = [index for index, token in enumerate(tokens) if token.word in words] if words else []
    for index in places:
        letters = f"{letters[:index]}@{letters[index + 1 :]}"
    return letters if places or not words or "-" in words else ""


@cache
def _patterns() -> list[tuple[re.Pattern[str], list[str], str, frozenset[str]]]:
    return [
        (pattern, words.strip("-").split(), form, named_words(named))
        for pattern, (words, form, *named) in patterns("priming.tsv")
    ]


def _opener(words: list[str], stop: bool) -> str:
    """The letter of a first word that may be a verb or a noun, judged by the words after it."""
    letters = "".join(map(letter, words))
    if len(words) < 2 or not UNSETTLED.match(letters):
        return ""
    if letters[0] in "bsz" and _BEFORE_VERB.match(letters, 1):
        return "n"
    if letters[0] in ("vs" if stop else "s") and len(words) > _LABEL_LENGTH:
        return ""
    odds = verb_odds(words, letters, stop)
    if odds < -1 and letters[1] not in "DQ":
        return "n"
    # The model must be surer to overturn the word's habit than to confirm it.
    bar = -0.4 if letters[0] in "vs" else 1.2
    return _VERB_LETTERS[verb_form(words[0])[1]][odds < bar]


def prime(tokens: list[Token], kind: Kind) -> list[Token]:
    """The tokens, with the words that `priming.tsv` adds to them."""
    letters, stop = letters_of(tokens), kind is not Kind.LABEL
    added: dict[int, list[Token]] = {}
    if kind is Kind.COMMAND:
        verb = int(letters[0] == "R" and len(letters) > 1)
        letters[verb] = "v" if letters[verb] in "bnj" else letters[verb]
    elif kind is Kind.CLAUSE and _LONE_VERB.match("".join(letters)):
        letters[0] = "v" if letters[0] == "b" else "s"
    elif kind is not Kind.STATEMENT and not tokens[0].in_compound:
        letters[0] = _opener([token.word for token in tokens], stop) or letters[0]
    signature = "".join(letters) + "." * stop
    for pattern, words, form, named in _patterns():
        if pattern.pattern[0] == "^" and (added or not _may_open(kind, form)):
            continue
        for match in pattern.finditer(marked(signature, tokens, named)):
            place = match.start(1)
            if place in added:
                continue
            added[place] = [Token(word.lower(), word, expected=form) for word in words]
            index = min(place + (letters[place] in "RX"), len(tokens) - 1)
            if form not in ("kept", "-"):
                tokens[index].expected = form
                if form != "noun":
                    signature = f"{signature[:index]}V{signature[index + 1 :]}"
    primed = [each for index, token in enumerate(tokens) for each in (*added.get(index, ()), token)]
    frame = pairs("stand-ins.tsv")["clause"].split() if kind is Kind.PHRASE else []
    return primed + [Token(word, word) for word in frame]


def _may_open(kind: Kind, form: str) -> bool:
    """Whether words of this kind can start in the way that a line of `priming.tsv` supposes."""
    if kind is Kind.STATEMENT:
        return form == "kept"
    return kind is not Kind.PHRASE and (form != "noun" or kind in (Kind.LABEL, Kind.SENTENCE))
