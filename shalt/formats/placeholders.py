"""Placeholders as they stand in a flat text: written out, or as stand-ins."""

import re

PRIVATE = range(0xF0000, 0x110000)
_BLOCK = len(PRIVATE) // 8
STANDS_FOR = ("name", "placeholder", "count", "one")
"""A private-use character stands in for an atom. Its block tells which of these, and if ordered."""
_ORDERED = f"[{chr(PRIVATE[4 * _BLOCK])}-{chr(PRIVATE[-1])}]"

_PRINTF = (
    r"%(?:\d+\$|\([\w.-]+(?: \w+){0,5}\)|\[\d+\])?(?:'[*_.=-](?=\d)|,(?=[\d.]*[df]\b)|[-+#0']*)"
    r"(?:\d+|\*(?:\d+\$)?)?(?:\.(?:\d+|\*(?:\d+\$)?))?"
    r"(?:<PRI\w+>|(?:hh|ll|I64|[hlLzjtq])?[A-Za-z@])|(?<![\w%])(?<!\d )% [di]\b"
)
PERCENT = rf"%[A-Z][A-Z0-9_]{{2,}}%?(?![a-z])|%[a-z_]{{3,}}%(?![a-z%])|%%|{_PRINTF}|%L?\d+"
BRACES = "|".join([
    r"%?\{\{\{?[^{}\n]{0,200}\}\}\}?", r"[$%#]?\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,200}\}",
    r"\$\([\w.:-]+\)", r"\$[A-Za-z_]\w*\$?", r"\$\d+",
])  # fmt: skip
PLACEHOLDER = re.compile(f"{PERCENT}|{BRACES}|{_ORDERED}", re.ASCII)

_UNNUMBERED = re.compile(
    r"%(?![\d]+\$|[(%{\[]|L?\d+$|\w{3,}%$|[A-Z][A-Z0-9_]{2})|\{(?:[:!].*)?\}$|" + _ORDERED
)
_COUNT = re.compile(
    r"%(?:\d+\$|\(\w+\)|\[\d+\])?[-+#0', .\d*]*(?:<PRI\w+>|(?:hh|ll|[hlLzjt])?[diufgn])"
    r"|[%{(]+(?:n|num\w*|\w*count|total)[)}]+s?|\{\w*:[\d.,]*[dfn]\}"
)


def stand_in(stands_for: str, is_ordered: bool, number: int) -> str:
    return chr(PRIVATE[(STANDS_FOR.index(stands_for) + 4 * is_ordered) * _BLOCK + number % _BLOCK])


def stands_for(span: str) -> str:
    """Which of STANDS_FOR a stand-in or a placeholder is."""
    if ord(span[0]) in PRIVATE:
        return STANDS_FOR[PRIVATE.index(ord(span[0])) // _BLOCK % 4]
    return "count" if stands_for_number(span) else "placeholder"


def is_unnumbered(placeholder: str) -> bool:
    """Whether the program fills it by its position among the others."""
    return placeholder != "%m" and _UNNUMBERED.match(placeholder) is not None


def stands_for_number(placeholder: str) -> bool:
    return _COUNT.fullmatch(placeholder) is not None


def unnumbered(text: str) -> list[re.Match[str]]:
    return [match for match in PLACEHOLDER.finditer(text) if is_unnumbered(match[0])]


def can_be_numbered(text: str) -> bool:
    """Whether all its unnumbered placeholders are printf's, and none takes a second argument."""
    return all(match[0][0] == "%" and "*" not in match[0] for match in unnumbered(text))


def is_c_format(text: str) -> bool:
    """Whether it has a conversion that C knows and Python's % does not."""
    return re.search(r"%[\d.]*(?:(?:ll|hh|[zjt])[diuxX]|<PRI)", text) is not None


def without_number(placeholder: str) -> str:
    return re.sub(r"%\d+\$", "%", placeholder)
