"""Finds the spans of a flat text that must come back byte for byte."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from shalt.analysis.tables import lines
from shalt.formats import placeholders
from shalt.messages.syntaxes import ATOM
from shalt.messages.syntaxes.addresses import JAPANESE_NAME
from shalt.structures.dependency import LITERAL, NUMBER, NUMBER_PLACEHOLDER, ONE, PLACEHOLDER

_PICTURES = r"\u2600-\u27bf\u2b00-\u2bff\u231a-\u23ff\U0001f000-\U0001faff"

_WORDS = {"name": LITERAL, "placeholder": PLACEHOLDER, "count": NUMBER_PLACEHOLDER, "one": ONE}

_NAME = rf"(?:[\w.~$-]|(?<=\w)'(?=\w)|{JAPANESE_NAME})"
# A path that has Japanese or an apostrophe in it. Others are found as any identifier is.
_PATH = (
    r"(?<![\w/\\.\u3005-\u9fff])(?:(?:~|\.{1,2}|(?=/[\w.]))/|[A-Z]:\\)"
    r"(?=[\w./\\~$-]{0,200}(?:(?<=[/\\])[^\0-\u3040を]|\w'\w{1,20}[/\\.]\w))"
    rf"(?:{_NAME}|[/\\])+(?<!\.)"
)
# Scripts whose vowels are marks, which would otherwise end the word.
_MARKED_SCRIPT = r"[\u0590-\u109f\u1780-\u17ff][\u0590-\u109f\u1780-\u17ff\u200c\u200d]*"

# The atoms that a message leaves written out, and other spans whose ends are plain. It saves time
# to know that none starts at a space, in Japanese, or between two small letters.
_DELIMITED = re.compile(
    r"(?![ \u3040-\u9fff]|(?<=[a-z])[a-z])(?:" + "|".join([
        r"(?<=[a-z] )[A-Z][a-z]+(?:-[A-Z][a-z]+)+:(?= [^A-Z])",  # a header's name in a sentence
        *lines("signs"), r"\$[@?#*!](?![\w{])",
        r"\b\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)?\b", r"(?<![\w.,-])\d+(?:\.\d+)? [KMGT]iB\b",
        r"[#*0-9]\ufe0f?\u20e3", rf"[{_PICTURES}][{_PICTURES}\ufe0f\u200d\U000e0020-\U000e007f]*",
        r"(?P<stand_in>[\U000f0000-\U0010ffff])", r"[\ue000-\uf8ff\ud800-\udfff\ufffc]",
        ATOM, _PATH, _MARKED_SCRIPT,
    ]) + ")",
    re.ASCII,
)  # fmt: skip

# A run of characters that may be code, once the delimited spans are blanked out with NUL.
_LETTER = r"A-Za-z0-9\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0300-\u036f"
_SIGNS = "¥￥€£±−"
_PART = rf"[{_LETTER}\0_/\\~@#$%^&*+=|<>-]"
_TOKEN = re.compile(
    rf"(?:(?<![.{_LETTER}\0)\]])\.{{1,2}}(?=[A-Za-z/])|(?<!\d)[{_SIGNS}](?=\d))?{_PART}+"
    rf"(?:(?:\.|::?|(?<=\d),(?=\d{{3}}(?!\d))|(?<=\d)–(?=\d)){_PART}+"
    rf"|\((?:\d\w{{0,3}}|\*)?\){_PART}*|(?<=[_=\0])[\[(][!-'*-Z^-~\0]{{1,60}}[\])]{_PART}*"
    rf"|(?<=[a-z])\([A-Z_]{{2,40}}\)"
    rf"|(?<=[A-Z])\((?!e?s\))(?:[!-'*-~\0]|\([ -'*-~\0]{{0,40}}\)|(?<=;) ){{1,80}}\)"
    rf"|(?<=[{_LETTER}])\[[!-Z^-~\0]{{0,60}}\]{_PART}*)*"
)
_NUMBER = re.compile(rf"[-+{_SIGNS}]?\d+(?:[.,:/~–-]\d+)*%{{0,2}}")
_MEASURE = re.compile(r"\d+(?=-[a-z]{3,}$)")
_WORD = re.compile(r"[^\W\d_]+(?:[-\u0300-\u036f]+[^\W\d_]+)*[\u0300-\u036f]*")
_CAMEL = re.compile(r"[a-z][A-Z]|[A-Z]{2}[a-z]{2}")
_ALTERNATIVES = re.compile(r"([A-Za-z]{2,})/([A-Za-z]{2,})")
_SYMBOLS = re.compile(r"[_/\\~@#$%^&*+=|<>-]+")


class Span(NamedTuple):
    at: int
    to: int
    word: str


def protected_spans(text: str, is_word: Callable[[str], bool]) -> Iterator[Span]:
    """Placeholders, code, commands, options, paths, addresses, numbers and emoji, in order."""
    spans, done = list(_single_spans(text, is_word)), 0
    for match in _commands().finditer(text):
        at, to = match.span()
        first = bisect_right(spans, at, key=lambda span: span.to)
        last = bisect_left(spans, to, key=lambda span: span.at)
        if all(
            each.word == LITERAL and at <= each.at and each.to <= to for each in spans[first:last]
        ):
            yield from spans[done:first]
            yield Span(at, to, LITERAL)
            done = last
    yield from spans[done:]


@cache
def _commands() -> re.Pattern[str]:
    """A program with its subcommand or its options, which is typed as a whole."""
    rows = [line.replace(" ", "|").partition("\t") for line in lines("commands")]
    option = r" --?[A-Za-z][\w-]*(?:=[\w/.-]*\w)?"
    commands = "|".join(
        f"(?:{programs})(?: (?:{subcommands or '(?!)'})|{option})"
        for programs, _, subcommands in rows
    )
    return re.compile(rf"(?<![\w./-])(?:sudo )?(?:{commands})(?:{option})*(?![\w=-])", re.ASCII)


def _single_spans(text: str, is_word: Callable[[str], bool]) -> Iterator[Span]:
    delimited = {match.start(): match for match in _DELIMITED.finditer(text)}
    blanked = _DELIMITED.sub(lambda match: "\0" * len(match[0]), text) if delimited else text
    for match in _TOKEN.finditer(blanked):
        token, (at, to) = match[0], match.span()
        if token.isalpha() and token[1:].islower():
            continue
        if "\0" in token:
            yield from _around_delimited(blanked, at, to, delimited)
        elif _NUMBER.fullmatch(token):
            yield Span(at, to, NUMBER)
        elif measure := _MEASURE.match(token):
            yield Span(at, at + measure.end(), NUMBER)
        elif not _is_prose(token, is_word):
            yield Span(at, to, LITERAL)


def _is_prose(token: str, is_word: Callable[[str], bool]) -> bool:
    if _WORD.fullmatch(token):
        return not _CAMEL.search(token)
    if either := _ALTERNATIVES.fullmatch(token):
        return all(is_word(word.lower()) and not word.isupper() for word in either.groups())
    return token in ("e.g", "i.e", "E.g", "I.e") or _SYMBOLS.fullmatch(token) is not None


def _around_delimited(
    blanked: str, at: int, to: int, delimited: dict[int, re.Match[str]]
) -> Iterator[Span]:
    """A token with a delimited span in it is one name, unless the rest of it is plain words."""
    rest = blanked[at:to].replace("\0", "")
    words = re.findall("[^\0]+", blanked[at:to])
    has_stand_in = any(delimited[i]["stand_in"] for i in range(at, to) if i in delimited)
    are_words = has_stand_in and all(len(w) > 1 and w.isalpha() and w[1:].islower() for w in words)
    if rest and not are_words and not (rest.isalpha() and len(rest) > 2 and rest[1:].islower()):
        yield Span(at, to, LITERAL)
        return
    for run in re.finditer("\0+", blanked[at:to]):
        start, end = at + run.start(), at + run.end()
        match = delimited.get(start)
        if match is None or match.end() != end or not (match["placeholder"] or match["stand_in"]):
            yield Span(start, end, LITERAL)
        else:
            yield Span(start, end, _WORDS[placeholders.stands_for(match[0])])
