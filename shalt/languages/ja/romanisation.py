"""A word by its sound: in Hepburn, or as the English word that it may be borrowed from."""

import re
from functools import cache

from rapidfuzz.distance import Indel

from shalt.languages.en.tables import word_list
from shalt.languages.ja.sudachi import tokenise
from shalt.languages.ja.tables import words

# Shorter words sound like too many others.
_LOANWORD = re.compile("[ァ-ヺ][ァ-ヺー]{2,15}")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


@cache
def _table(label: str) -> tuple[re.Pattern[str], dict[str, str]]:
    """A pattern that takes the longest key, and the values."""
    values = {key: value for key, _, value in (w.partition("=") for w in words("sounds", label))}
    return re.compile("|".join(sorted(values, key=len, reverse=True))), values


def _replaced(label: str, text: str) -> str:
    keys, values = _table(label)
    return keys.sub(lambda match: values[match[0]], text)


def _reading(text: str) -> str:
    return "".join(each.reading_form() or each.surface() for each in tokenise(text))


def romanise(word: str) -> str:
    """A kanji that has no reading stays as it is."""
    if re.search("[^ぁ-ー]", word):
        # A compound that Sudachi lacks is read a kanji at a time.
        word = re.sub("[一-鿿]", lambda kanji: _reading(kanji[0]), _reading(word))
    text = _replaced("kana", word.translate(_TO_KATAKANA))
    text = re.sub("([aiueo])ー", lambda match: _replaced("long", match[1]), text)
    text = re.sub("ッ([^aiueo])", r"\1\1", text.replace("ッch", "tch"))
    return re.sub("[ッー]", "", text)


@cache
def _english() -> str:
    """Only words that manuals use: almost any sound is some word of a whole dictionary."""
    return "\n".join(["", *sorted(word_list("familiar-words.txt.gz")), ""])


def _is_personal_name(word: str) -> bool:
    found = tokenise(word)
    return len(found) == 1 and found[0].part_of_speech()[2] == "人名"


def origins(word: str) -> list[str]:
    """The English words that a word in katakana sounds like, the nearest in spelling first."""
    if not _LOANWORD.fullmatch(word) or _is_personal_name(word):
        return []
    sound, (keys, spellings) = romanise(word.replace("ッ", "")), _table("english")
    pattern = "".join(f"(?:{spellings[each]})e?" for each in keys.findall(sound))
    found = re.findall(f"\n({pattern})(?=\n)", _english())
    return sorted(found, key=lambda english: Indel.distance(english, sound))
