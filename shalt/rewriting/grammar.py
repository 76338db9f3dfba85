"""A grammar, ready to run."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from shalt.rewriting import syntax as s
from shalt.rewriting.compiler import compile_program, warnings
from shalt.rewriting.examples import Outcome, Parse, run_example
from shalt.rewriting.functions import FUNCTIONS
from shalt.rewriting.loading import load
from shalt.rewriting.run import Run, Step
from shalt.rewriting.scope import Program
from shalt.structures.errors import ShaltError
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import MAX_DEPTH, read_forest, write_forest


class Grammar:
    """The rules in some `.grade` and `.gwl` files, or folders of them. Threads may share it.

    A definition in a later path overrides one of the same name in an earlier path. `functions`
    are what `call-lisp` may call. A fault in the grammar raises ShaltError here.
    """

    def __init__(
        self,
        *paths: str | os.PathLike[str],
        functions: Mapping[str, Callable[..., Any]] | None = None,
    ) -> None:
        self._program = Program(*load(map(Path, paths)), {**FUNCTIONS, **(functions or {})})
        compile_program(self._program)
        self._classify, self._flags = self._program.index.classifier(), len(self._program.index)

    def run(self, entry: str, tree: str, trace: list[Step] | None = None) -> str:
        """Applies a rule, subgrammar or network to trees, and appends each step to `trace`."""
        return write_forest(self.rewrite(entry, read_forest(tree), trace))

    def rewrite(
        self, entry: str, forest: list[Tree], trace: list[Step] | None = None
    ) -> list[Tree]:
        """As `run`, on Shalt's internal trees, which it changes in place."""
        definition = self._definition(entry)
        forest = list(forest)
        run = Run(definition, forest, self._classify, self._flags, trace)
        try:
            self._program.procedures[definition.name](forest, run)
            return run.expand(forest) if run.shared else forest
        except RecursionError:
            cause = f"nested trees or calls past the limit of {MAX_DEPTH}, within its step budget"
            raise run.stopped(cause) from None

    def check(self) -> list[str]:
        """Warnings about a grammar that loads: rules without examples, undeclared variables."""
        return [*warnings(self._program)]

    def test(self, parse: Parse | None = None) -> list[Outcome]:
        """Runs every example. `parse` gives the forest for the sentence of a text example."""
        return [
            run_example(definition, example, self.rewrite, parse)
            for definition in self._program.definitions.values()
            for example in definition.examples
        ]

    def show(self, name: str | None = None) -> str:
        """One definition as it is written; without a name, a line about each."""
        if name is None:
            return "\n".join(map(_summary, self._program.definitions.values()))
        listed = None if name in self._program.definitions else self._program.word_lists.get(name)
        definition = listed or self._definition(name)
        first, last = definition.place.line, definition.last_line or definition.place.line
        lines = definition.place.text.split("\n")[first - 1 : last]
        return "\n".join([f"# {definition.place}", *lines])

    def _definition(self, name: str) -> s.Definition:
        found = self._program.find(name)
        if found is None:
            raise ShaltError(self._program.unknown(name))
        return self._program.definitions[found]


def _summary(definition: s.Definition) -> str:
    remarks = [f"{name}({remark})" for name, remark in definition.directory.items()]
    kind = type(definition).__name__.lower()
    return " ".join([f"{definition.place}: {kind} {definition.name}", *remarks])
