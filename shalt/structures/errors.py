"""The errors that Shalt reports to its users."""

import unicodedata
from typing import Any, NamedTuple


class ShaltError(Exception):
    """A fault in what the user gave. The message names the cause and the place."""


class NotationError(ShaltError):
    """A fault at a known place in a grammar, knowledge file or tree, shown with a caret."""

    def __init__(self, cause: str, file: str, line: int, column: int = 1, text: str = "") -> None:
        """`text` is the whole source; `line` and `column` count from 1."""
        self.cause, self.file, self.line, self.column, self.text = cause, file, line, column, text
        message = f"{file}:{line}:{column}: {cause}"
        lines = text.split("\n")
        if text and 0 < line <= len(lines):
            start = max(0, column - 80)
            shown = lines[line - 1].rstrip("\r").replace("\t", " ")[start : start + 160]
            before = shown[: column - 1 - start]
            width = sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in before)
            message += f"\n  {shown}\n  {' ' * width}^"
        super().__init__(message)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.file, self.line, self.column, self.text)


class Place(NamedTuple):
    """Where something stands in a grammar. `text` is the whole source, for the caret."""

    file: str
    line: int
    column: int
    text: str

    def error(self, cause: str) -> NotationError:
        return NotationError(cause, *self)

    def __repr__(self) -> str:
        return f"{self.file}:{self.line}"


class LimitError(ShaltError):
    """Input or work past one of the stated limits."""


class OutsideGrammarError(ShaltError):
    """Text outside the controlled language. The message names the word or construction."""


class PairError(ShaltError):
    """Two texts cannot be learned as translations of each other."""
