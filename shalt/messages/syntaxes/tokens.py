"""The tokens that Weblate and other tools put in place of placeholders and tags alike."""

import re
from collections.abc import Iterator

from shalt.messages.model import Kind, Mark, Part, Syntax, Text, Token, is_wide, neighbour
from shalt.messages.wording import wording

NAME = "token"
BRACKETED = r"\[[A-Z]+\d\w*\]"

_TOKEN = re.compile(r'\[X(\d{1,9})X\]|<x id="(\d{1,9})"></x>|⟦[^⟦⟧\s]{1,40}⟧')
_RUN = re.compile(f"(?:{_TOKEN.pattern})+")
# Japanese has no spaces to hug across, so there the phrase must not start or end in a particle.
_PHRASE = re.compile(r"[A-Za-z]{2}[^<>\n]{0,300}(?<=[!-~])|[ァ-ヿ一-鿿][^<>\n]{0,300}[ァ-ヿ一-鿿]")
_WORD_BEFORE = re.compile(r"[A-Za-z0-9]|(?<=[a-z])[.!?]")
_WORD_AFTER = re.compile(r"[A-Za-z0-9ァ-ヿ一-鿿]")
_CODE = re.compile(r"(?! )[ -;=?-~]+")
_COUNTED, _STRESSED = (re.compile(wording("en")[name]) for name in ("counted", "stressed"))
_ENTITY = re.compile(r"&#?\w+;")


def _read(text: Text) -> Iterator[Token]:
    runs = list(_RUN.finditer(text.masked))[::-1]
    while runs:
        first, second = runs.pop(), runs[-1] if runs else None
        if second and _is_link(text.raw, first, second):
            yield Token(*first.span(), _mark(Kind.OPEN, first))
            yield Token(second.start() - 1, second.end(), _mark(Kind.CLOSE, runs.pop()))
        elif second and _is_code(text.raw, first, second):
            # Of the four backticks of ``code``, Weblate hides the first and the third.
            is_double = text.raw[first.end()] == "`" and text.raw.startswith("`", second.end())
            end = runs.pop().end() + is_double
            yield Token(first.start(), end, _mark(Kind.WORD, first, second))
        elif second and _is_hugged(first, second):
            for kind, run in ((Kind.OPEN, first), (Kind.CLOSE, runs.pop())):
                yield Token(*run.span(), _mark(kind, run))
        else:
            mark = _mark(Kind.WORD, first)
            mark.is_count = bool(_COUNTED.match(text.raw, first.end()))
            yield Token(*first.span(), mark)


def _mark(kind: Kind, *runs: re.Match[str]) -> Mark:
    """A token may hide %s, so all keep their order."""
    tokens = (each[0] for run in runs for each in _TOKEN.finditer(run[0]))
    held = tuple(Mark(Kind.WORD, raw, sort="placeholder", is_ordered=True) for raw in tokens)
    return Mark(kind, name=NAME, sort="placeholder", held=held)


def _is_link(text: str, first: re.Match[str], second: re.Match[str]) -> bool:
    """Of `words <target>`_, Weblate hides the backtick, and after the space two things more."""
    has_target = text[second.start() - 1] == " " and len(_TOKEN.findall(second[0])) == 2
    return has_target and _width(first, second) == 1


def _is_code(text: str, first: re.Match[str], second: re.Match[str]) -> bool:
    """A token that hides one character is a backtick or an asterisk, and most often the former."""
    inside = text[first.end() : second.start()]
    if _width(first, second) != 1 or not _CODE.fullmatch(inside):
        return False
    at, to = first.start(), second.end()
    before, after = text[max(0, at - 8) : at], text[to : to + 8]
    return not _STRESSED.search(f"{before}*{inside}*{after}")


def _width(first: re.Match[str], second: re.Match[str]) -> int | None:
    """How many characters the first hides. Weblate numbers a token by its offset in the source."""
    start, end = (_TOKEN.match(run[0]) for run in (first, second))
    if not (start and end and start.lastindex and end.lastindex):
        return None
    between = _ENTITY.sub("&", first.string[first.end() : second.start()])
    return int(end[end.lastindex]) - int(start[start.lastindex]) - len(between)


def _is_hugged(first: re.Match[str], second: re.Match[str]) -> bool:
    """Whether two tokens hug a phrase, and so are taken for a pair of tags."""
    text = first.string
    touches = first.start() and _WORD_BEFORE.match(text, first.start() - 1)
    hugs = _PHRASE.fullmatch(text, first.end(), second.start())
    return bool(hugs and not touches and not _WORD_AFTER.match(text, second.end()))


def _fit(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    """A pair may hide reStructuredText's markup, which must not touch a letter."""
    for index, part in enumerate(parts):
        if isinstance(part, Mark) and part.name == NAME and part.kind in (Kind.OPEN, Kind.CLOSE):
            step = -1 if part.kind is Kind.OPEN else 1
            if (char := neighbour(pieces, index, step)).isalnum() and is_wide(char):
                pieces[index] = "".join((pieces[index], " ")[::step])


TOKENS = Syntax("tokens", _read, _TOKEN, is_usual=True, fit=_fit)
