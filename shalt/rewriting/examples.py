"""Runs the example that stands beside a rule."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from shalt.rewriting import syntax as s
from shalt.rewriting.run import Step
from shalt.structures.errors import ShaltError
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import read_forest, write_forest

Parse = Callable[[str], list[Tree]]
Rewrite = Callable[[str, list[Tree], list[Step]], list[Tree]]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What came of one example. `failure` is empty if it passed."""

    rule: str
    file: str
    line: int
    failure: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.rule}: {self.failure or 'passed'}"


def run_example(
    definition: s.Definition, example: s.Example, rewrite: Rewrite, parse: Parse | None
) -> Outcome:
    try:
        failure = _failure(definition, example, rewrite, parse)
    except ShaltError as error:
        failure = str(error)
    return Outcome(definition.name, example.place.file, example.place.line, failure)


def _failure(
    definition: s.Definition, example: s.Example, rewrite: Rewrite, parse: Parse | None
) -> str:
    trace: list[Step] = []
    if example.text == "given":
        if parse is None:
            return "a text example needs a parser: name its language"
        result = rewrite("ANALYSIS", parse(example.given), trace)
        nodes = [node for tree in result for node in tree.walk()]
        shown = read_forest(example.expected, "<expected>", keep_nil=True)
        holds = all(any(_contains(node, tree) for node in nodes) for tree in shown)
        got = write_forest(result)
    elif example.text == "expected":
        result = rewrite("GENERATION", read_forest(example.given, "<given>"), trace)
        got = " ".join(_leaf(node) for tree in result for node in tree.walk() if not node.children)
        holds = _reads_as(got.split(), example.expected.split())
    else:
        got = write_forest(rewrite(definition.name, read_forest(example.given, "<given>"), trace))
        holds = got == write_forest(read_forest(example.expected, "<expected>"))
    report = f"\n  given     {example.given}\n  expected  {example.expected}\n  got       {got}"
    fired = any(step.rule == definition.name for step in trace)
    if example.text and isinstance(definition, s.Rule) and not fired:
        return f"the rule did not apply{report}"
    return "" if holds else f"the result differs{report}"


def _contains(tree: Tree, shown: Tree) -> bool:
    """Whether the tree has what is shown: the properties, and the daughters in that order."""
    if tree.category != shown.category:
        return False
    if any(tree.properties.get(name, "NIL") != value for name, value in shown.properties.items()):
        return False
    daughters = iter(tree.children)
    return all(any(_contains(each, wanted) for each in daughters) for wanted in shown.children)


def _leaf(node: Tree) -> str:
    get = node.properties.get
    if node.category == "WORD":
        return get("LEX", "")
    if node.category == "SLOT":
        return ":".join(filter(None, [get("ID", "SLOT"), get("SHAPE")]))
    return ":".join(filter(None, [node.category, get("FORM")]))


def _reads_as(leaves: Sequence[str], expected: Sequence[str]) -> bool:
    return len(leaves) == len(expected) and all(
        wanted in (leaf, re.sub(r"^(\d+):.*", r"\1", leaf))
        for leaf, wanted in zip(leaves, expected, strict=True)
    )
