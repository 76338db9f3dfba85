"""Hides from the parser the words whose place is sure, and shows plainer ones for hard words."""

import re
from functools import cache

from shalt.languages.en.priming import letters_of, marked
from shalt.languages.en.tables import named_words, pairs, patterns
from shalt.languages.en.tokens import Token, is_foreign


@cache
def _table() -> list[tuple[re.Pattern[str], str, frozenset[str]]]:
    return [
        (pattern, action, named_words(words))
        for pattern, (action, *words) in patterns("simplifications.tsv")
    ]


def simplify(tokens: list[Token]) -> list[Token]:
    """The primed tokens, after each line of `simplifications.tsv` in turn."""
    letters = _letters(tokens)
    for pattern, action, words in _table():
        hidden: set[int] = set()
        for match in pattern.finditer(marked(letters, tokens, words)):
            for group in range(1, pattern.groups + 1):
                start, end = match.span(group)
                if start >= 0 and all(token.start >= 0 for token in tokens[start:end]):
                    hidden.update(_apply(action, tokens, start, end))
        if hidden:
            tokens = [token for index, token in enumerate(tokens) if index not in hidden]
            letters = _letters(tokens)
    return tokens


def _letters(tokens: list[Token]) -> str:
    return "".join(
        "V" if token.start >= 0 and token.expected not in ("", "noun")
        else "x" if letter == "n" and is_foreign(token.word)
        else letter
        for token, letter in zip(tokens, letters_of(tokens), strict=True)
    )  # fmt: skip


def _apply(action: str, tokens: list[Token], start: int, end: int) -> range:
    """The places of the tokens that the action hides."""
    if action == "name":
        tokens[start - 1].name = tokens[start]
    elif action == "pile":
        if any(token.name for token in tokens[start:end]):
            return range(0)
        tokens[end].pile = tuple(tokens[start:end])
        tokens[end].expected = tokens[start].expected
    elif action == "hyphen":
        first, second = tokens[start - 1], tokens[start]
        first.word = f"{first.word}-{second.word}"
        first.shown, first.end, first.capital = (
            pairs("stand-ins.tsv")["adjective"],
            second.end,
            False,
        )
    elif action[0] == ">":
        word = action[1:]
        tokens[start].word, tokens[start].shown = word, pairs("multiwords.tsv").get(word, word)
        return range(0)
    elif action != "drop":
        for token in tokens[start:end]:
            token.shown = pairs("stand-ins.tsv")[action.removeprefix("=")]
        return range(0)
    return range(start, end)
