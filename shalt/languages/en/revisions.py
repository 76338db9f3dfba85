"""Other ways to show the parser a unit whose parse is doubtful."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from shalt.languages.en.doubts import Doubt, Reading
from shalt.languages.en.letters import letter, verb_form
from shalt.languages.en.tables import categories, pairs, rows
from shalt.languages.en.tokens import Token

_TRIES = 2
_MAX_COST = 0.85
_CERTAIN = {"name as verb": "name", "noun as verb": "noun"}


class Revision(NamedTuple):
    """The tokens to parse instead, and how unlikely they are before they are parsed."""

    cost: float
    unit: list[Token]


def revisions(unit: list[Token], parse: list[Reading], found: list[Doubt]) -> list[Revision]:
    """The few that are likeliest to help."""
    settled = _settle(unit, parse, found)
    ranked = sorted(
        _guesses(settled, parse),
        key=lambda guess: guess[1].cost + min(abs(guess[0] - each.at) for each in found) / 10,
    )
    certain = [Revision(-0.1, settled)] if settled != unit else []
    likely = [revision for _, revision in ranked if revision.cost <= _MAX_COST]
    return [*_as_clause(unit, found), *certain, *likely][:_TRIES]


def _as_clause(unit: list[Token], found: list[Doubt]) -> list[Revision]:
    """The unit not primed as a label, if a word in it is usually a verb and was read as one."""
    verbs = [unit[each.at].word for each in found if each.kind == "clause in label"]
    if not any(categories(verb_form(word)[0]).startswith("V") for word in verbs):
        return []
    plain = [replace(token, expected="") if token.expected == "noun" else token for token in unit]
    kept = [new for new, old in zip(plain, unit, strict=True) if new is old or old.start >= 0]
    return [Revision(-0.2, kept)]


def _settle(unit: list[Token], parse: list[Reading], found: list[Doubt]) -> list[Token]:
    """A stand-in for each word that was read as it cannot be."""
    forms = {}
    for kind, index, weight in found:
        if kind == "primed verb":
            forms[index] = unit[index].expected
        elif kind == "verb as noun" and parse[index].tag == "NNS":
            forms[index] = "s"
        elif kind in ("end of compound", "split compound") and weight >= 1:
            forms[index] = "plural" if letter(unit[index].word) in "sz" else "noun"
        elif kind in _CERTAIN:
            forms[index] = _CERTAIN[kind]
    in_pile = False
    for index, token in enumerate(unit):
        if token.start >= 0:
            kind = letter(token.word)
            in_pile = (in_pile or token.expected == "noun") and kind not in "TWSUMA"
            if in_pile and parse[index].tag in ("VB", "VBP", "VBZ"):
                forms[index] = "plural" if kind in "sz" else "noun"
    stand_ins = pairs("stand-ins.tsv")
    return [
        replace(token, shown=stand_ins[forms[index]]) if index in forms else token
        for index, token in enumerate(unit)
    ]


@cache
def _table() -> list[tuple[re.Pattern[str], list[str], str, float]]:
    return [
        (re.compile(pattern), tags.split(), word, float(cost))
        for pattern, tags, word, cost in rows("revisions.tsv")
    ]


def _guesses(unit: list[Token], parse: list[Reading]) -> Iterator[tuple[int, Revision]]:
    """What each line of `revisions.tsv` proposes, and where."""
    signature = "".join(letter(each.stands_for) for each in unit)
    seen, label = set(), unit[0].expected == "noun"
    for pattern, tags, word, cost in _table():
        if label and any(tag.startswith("NN") for tag in tags):
            continue
        for match in pattern.finditer(signature):
            index = match.start(1)
            token, tag = unit[index], parse[index].tag
            if (index, word[0] == "+") in seen or token.start < 0:
                continue
            if word[0] == "+":
                changed = [Token(word[1:], word[1:]), token]
                extra = 0.0
            elif tag in tags and not token.capital and token.expected in ("", "noun"):
                changed = [replace(token, shown=word)]
                extra = _against_habit(token.word, tag)
            else:
                continue
            seen.add((index, word[0] == "+"))
            yield index, Revision(cost + extra, [*unit[:index], *changed, *unit[index + 1 :]])


def _against_habit(word: str, tag: str) -> float:
    """What it costs to take a word out of the category that it usually has."""
    usual = categories(verb_form(word)[0] or word)[:1]
    return (
        0.4 if (usual, tag[:2]) in (("N", "NN"), ("V", "VB")) and tag not in ("VBD", "VBN") else 0
    )
