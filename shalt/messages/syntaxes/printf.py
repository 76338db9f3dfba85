"""printf in its dialects, named as gettext's flags name them."""

import re

from shalt.formats import placeholders
from shalt.messages.model import Kind, Mark, Syntax, matches
from shalt.messages.syntaxes.braces import placeholder

QUOTED = r"%<[^%\n]{0,200}%>"
"""GCC's way to quote code."""

_NUMBER = r"(?:\d+\$)?"
_INDEX = r"(?:\[\d+\])?"
_SIZE = rf"(?:\d+|\*{_NUMBER})?(?:\.(?:\d+|\*{_NUMBER})?)?"
_C = rf"{_NUMBER}[-+ #0'I]*{_SIZE}(?:<PRI\w+>|(?:hh|ll|I64|[hlLqjzZt])?[A-Za-z@])"
# What follows the percent sign, and whether a translation may number it.
_DIALECTS = {
    "c": (_C, True),
    "objc": (rf"{_NUMBER}#@\w+@|{_C}", True),
    "awk": (_C, True),
    "tcl": (_C, True),
    "perl": (rf"{_NUMBER}[-+ #0]*(?:\*?v)?{_SIZE}(?:ll|[hlLqV])?[A-Za-z]", True),
    "php": (rf"{_NUMBER}(?:[-+ 0]|'.)*\d*(?:\.\d+)?l?[A-Za-z]", True),
    "java-printf": (r"(?:\d+\$|<)?[-#+ 0,(]*\d*(?:\.\d+)?[tT]?[A-Za-z]", True),
    "python": (rf"(?:\((?:[^()]|\([^()]*\)){{0,200}}\))?[-+ #0]*{_SIZE}[hlL]?[A-Za-z]", False),
    "go": (rf"[-+ #0]*{_INDEX}(?:\d+|\*)?(?:\.{_INDEX}(?:\d+|\*)?)?{_INDEX}[A-Za-z]", False),
    "ruby": (rf"\{{\w+\}}|[-+ #0]*(?:<\w+>)?{_C}", False),
    "javascript": (_C, False),
    "lua": (_C, False),
    "qt": (r"L?(?:\d\d?|n)", False),
    "kde": (r"\d+", False),
}  # fmt: skip


def _guessed(found: re.Match[str]) -> Mark | None:
    if found[0] == "%%" or (found[0].startswith("%<") and found[0].endswith("%>")):
        return Mark(Kind.WORD, sort="code")
    return placeholder(found[0])


def _dialect(name: str, conversion: str, numbers: bool) -> Syntax:
    is_printf = name not in ("qt", "kde")

    def mark(found: re.Match[str]) -> Mark:
        raw = found[0]
        if raw == "%%":
            return Mark(Kind.WORD, sort="code")
        if raw == "%n" and name == "java-printf":
            return Mark(Kind.BREAK)
        is_free = re.match(r"%(?:\d+\$|[({]|m$)|.*(?:\[\d+\]|<[a-z]\w*>)", raw) or not is_printf
        is_count = raw[-1] in "diufn" or "<PRI" in raw or placeholders.stands_for_number(raw)
        return Mark(Kind.WORD, sort="placeholder", is_count=is_count, is_ordered=not is_free)

    return Syntax(
        f"{name}-format",
        matches(re.compile(f"%(?:{'%|' * is_printf}{conversion})", re.ASCII), mark),
        replaces=("printf",),
        escapes={"%": "%%"} if is_printf else {},
        numbers=numbers,
    )


DIALECTS = tuple(_dialect(name, *how) for name, how in _DIALECTS.items())
PRINTF = Syntax(
    "printf",
    matches(re.compile(f"{QUOTED}|{placeholders.PERCENT}", re.ASCII), _guessed),
    re.compile("%"),
    is_usual=True,
)
