"""Priming: words added to a unit so that the parser takes it for what it is."""

from shalt.languages.en.letters import letters_of, lines
from shalt.languages.en.tokens import Token


def prime(tokens: list[Token], stop: bool) -> list[Token]:
    """The tokens, with the words that `priming.tsv` adds to them."""
    letters = letters_of(tokens)
    added: dict[int, list[Token]] = {}
    signature = "".join(letters) + "." * stop
    for line in lines("priming.tsv", 2, tokens):
        words, form = line.fields
        if line.pattern.pattern[0] == "^" and added:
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
    return [each for index, token in enumerate(tokens) for each in (*added.get(index, ()), token)]
