"""The English adapter."""

import re
from collections.abc import Mapping, Sequence

from shalt.languages.en import forest, inflection, spelling
from shalt.languages.en.numerals import in_figures
from shalt.languages.en.parser import Parser
from shalt.languages.en.priming import prime
from shalt.languages.en.simplification import simplify
from shalt.languages.en.tables import categories, word_groups, word_list
from shalt.languages.en.tokens import Token, tokenise
from shalt.structures.tree import Tree

# "Poorly-written" is read as two words.
_ADVERB_HYPHEN = re.compile(r"(?<=[a-z]{3}ly)(?<![ib]ly)-(?=[a-z]+(?:ed|en|lt)\b(?!-))")
# "(Re)start" is read as "start or restart", and "entry(s)" as "entries".
_OPTIONAL_PREFIX = re.compile(r"(?<!\S)\(([A-Za-z][a-z][bns]?)\)([a-z]{3,})")
_EITHER_NUMBER = re.compile(r"(?<=[a-z][^aeiou\W])y\((?:ie)?s\)")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code - 0xFEE0).isalnum()}
_STOPS = (".", "!", "?", ";")


class English:
    code = "en"
    script = re.compile("[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f]")

    def __init__(self) -> None:
        self._parser = Parser()

    def normalise(self, text: str) -> str:
        text = _ADVERB_HYPHEN.sub(" ", text.translate(_NARROW))
        if "(" in text:
            text = _EITHER_NUMBER.sub("ies", _OPTIONAL_PREFIX.sub(_both_words, text))
        return in_figures(text)

    def parse(self, units: Sequence[tuple[str, str]]) -> list[list[Tree]]:
        primed = {unit: tokens for unit in dict.fromkeys(units) if (tokens := prepare(*unit))}
        parses = dict(zip(primed, self._parser.parse(list(primed.values())), strict=True))
        forests = []
        for unit in units:
            forests.append(forest.build(primed[unit], parses[unit]) if unit in primed else [])
            for tree in forests[-1] if unit[1].strip() else ():
                tree.properties["STOP"] = unit[1].strip()
        return forests

    def lexeme(self, term: str) -> tuple[str, str]:
        term = " ".join(term.split())
        if term.lower() in word_groups("pronouns.tsv") and term.islower():
            return ("DET" if term in word_groups("determiners.tsv") else "PRON"), term
        words = [token.word for token in tokenise(term)]
        if len(words) != 1:
            return "N", term
        return forest.OPEN_CATEGORIES.get(categories(words[0])[:1], "N"), words[0]

    def relatives(self, lexeme: str) -> Sequence[str]:
        forms = {"V": ("ed", "ing"), "N": ("plural",), "ADJ": ("comparative", "superlative")}
        word = lexeme.lower()
        return [
            f"{category}:{stem}"
            for category, names in forms.items()
            for form in names
            if (stem := inflection.lemma(category, word, form, guess=False)) != word
        ]

    def word_class(self, category: str, lexeme: str) -> Mapping[str, str]:
        implied = word_groups("implied-features.tsv").get(lexeme)
        return {**self._class(category, lexeme), **({"IMPLIES": implied} if implied else {})}

    def _class(self, category: str, lexeme: str) -> Mapping[str, str]:
        if category == "N":
            opening = word_groups("gapless-nouns.tsv").get(lexeme)
            return _countability(lexeme) | ({"GAPLESS": opening} if opening else {})
        if category == "V":
            if (name := word_groups("verb-classes.tsv").get(lexeme.replace(" ", "_"))) is not None:
                return {"CLASS": name}
            return {}
        if category in ("ADJ", "ADV"):
            return {"GRADED": "T"} if inflection.is_graded(category, lexeme) else {}
        if category == "PRON":
            known = {"CLASS": word_groups("pronouns.tsv").get(lexeme, "sg")}
            negates = inflection.inflect(category, lexeme, "negative") != lexeme
            return {**known, "NEGATES": "T"} if negates else known
        if category in ("DET", "NUM"):
            usual = "pl" if category == "NUM" else "any"
            return {"CLASS": word_groups("determiners.tsv").get(lexeme, usual)}
        return {}

    def inflect(self, category: str, lexeme: str, form: str) -> str:
        return inflection.inflect(category, lexeme, form)

    def spell(self, words: Sequence[tuple[str, bool]], style: Mapping[str, str]) -> list[str]:
        return spelling.spell(words)

    def punctuate(self, mark: str, style: Mapping[str, str]) -> str:
        return spelling.punctuate(mark)


def _countability(noun: str) -> dict[str, str]:
    if inflection.is_plural(noun):
        return {"COUNT": "plural"}
    if noun in word_list("bare-nouns.txt"):
        return {"COUNT": "mass", "BARE": "T"}
    return {"COUNT": "mass"} if inflection.is_mass(noun) else {}


def _both_words(match: re.Match[str]) -> str:
    prefix, word = match.groups()
    return f"{word.title() if prefix[0].isupper() else word} or {prefix.lower()}{word}"


def prepare(text: str, mark: str) -> list[Token]:
    """What the parser is shown of a unit that ends in this punctuation."""
    stop = mark.strip()
    tokens = tokenise(text, stop in _STOPS)
    end = Token(".", stop if stop in ("!", "?") else ".")
    return [*simplify(prime(tokens, stop in _STOPS)), end] if tokens else []
