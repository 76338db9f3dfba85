"""Finds the options that open a line of a command's help, before what it says of them."""

import re

from shalt.analysis.tables import label_words

_BRACKETED = r"<[^<>\s][^<>]{0,30}>"
_VALUE = rf"(?:{_BRACKETED}|[!-'*-;=?-~])+?"
_OPTION = rf"--?[A-Za-z0-9?][\w-]*(?:\[?={_VALUE}|\[\w+\])?"
_ARGUMENT = rf"{_BRACKETED}|\[[!-Z]+\]|[A-Z][A-Z0-9_:=-]+"
_FORM = rf"{_OPTION}(?: (?:{_ARGUMENT}))?"
_GOES_ON = "|".join(label_words()["after-subject"])
_OPTIONS = re.compile(
    rf"\s*{_FORM}(?:,? {_FORM}){{0,3}}(?:  +| (?!{_GOES_ON})(?=[^\s(\[=:,/|-]|(?<=> )-))", re.ASCII
)
# One bare option before a small letter is left to the grammar, as it may be a subject.
_UNSURE = re.compile(r"\s*[\w-]+ [a-z]", re.ASCII)
_TRANSLATED_ARGUMENT = re.compile(r"<[^\0-\x7f]")


def opening_options(text: str) -> tuple[int, int]:
    """Where their copied part ends, and where their description starts. Else two zeros."""
    if not (options := _OPTIONS.match(text)) or _UNSURE.match(text):
        return 0, 0
    argument = _TRANSLATED_ARGUMENT.search(options[0])
    return argument.start() if argument else options.end(), options.end()
