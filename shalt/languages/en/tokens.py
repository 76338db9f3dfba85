"""Tokens of a unit, as the parser is to see them."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en.inflection import PREFIX, lemma, undoes
from shalt.languages.en.tables import categories, pairs, rows, word_groups, word_list

_TOKEN = re.compile(
    r"""(?ix)
    \b(?:[a-z]\.){2,}+ | \b(?:etc|vs)\.                       # abbreviations
    | \bcan(?=not\b) | [a-z]{1,9}?(?=n't\b) | n't\b           # the halves of a negative
    | (?<=\S)'(?:s|ll|re|ve|m|d)\b | (?<=s)'(?=\s\w)          # clitics
    | [^\W_]+(?:[-_][^\W_]+)*
    | ([^\w\s,\ue000\ue001])\1* | \S
    """
)
_ENGLISH_ENDING = re.compile("(?:ed|ing|ly|[ai]ble|i[sz]e|ify|ive|al|ous|less|[^s]s)$")
_SMALL_IN_HEADLINES = ("D", "P", "F", "T", "C")
_MASKS = {NAME_MASK: "name", NUMBER_MASK: "number"}


@dataclass(slots=True)
class Token:
    word: str
    """Lower case, unless it is a name or an acronym."""
    shown: str
    """What the parser sees."""
    start: int = -1
    """Negative for a word that priming added."""
    end: int = -1
    capital: bool = False
    """A common word that a capital marks out in running text, as a menu's name is."""
    expected: str = ""
    """The FORM that priming takes it to have, or `kept` on an added word that the grammar sees."""
    in_compound: bool = False
    """It opens one of `compounds.txt`, or is a keyword in capitals, and so is a noun."""
    name: "Token | None" = None
    """A mask in apposition to it, which the parser reads better without."""
    pile: "tuple[Token, ...]" = ()
    """Likewise the nouns that surely stand in a compound before it."""
    items: "tuple[Token, ...]" = ()
    """Likewise the rest of a list that it opens, with the commas and the conjunction."""

    @property
    def stands_for(self) -> str:
        """The single word that is of its class."""
        plain = " " not in self.word and self.word not in pairs("multiwords.tsv")
        return self.word if plain and not self.in_compound else self.shown


def tokenise(text: str, sentence: bool = False) -> list[Token]:
    matches = [
        match
        for match in _TOKEN.finditer(text.replace("’", "'"))
        if not _is_hyphen(text, match.start(), match.end())
    ]
    words = [match[0] for match in matches]
    names = sentence and bool(words) and words[0].lower() in word_list("naming-verbs.txt")
    headline = not names and _is_headline(words, sentence)
    shouted = text.isupper() and _has_function_word([word.lower() for word in words])
    first = next((match for match in matches if match[0][0].isalpha()), None)
    tokens = [
        _token(_calm(each[0]) if shouted else each[0], *each.span(), headline or each is first)
        for each in matches
    ]
    if not text.isupper():
        _mark_keywords(words, tokens)
    for token, following in pairwise(tokens):
        if f"{token.word}_{following.word}".removesuffix("s") in _compounds():
            token.shown, token.in_compound = pairs("stand-ins.tsv")["noun"], True
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if before.word in pairs("field-names.tsv").get(token.word, "").split() and (
            "N" in categories(after.word)
        ):
            token.word, token.shown = token.word.capitalize(), pairs("stand-ins.tsv")["name"]
    return _join_multiwords(tokens)


def _mark_keywords(words: list[str], tokens: list[Token]) -> None:
    """Capitals after a determiner make a name of any word: the NOT operator, an ORDER BY clause."""
    named = False
    for (before, word), token in zip(pairwise(words), tokens[1:], strict=True):
        opens = named or word_groups("function-words.tsv").get(before.lower()) == "D"
        if named := opens and len(word) > 1 and word.isalpha() and word.isupper():
            token.word, token.capital = word, False
            if word.lower() in word_groups("function-words.tsv") or categories(word.lower()):
                token.shown, token.in_compound = pairs("stand-ins.tsv")["name"], True


@cache
def _compounds() -> frozenset[str]:
    return frozenset(each.removesuffix("s") for each in word_list("compounds.txt"))


def _is_hyphen(text: str, start: int, end: int) -> bool:
    """A hyphen that ties a mask to a word, as in "64-bit", says no more than their order."""
    pair = text[start - 1 : start] + text[end : end + 1]
    return text[start:end] == "-" and sorted(map(_kind, pair)) == ["letter", "mask"]


def _kind(char: str) -> str:
    return "mask" if char in _MASKS else "letter" if char.isalpha() else ""


def _is_headline(words: list[str], sentence: bool) -> bool:
    """Whether capitals are the unit's style, and so mark no names."""
    closed = word_groups("function-words.tsv")
    lower = [word for word in words if word.islower()]
    if sentence:
        return all(closed.get(word) in _SMALL_IN_HEADLINES for word in lower)
    return all(word in closed or len(word) <= 3 for word in lower)


def _has_function_word(words: list[str]) -> bool:
    return len(words) > 2 and any(word in word_groups("function-words.tsv") for word in words)


def _calm(word: str) -> str:
    """A word of a unit that is all in capitals, as it is usually spelled."""
    return word.lower() if _is_known(word.lower()) else word


def _token(text: str, start: int, end: int, styled: bool) -> Token:
    stand_ins, lower = pairs("stand-ins.tsv"), text.lower()
    if text in _MASKS:
        return Token(text, stand_ins[_MASKS[text]], start, end)
    if lower in pairs("contractions.tsv") and not (text.isupper() and len(text) == 2):
        full = pairs("contractions.tsv")[lower]
        return Token(full, full, start, end)
    if text == lower or not _is_common(text, start == 0):
        return Token(text, text if text[0].isalnum() else stand_ins.get(text, text), start, end)
    named = not styled and lower not in word_groups("function-words.tsv")
    shown = stand_ins["name"] if named else lower if styled else text
    return Token(lower, shown, start, end, capital=not styled)


@lru_cache(maxsize=1 << 12)
def _is_common(text: str, first: bool) -> bool:
    """Whether a capitalised word is an ordinary one rather than a name."""
    parts = text.split("-")
    if text.lower() in word_groups("pronouns.tsv") and text.istitle() and len(text) > 1:
        return True
    if text.isupper() and word_groups("function-words.tsv").get(text.lower()) in (
        "M",
        "O",
        "X",
        "Y",
    ):
        return True
    if len(text) == 1:
        return first and word_groups("function-words.tsv").get(text.lower()) == "D"
    if text in word_list("product-names.txt"):
        return False
    name = text in word_list("names.txt.gz")
    opens = first and text.lower() in word_list("opening-verbs.txt.gz")
    if (name and not opens) or not all(p[1:] == p[1:].lower() for p in parts):
        return False
    return all(_is_known(part.lower()) for part in parts) or _is_known(text.lower())


def _is_known(word: str) -> bool:
    forms = [
        ("N", "plural"),
        ("V", "s"),
        ("V", "ed"),
        ("V", "past"),
        ("V", "ing"),
        ("ADJ", "comparative"),
        ("ADJ", "superlative"),
    ]
    return (
        bool(categories(word))
        or word in word_groups("function-words.tsv")
        or undoes(word)
        or any(lemma(category, word, form, guess=False) != word for category, form in forms)
    )


@lru_cache(maxsize=1 << 12)
def is_foreign(word: str) -> bool:
    """Whether a word in lower case is no English one, nor looks like one: a program's name."""
    last = word.rpartition("-")[2]
    english = _ENGLISH_ENDING.search(word) or all(map(_is_known, word.split("-")))
    return (
        word.islower()
        and " " not in word
        and not english
        and categories(last)[:1] != "J"
        and not PREFIX.match(word)
    )


@cache
def _multiwords() -> dict[str, list[tuple[list[str], str, list[str]]]]:
    """By first word and longest first: the words, their stand-in, and what must not follow."""
    table: dict[str, list[tuple[list[str], str, list[str]]]] = {}
    for phrase, shown, *barred in sorted(rows("multiwords.tsv"), key=lambda row: -len(row[0])):
        words = phrase.split()
        table.setdefault(words[0], []).append((words, shown, " ".join(barred).split()))
    return table


def stand_in(word: str) -> str:
    """What the parser sees for a word that may be a multi-word."""
    table = pairs("multiwords.tsv")
    return table.get(word) or table.get(f"{word} ,") or pairs("stand-ins.tsv").get(word, word)


def _join_multiwords(tokens: list[Token]) -> list[Token]:
    joined, index = [], 0
    while index < len(tokens):
        token, length = tokens[index], 1
        following = tokens[index + 1].word if index + 1 < len(tokens) else ""
        for words, shown, barred in _multiwords().get(token.word, ()):
            if len(words) > 1 and words[1] != following:
                continue
            ahead = [each.word for each in tokens[index : index + len(words) + 1]] + [""]
            if ahead[: len(words)] == words and ahead[len(words)] not in barred:
                length = len(words) - (words[-1] == ",")
                phrase = " ".join(words[:length])
                if shown[0] == "=":
                    phrase = shown[1:]
                    shown = stand_in(phrase)
                token = Token(phrase, shown, token.start, tokens[index + length - 1].end)
                break
        joined.append(token)
        index += length
    return joined
