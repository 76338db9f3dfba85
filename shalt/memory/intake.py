"""The one check that a pair passes on its way into the memory, whichever door it came by."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from shalt.formats.placeholders import PLACEHOLDER, without_number
from shalt.knowledge.base import general_lexicon
from shalt.languages import LANGUAGES, adapter
from shalt.memory.store import Lesson
from shalt.messages import Message
from shalt.messages.guard import compared
from shalt.structures.errors import PairError, ShaltError
from shalt.structures.records import Entry, Pair, checked_pairs

_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")
_QUOTED = re.compile(r"`[^`]*`|\([^()]*\)|\"[^\"]*\"|“[^“”]*”|「[^「」]*」")
_CODE = re.compile(r"`[^`]*`|<[^<>]*>|\S*[\w)][_./\\:@=]+[\w(]\S*|(?<!\S)--?\w\S*")
_WORD = re.compile(r"[^\W\d_]+")
_ABBREVIATION = 3


def lesson_of(entry: Entry, origin: str) -> Lesson:
    """Raises PairError, which names the cause, unless the sides can translate each other."""
    pair = Pair(entry.english.strip(), entry.japanese.strip())
    if not all(pair):
        raise PairError("a side is empty")
    if _UNSTORABLE.search("".join((*pair, entry.context, origin))):
        raise PairError("it holds a NUL or a lone surrogate, which is not text")
    if cause := _wrong_language(*pair) or _wrong_placeholders(*pair):
        raise PairError(cause)
    return Lesson(pair, "", entry.context, origin, entry.source)


def given_lessons(
    pairs: Iterable[tuple[str, str]] | Mapping[str, str], origin: str = "program", context: str = ""
) -> list[Lesson]:
    """Those of a program's pairs. One faulty pair refuses them all."""
    lessons = []
    for number, pair in enumerate(checked_pairs(pairs), 1):
        try:
            lessons.append(lesson_of(Entry(*pair, context), origin))
        except PairError as cause:
            raise PairError(f"pair {number}: {cause}") from None
    return lessons


def file_lessons(
    entries: Iterable[Entry], name: str, origin: str, report: Callable[[str], None]
) -> list[Lesson]:
    """Those of a file's entries. Faulty ones are reported, unless there are no others."""
    lessons, faults = [], []
    for entry in entries:
        try:
            lessons.append(lesson_of(entry, origin))
        except PairError as cause:
            place = f"{name}:{entry.line}" if entry.line else f"{name}: {entry.english[:40]!r}"
            faults.append(f"{place}: {cause}")
    if len(faults) > 1 and not lessons:
        raise ShaltError(f"none of {len(faults)} pairs can be learned; the first is {faults[0]}")
    for fault in faults:
        report(fault)
    return lessons


def origin_of(path: Path) -> str:
    """A file's whole path, as text even if its name is in another encoding."""
    return str(path.resolve()).encode("utf-8", "backslashreplace").decode()


def _wrong_placeholders(english: str, japanese: str) -> str:
    message = Message(english) if "{" in english else None
    if message and any(mark.branches for _, _, mark in message.tokens):
        # The braces of a plural or a select hold words, and each language has its own branches.
        found = compared(message, message.reread(japanese))
        return "; ".join(each.message for each in found if each.breaks_program)
    ours, theirs = (
        Counter(without_number(each[0]) for each in PLACEHOLDER.finditer(side) if each[0] != "%%")
        for side in (english, japanese)
    )
    lacks = [
        f"the {side} lacks {' '.join(missing)}"
        for side, missing in (("Japanese", ours - theirs), ("English", theirs - ours))
        if missing
    ]
    return f"the placeholders differ: {' and '.join(lacks)}" if lacks else ""


def _wrong_language(english: str, japanese: str) -> str:
    latin, wide = (adapter(language).script for language in LANGUAGES)
    own = _QUOTED.sub(" ", english) if latin.search(english) else english
    letters = "".join(_WORD.findall(own))
    if 2 * sum(map(len, latin.findall(letters))) < len(letters):
        return "the English side is not in English"
    if not wide.search(japanese):
        return "" if _is_name(japanese, english) else _NOT_JAPANESE[english == japanese]
    return ""


_NOT_JAPANESE = (
    "the Japanese side is not in Japanese",
    "the Japanese side is the English one; a name that stays as it is belongs in the glossary",
)


def _is_name(text: str, english: str) -> bool:
    """Whether Japanese may well have just this: names, abbreviations, code and placeholders."""
    words = _WORD.findall(_CODE.sub(" ", PLACEHOLDER.sub(" ", text)))
    spelled = [word for word in words if word.islower() or word.istitle()]
    kept = set(_WORD.findall(english.lower()))
    if any(len(word) > _ABBREVIATION and word.lower() not in kept for word in spelled):
        return False
    common = [
        word
        for word in spelled
        if len(word) > 2 and general_lexicon().is_common_word(LANGUAGES[0], word.lower())
    ]
    is_prose = sum(map(str.islower, spelled)) > 1 or (len(words) > 1 and text.endswith((".", "?")))
    return not (is_prose or any(map(str.islower, common)) or 0 < len(common) == len(words))
