"""Hides from the parser the words whose place is sure, and shows plainer ones for hard words."""

from shalt.languages.en.letters import letters_of, lines
from shalt.languages.en.tables import pairs
from shalt.languages.en.tokens import Token, is_foreign, stand_in


def simplify(tokens: list[Token]) -> list[Token]:
    """The primed tokens, after each line of `simplifications.tsv` in turn."""
    tokens, letters = list(tokens), _letters(tokens)
    for line in lines("simplifications.tsv", 1, tokens):
        hidden: set[int] = set()
        for match in line.matches(letters, tokens):
            for start, end in map(match.span, range(1, line.pattern.groups + 1)):
                if start >= 0 and all(token.start >= 0 for token in tokens[start:end]):
                    hidden.update(_apply(line.fields[0], tokens, start, end))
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
    elif action == "items":
        tokens[start - 1].items = tuple(tokens[start:end])
    elif action == "pile":
        if any(token.name or token.items for token in tokens[start:end]):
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
        word = action[1:].replace("_", " ")
        tokens[start] = Token(word, stand_in(word), tokens[start].start, tokens[end - 1].end)
        return range(start + 1, end)
    elif action != "drop":
        for token in tokens[start:end]:
            token.shown = pairs("stand-ins.tsv")[action.removeprefix("=")]
        return range(0)
    return range(start, end)
