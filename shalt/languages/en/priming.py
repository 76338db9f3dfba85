"""Priming: words added to a unit so that the parser takes it for what it is."""

import re
from functools import cache, lru_cache
from itertools import pairwise

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import PREFIX, lemma
from shalt.languages.en.openers import UNSETTLED, verb_odds
from shalt.languages.en.tables import categories, rows, word_groups, word_list
from shalt.languages.en.tokens import Token

_SIGNS = {NAME_MASK: "L", NUMBER_MASK: "N", ",": ","}
_LABEL_LENGTH = 5
_BEFORE_VERB = re.compile("v[UQD]|[ef][PT]|[LN]?X")
_VERB_LETTERS = {"base": "vb", "s": "sz", "ing": "gh"}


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


@cache
def _patterns() -> list[tuple[re.Pattern[str], list[str], str, list[str]]]:
    return [
        (re.compile(pattern), words.strip("-").split(), form, " ".join(openers).split())
        for pattern, words, form, *openers in rows("priming.tsv")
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


def prime(tokens: list[Token], stop: bool) -> list[Token]:
    """The tokens, with the words that `priming.tsv` adds to them."""
    letters = [letter(token.shown if " " in token.word else token.word) for token in tokens]
    letters = [
        "P" if each == "k" and before in "vbszghef" else "j" if each in "Jk" else each
        for before, each in pairwise(["^", *letters])
    ]
    letters[0] = _opener([token.word for token in tokens], stop) or letters[0]
    signature = "".join(letters) + "." * stop
    added: dict[int, list[Token]] = {}
    names = set()
    for pattern, words, form, openers in _patterns():
        if (added and pattern.pattern[0] == "^") or (openers and tokens[0].word not in openers):
            continue
        for match in pattern.finditer(signature):
            place = match.start(1)
            if place in added:
                continue
            added[place] = [Token(word.lower(), word, expected=form) for word in words]
            index = min(place + (letters[place] in "RX"), len(tokens) - 1)
            if form == "name":
                names.add(place)
                tokens[place - 1].name = tokens[place]
            elif form not in ("kept", "-"):
                tokens[index].expected = form
                if form != "noun":
                    signature = f"{signature[:index]}V{signature[index + 1 :]}"
    return [
        each
        for index, token in enumerate(tokens)
        if index not in names
        for each in (*added.get(index, ()), token)
    ]
