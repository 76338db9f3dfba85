"""The backslash escapes that the string files of Java, Android and Apple have in common."""

import re

_ESCAPE = re.compile(r"\\(?:[uU]([\da-fA-F]{4})|(?s:(.)))")
_CONTROLS = dict(zip("nrtf", "\n\r\t\f", strict=True))
_LETTERS = {char: letter for letter, char in _CONTROLS.items() if letter != "f"}


def unescaped(text: str) -> str:
    """Two escapes may spell one character, as in UTF-16. Half of one stays a surrogate."""
    text = _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else _CONTROLS.get(m[2], m[2]), text)
    return whole_characters(text)


def whole_characters(text: str) -> str:
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def escaped(text: str, special: re.Pattern[str], letter: str = "u") -> str:
    """What matches gets a backslash, or is written as a number if it is no printable ASCII."""

    def escape(found: re.Match[str]) -> str:
        if (char := found[0]) in _LETTERS or "!" <= char <= "~":
            return "\\" + _LETTERS.get(char, char)
        units = char.encode("utf-16-be", "surrogatepass").hex(" ", 2).split()
        return "".join(f"\\{letter}{unit}" for unit in units)

    return special.sub(escape, text)
