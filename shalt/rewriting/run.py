"""The state of one call of a grammar. A compiled grammar has none, so threads can share it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from shalt.rewriting.syntax import Definition, Place
from shalt.structures.errors import LimitError
from shalt.structures.tree import Tree

STEP_BUDGET = 100_000
STEPS_PER_NODE = 200
_DIGITS = bytes.maketrans(b"01", b"\0\1")

Datum = str | list[Tree] | None

# What one pass of a rule has bound: these few slots, and then one for each name in the rule.
Bindings = list[Any]
RUN = 0
END = 1  # where the latest match ended
APPLIED = 2
BUILT = 3  # in a pass from the top: the new nodes, by id
STARTED = 4  # and those that have started a match
FLAGS = 5  # those of the run
FIRST_NAME = 6


@dataclass(frozen=True, slots=True)
class Step:
    """One application of a rule: the trees that it matched, and what it made of them."""

    rule: str
    file: str
    line: int
    before: str = field(default="", repr=False)
    after: str = field(default="", repr=False)

    def __str__(self) -> str:
        return f"{self.rule} ({self.file}:{self.line}): {self.before} => {self.after}"


class Run:
    __slots__ = (
        "_classify",
        "_noticed",
        "active",
        "budget",
        "declared",
        "flags",
        "last_rule",
        "shared",
        "size",
        "steps",
        "trace",
        "variables",
    )

    def __init__(
        self,
        entry: Definition,
        forest: list[Tree],
        classify: Callable[[Tree], int],
        flags: int,
        trace: list[Step] | None,
    ) -> None:
        self._classify, self.trace = classify, trace
        self.variables: dict[str, Datum] = {}
        self.declared: Mapping[str, frozenset[str]] = {}
        self.active = entry
        self.last_rule: Definition | None = None
        self.shared = False  # whether a node may have several mothers
        trees, noticed = list(forest), 1 << flags
        for tree in trees:
            noticed |= classify(tree)
            trees += tree.children
        # These only grow: a node that has left the tree costs a vain search, never a wrong result.
        self.flags = list(bin(noticed)[:2:-1].encode().translate(_DIGITS))
        self._noticed, self.size, self.steps = noticed, len(trees), 0
        self.budget = STEP_BUDGET + STEPS_PER_NODE * self.size

    def notice(self, tree: Tree) -> None:
        """Raises the flags of a node that the index has not seen as it now is."""
        new = self._classify(tree) & ~self._noticed
        self._noticed |= new
        while new:
            flag = new.bit_length() - 1
            self.flags[flag] = True
            new ^= 1 << flag

    def admit(self, forest: Iterable[Tree]) -> None:
        """Notices and counts whole trees."""
        trees, seen = list(forest), set[int]()
        for tree in trees:
            if id(tree) not in seen:
                seen.add(id(tree))
                self.notice(tree)
                trees += tree.children
        self.size += len(trees)

    def spend(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps > self.budget:
            raise self.stopped(f"used up the step budget of {self.budget:,}")

    def stopped(self, cause: str) -> LimitError:
        message = f"{self.active.place}: {self.active.name} {cause}"
        if self.last_rule not in (None, self.active):
            assert self.last_rule is not None
            message += f", after the rule {self.last_rule.name} at {self.last_rule.place}"
        doubt = "is it too ambiguous, or does it loop?" if self.shared else "does the grammar loop?"
        return LimitError(f"{message}; {doubt}")

    def trees_in(self, variable: str, place: Place) -> list[Tree]:
        datum = self.variables.get(variable)
        if isinstance(datum, str):
            raise place.error(f"{variable} holds the word {datum!r}, not trees")
        return datum or []

    def assign_copy(self, variable: str, datum: Datum) -> None:
        self.variables[variable] = self.copy(datum) if isinstance(datum, list) else datum

    def copy(self, forest: Iterable[Tree]) -> list[Tree]:
        """Copies of the trees, in which whatever was shared is shared still."""
        copies: dict[int, Tree] = {}

        def copy(tree: Tree) -> Tree:
            if id(tree) not in copies:
                children = [*map(copy, tree.children)]
                copies[id(tree)] = Tree(tree.category, tree.properties.copy(), children)
            return copies[id(tree)]

        copied = [*map(copy, forest)]
        self.spend(len(copies) // 4)
        return copied

    def expand(self, forest: list[Tree]) -> list[Tree]:
        """Copies of the trees that share nothing."""
        sizes: dict[int, int] = {}

        def size(tree: Tree) -> int:
            if id(tree) not in sizes:
                sizes[id(tree)] = 1 + sum(map(size, tree.children))
            return sizes[id(tree)]

        self.spend((sum(map(size, forest)) - len(sizes)) // 4)
        return [tree.copy() for tree in forest]


# Rewrites a forest in place, and tells whether it applied.
Procedure = Callable[[list[Tree], Run], bool]


def check_value(
    declared: Mapping[str, frozenset[str]], name: str, value: str | None, place: Place
) -> None:
    if value is not None and name in declared and value not in declared[name]:
        values = ", ".join(sorted(declared[name]))
        raise place.error(f"{value!r} is not a declared value of {name}: choose from {values}")
