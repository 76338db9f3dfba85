"""The placeholders of printf, brace and template formats."""

import re

PRINTF = (
    r"%(?:\d+\$|\([\w.-]+\))?[-+#0']*(?:\d+|\*(?:\d+\$)?)?(?:\.(?:\d+|\*(?:\d+\$)?))?"
    r"(?:<PRI\w+>|(?:hh|ll|I64|[hlLzjtq])?[A-Za-z@])"
)
PLACEHOLDER = re.compile(
    "|".join([
        r"%[A-Z][A-Z0-9_]{2,}%?(?![a-z])", r"%[a-z_]{3,}%(?![a-z%])", r"%%", PRINTF, r"%L?\d+",
        r"%?\{\{\{?[^{}\n]{0,200}\}\}\}?", r"[$%#]?\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,200}\}",
        r"\$\([\w.:-]+\)", r"\$[A-Za-z_]\w*\$?", r"\$\d+",
    ]),
    re.ASCII,
)  # fmt: skip

_UNNUMBERED = re.compile(r"%(?![\d]+\$|[(%{]|L?\d+$|\w{3,}%$|[A-Z][A-Z0-9_]{2})|\{(?:[:!].*)?\}$")
_COUNT = re.compile(
    r"%(?:\d+\$|\(\w+\))?[-+#0'.\d*]*(?:<PRI\w+>|(?:hh|ll|[hlLzjt])?[diufgn])"
    r"|[%{(]+(?:n|num\w*|\w*count|total)[)}]+s?|\{\w*:[\d.,]*[dfn]\}"
)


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
    return re.sub(r"^%\d+\$", "%", placeholder)
