"""Finds what a sentence quotes or says in passing with no brackets around it."""

import re
from collections.abc import Iterator

from shalt.analysis.tables import any_line, label_words
from shalt.languages.adapter import NAME_MASK, Adapter

_WORDS = {name: f"(?:{'|'.join(words)})" for name, words in label_words().items()}
_LABEL = rf"[A-Z\ue000]\w*(?: (?:{_WORDS['in-paths']} )?[A-Z\ue000]\w*)*"
_WIDE_LABEL = r"[\u30a0-\u9fff\ue000]+(?:[\u306e\u3068][\u30a0-\u9fff\ue000]+)*"
_MENU_PATH = re.compile(
    rf"(?P<rest>[→▸] {_LABEL})|(?<=[a-z] )(?!\ue000){_LABEL}(?: [-→▸>] {_LABEL})+"
    rf"|(?<![\u30a0-\u9fff]){_WIDE_LABEL}(?:(?: - | ?[→▸] ?){_WIDE_LABEL}){{1,8}}"
    r"(?= ?[\u3040-\u309f])"
    rf"|(?<=[\u3040-\u309f] ){_WIDE_LABEL}(?: ?[→▸] ?{_WIDE_LABEL}){{1,8}}(?=[、。]|$)"
)
_NAME = re.compile(
    rf"(?<=[a-z] )(?P<first>[A-Z][a-z]+)(?=(?P<particle> {_WORDS['particles']}\b)?)"
    rf"(?: (?:{_WORDS['in-names']} (?:{_WORDS['article']} )?)?[A-Z][a-z]+)+(?![\w-])"
)
_SPACED_NAME = re.compile(
    rf"(?:(?:^|(?<=、)){_WIDE_LABEL}[\u3041-\u3093]?|(?<=[\u3040-\u9fff] )[\u3040-\u9fff]{{1,20}})"
    rf"(?= {_WORDS['after-spaced']})"
)
_CHOOSING = re.compile(rf"\b{_WORDS['choosing']} $", re.IGNORECASE)
_RUNNING_TEXT = re.compile(
    rf"\b(?=[a-z]{{4}})(?!{_WORDS['in-names']}\b)|\b[a-z]+\.$|^{_WORDS['openers']} "
)


def menu_paths(chars: str) -> Iterator[tuple[int, int]]:
    if any(arrow in chars for arrow in (" - ", "→", "▸", " > ")):
        # The rest of a path that opens its unit is not lifted, since the unit is cut at its arrows.
        for match in _MENU_PATH.finditer(chars):
            # Nor is "name - what it does", which opens a manual page.
            summary = match.start() == 0 and match[0].startswith(f"{NAME_MASK} - ")
            # Nor are the parts of a title: Audio Delay - Left.
            is_title = (
                " - " in match[0] and match[0][0].isascii() and not _RUNNING_TEXT.search(chars)
            )
            if not (match["rest"] or summary or is_title):
                yield match.span()


def spaced_names(chars: str) -> Iterator[tuple[int, int]]:
    """Names that only a space sets off, in a script that has no other use for one."""
    if not chars.isascii():
        yield from (m.span() for m in _SPACED_NAME.finditer(chars) if NAME_MASK not in m[0])


def verbal_names(language: Adapter, chars: str) -> Iterator[tuple[int, int]]:
    """Names in capitals that open with a verb, as a button's does: Save As."""
    for match in _NAME.finditer(chars):
        category = language.lexeme(match["first"].lower())[0]
        chosen = category == "ADJ" and _CHOOSING.search(chars, 0, match.start())
        verbal = match["particle"] or category == "V" or chosen
        if verbal and _RUNNING_TEXT.search(chars):
            yield match.span()


def loose_asides(chars: str) -> Iterator[tuple[int, int, slice]]:
    """What commas or dashes set off as parentheses would, and the words of it."""
    for match in any_line("asides").finditer(chars):
        if match.start() and match.lastindex:
            yield *match.span(), slice(*match.span(match.lastindex))
