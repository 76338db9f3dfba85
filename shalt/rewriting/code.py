"""The Python that a grammar compiles to.

No text of a grammar ever enters it: a word, name or place is a constant that the code refers to
by number. All that a rule knows is in its one variable `bound`, so any expression or block can
become a function of its own, which keeps deep rules within the limits of Python's parser.
"""

import marshal
import sys
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from shalt.runtime.cache import cached, digest
from shalt.structures.tree import Tree

Expression = str
Lines = list[str]
Functions = dict[str, Callable[..., Any]]

_MAX_BRACKETS = 40
_TOO_DEEP = "\t" * 12
_WORTH_CACHING = 1000
"""In lines."""


def indented(lines: Iterable[str]) -> Lines:
    return ["\t" + line for line in lines] or ["\tpass"]


def is_deep(lines: Lines) -> bool:
    return any(line.startswith(_TOO_DEEP) for line in lines)


class Code:
    def __init__(self) -> None:
        self._lines: Lines = []
        self._names: dict[Hashable, str] = {}
        self._constants: dict[str, Any] = {"Tree": Tree}

    def constant(self, value: object) -> Expression:
        if value is None:
            return "None"
        key = value if isinstance(value, str | frozenset) else id(value)
        name = self._names.setdefault(key, f"k{len(self._names)}")
        self._constants[name] = value
        return name

    def call(self, function: Callable[..., object], *arguments: Expression) -> Expression:
        return self.shallow(f"{self.constant(function)}({', '.join(arguments)})")

    def function(self, lines: Lines, parameters: str = "bound") -> str:
        """Defines one, and gives its name."""
        name = self.next_name()
        self._lines += [f"def {name}({parameters}):", *indented(lines)]
        return name

    def next_name(self) -> str:
        """That of the next function to be defined, for one that calls itself."""
        return f"f{len(self._lines)}"

    def result_of(self, lines: Lines) -> Expression:
        return f"{self.function(lines)}(bound)"

    def shallow(self, expression: Expression) -> Expression:
        if expression.count("(") + expression.count("[") > _MAX_BRACKETS:
            return self.result_of([f"return {expression}"])
        return expression

    def block(self, lines: Lines) -> Lines:
        """The lines as the body of a statement."""
        return indented([self.result_of(lines)] if is_deep(lines) else lines)

    def load(self) -> Functions:
        source = "\n".join(self._lines)

        def compiled() -> bytes:
            return marshal.dumps(compile(source, "<grammar>", "exec"))

        large, functions = len(self._lines) > _WORTH_CACHING, dict(self._constants)
        code = cached("rules", digest([source, sys.version]), compiled) if large else compiled()
        exec(marshal.loads(code), functions)
        return functions
