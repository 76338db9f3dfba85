"""English inflection, and its inverse."""

import re
from functools import cache, lru_cache

from shalt.languages.en.tables import categories, rows, word_list

_SUFFIXES = {
    "plural": "s",
    "s": "s",
    "past": "ed",
    "ed": "ed",
    "ing": "ing",
    "comparative": "er",
    "superlative": "est",
}
_LETTERS = {"N": "N", "V": "V", "ADJ": "J", "ADV": "R"}
PREFIX = re.compile(r"(?:.*-|un|re|de|pre|mis|over|under|auto|sub)(?=...)")
_CONSONANT_Y = re.compile(r"[^aeiou]y$")


def _table() -> list[list[str]]:
    return rows("irregular-forms.tsv.gz") + rows("inflection-overrides.tsv")


@cache
def _irregular() -> dict[tuple[str, str, str], str]:
    """Each form that is not regular, by category, lexeme and FORM."""
    return {(category, lexeme, form): word for category, lexeme, form, word in _table()}


@cache
def _lexemes() -> dict[tuple[str, str, str], str]:
    return {(cat, word, form): lexeme for cat, lexeme, form, word in _table() if " " not in lexeme}


def regular(word: str, form: str) -> str:
    """The form by the spelling rules alone, which do not double consonants."""
    suffix = _SUFFIXES.get(form, "")
    if suffix == "s":
        if _CONSONANT_Y.search(word) and word.islower():
            return word[:-1] + "ies"
        return word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")
    if suffix == "ing":
        return re.sub(r"(?<=.[^eoy])e$", "", word) + suffix
    if suffix and _CONSONANT_Y.search(word):
        return word[:-1] + "i" + suffix
    return word.removesuffix("e") + suffix if suffix else word


def is_graded(category: str, lexeme: str) -> bool:
    """Whether the word compares by a suffix."""
    return (category, lexeme, "comparative") in _irregular()


def is_mass(lexeme: str) -> bool:
    return lexeme.rpartition(" ")[2] in word_list("mass-nouns.txt")


def is_plural(lexeme: str) -> bool:
    """Whether a noun is plural as it stands, as a glossary's "user settings" is."""
    last = lexeme.rpartition(" ")[2].lower()
    return last.endswith("s") and lemma("N", last, "plural", guess=False) != last


@lru_cache(maxsize=1 << 12)
def inflect(category: str, lexeme: str, form: str) -> str:
    """A verb of several words inflects its first, anything else its last."""
    if form.endswith("title"):
        word = inflect(category, lexeme, form.removesuffix("title").rstrip("-"))
        return word[:1].upper() + word[1:]
    if (category, lexeme, form) in _irregular():
        return _irregular()[category, lexeme, form]
    if category == "V" and " and " in lexeme:
        return " and ".join(inflect(category, verb, form) for verb in lexeme.split(" and "))
    if category == "V" and " " in lexeme:
        first, _, rest = lexeme.partition(" ")
        return f"{inflect(category, first, form)} {rest}"
    if form in ("past-plural", "first"):
        return inflect(category, lexeme, "past" if form == "past-plural" else "present")
    if form not in _SUFFIXES or category not in _LETTERS or not re.search("[A-Za-z]$", lexeme):
        return lexeme
    if category == "N" and (is_mass(lexeme) or is_plural(lexeme)):
        return lexeme
    if " " in lexeme:
        rest, _, last = lexeme.rpartition(" ")
        return f"{rest} {inflect(category, last, form)}"
    prefix = PREFIX.match(lexeme)
    if prefix and ("-" in lexeme or _LETTERS[category] not in categories(lexeme)):
        return prefix[0] + inflect(category, lexeme[prefix.end() :], form)
    return regular(lexeme, form)


def stems(word: str, form: str) -> list[str]:
    """What the word would be a regular form of, likeliest first."""
    suffix = _SUFFIXES.get(form, "")
    stem = word.removesuffix(suffix)
    if stem == word or len(stem) < 2 or (suffix == "s" and stem.endswith("s")):
        return []
    if suffix == "s":
        found = [stem, stem[:-1], stem[:-2] + "y"]
    else:
        found = [stem + "e", stem, stem[:-1] + "y"]
    doubled = [stem[:-1]] if suffix != "s" and stem[-1] == stem[-2] else []
    return [each for each in found if regular(each, form) == word] + doubled


@lru_cache(maxsize=1 << 12)
def lemma(category: str, word: str, form: str, guess: bool = True) -> str:
    """The lexeme of which the word is that form; the word itself if there is none."""
    # "means" is no plural, but it is a form of a verb.
    if word in word_list("uninflected.txt") and (
        form != "s" or (category, word, form) not in _lexemes()
    ):
        return word
    candidates = stems(word, form)
    listed = [stem for stem in candidates if _LETTERS[category] in categories(stem)]
    exact = [stem for stem in listed if category == "V" and inflect(category, stem, form) == word]
    if exact:
        return exact[0]
    if (category, word, form) in _lexemes():
        return _lexemes()[category, word, form]
    if listed:
        return listed[0]
    prefix = PREFIX.match(word)
    if prefix and not categories(word).startswith("N") and "V" not in categories(word):
        rest = word[prefix.end() :]
        if (stem := lemma(category, rest, form, guess=False)) != rest:
            return prefix[0] + stem
    if not guess or not candidates or _LETTERS[category] in categories(word):
        return word
    known = [stem for stem in candidates if categories(stem)]
    if known or category != "V" or form == "s":
        return (known or candidates)[0]
    silent_e = re.search(r"([^aeiou][aiou][^aeiouwxy]|[cgsuvz]|[^aeiourl]l)e$", candidates[0])
    return candidates[0] if silent_e else candidates[-1]


def undoes(word: str) -> bool:
    """Whether it is made as "untag" is. The word table has such verbs as nouns, if at all."""
    return word.startswith("un") and categories(word) in ("", "N") and "V" in categories(word[2:])
