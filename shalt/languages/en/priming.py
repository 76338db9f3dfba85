"""Priming: words added to a unit so that the parser takes it for what it is."""

import re
from enum import Enum

from shalt.languages.en.letters import VERB_LETTERS, letter, letters_of, lines, verb_form
from shalt.languages.en.openers import UNSETTLED, verb_odds
from shalt.languages.en.tables import pairs
from shalt.languages.en.tokens import Token

_LABEL_LENGTH = 5
_BEFORE_VERB = re.compile("v[UQD]|[ef][PT]|[LN]?X|(?<=z)W[AMv]|(?<=[sz])(?:v(?:[PTRS]|$)|eR)")
_LONE_VERB = re.compile("[bz](?:S|R?$|L[^AMs]*$)")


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
    return VERB_LETTERS[verb_form(words[0])[1]][odds < bar]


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
    for line in lines("priming.tsv", 2, tokens):
        words, form = line.fields
        if line.pattern.pattern[0] == "^" and (added or not _may_open(kind, form)):
            continue
        for match in line.matches(signature, tokens):
            place = match.start(1)
            if place in added:
                continue
            added[place] = [Token(w.lower(), w, expected=form) for w in words.strip("-").split()]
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
        return form in ("kept", "-")
    return kind is not Kind.PHRASE and (form != "noun" or kind in (Kind.LABEL, Kind.SENTENCE))
