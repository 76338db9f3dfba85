"""The closures that patterns are made of.

Each matches one item at a position among sisters, and then calls the matcher of whatever follows,
so that a later failure comes back to it for another try.
"""

from collections.abc import Callable, Sequence
from typing import Any

from shalt.rewriting.conditions import Check
from shalt.rewriting.index import Kind
from shalt.rewriting.run import END, RUN, Bindings
from shalt.rewriting.syntax import CATEGORY
from shalt.structures.tree import Tree

Matcher = Callable[[list[Tree], int, Bindings], Any]
Accepts = Callable[[Tree], bool]


def by_selectivity(kind: Kind) -> list[str]:
    """The tested properties: first those that must be present, the word before all others."""
    return sorted(
        (name for name in kind if name != CATEGORY),
        key=lambda name: (kind[name].admits(None), name != "LEX", len(kind[name].words)),
    )


def acceptor(kind: Kind) -> Accepts:
    tests = [(name, *kind[name]) for name in by_selectivity(kind)]
    categories, listed = kind.get(CATEGORY, (frozenset(), False))
    if not tests:
        return lambda tree: (tree.category in categories) is listed
    (name, words, among), *rest = tests
    if not rest:
        return lambda tree: (
            (tree.category in categories) is listed
            and (tree.properties.get(name) in words) is among
        )

    def accepts(tree: Tree) -> bool:
        if (tree.category in categories) is not listed:
            return False
        get = tree.properties.get
        for name, words, among in tests:  # noqa: SIM110 (a generator is slower)
            if (get(name) in words) is not among:
                return False
        return True

    return accepts


def finish(sisters: list[Tree], position: int, bound: Bindings) -> bool:
    bound[END] = position
    return True


def succeed(sisters: list[Tree], position: int, bound: Bindings) -> bool:
    return True


def checked(check: Check, then: Matcher) -> Matcher:
    return lambda sisters, position, bound: check(bound) and then(sisters, position, bound)


def edge(at_start: bool, then: Matcher) -> Matcher:
    return lambda sisters, position, bound: (
        position == (0 if at_start else len(sisters)) and then(sisters, position, bound)
    )


def one(slot: int, accepts: Accepts, then: Matcher) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        if position < len(sisters) and accepts(tree := sisters[position]):
            bound[slot] = tree
            return then(sisters, position + 1, bound)
        return False

    return match


def descend(slot: int, saved: int, daughters: Matcher) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        bound[saved] = sisters, position
        return daughters(bound[slot].children, 0, bound)

    return match


def ascend(saved: int, rest: int | None, then: Matcher) -> Matcher:
    """Ends a list of daughters. `rest` takes those that are left, if any may be."""

    def match(daughters: list[Tree], position: int, bound: Bindings) -> Any:
        if rest is not None:
            bound[rest] = daughters[position:]
        elif position != len(daughters):
            return False
        sisters, position = bound[saved]
        return then(sisters, position, bound)

    return match


def seek(gap: int, slot: int, accepts: Accepts, shortest: bool, then: Matcher) -> Matcher:
    """Any run and then one node: the commonest pair of items, in one loop."""

    def match(sisters: list[Tree], start: int, bound: Bindings) -> Any:
        end = len(sisters)
        for position in range(start, end) if shortest else range(end - 1, start - 1, -1):
            if accepts(tree := sisters[position]):
                bound[gap] = sisters[start:position]
                bound[slot] = tree
                if then(sisters, position + 1, bound):
                    return True
                if end > 16:
                    bound[RUN].spend()
        return False

    return match


def run_of(
    slot: int,
    member: Matcher | None,
    least: int,
    shortest: bool,
    backwards: bool,
    then: Matcher,
) -> Matcher:
    """`member` matches one repetition and leaves its end in END; None stands for any node."""

    def match(sisters: list[Tree], start: int, bound: Bindings) -> Any:
        ends: Sequence[int]
        if member is None:
            ends = range(start, len(sisters) + 1)
        else:
            ends = found = [start]
            while member(sisters, found[-1], bound) and bound[END] > found[-1]:
                found.append(bound[END])
        for end in ends[least:] if shortest else ends[least:][::-1]:
            bound[slot] = sisters[start:end][::-1] if backwards else sisters[start:end]
            if then(sisters, end, bound):
                return True
        if len(ends) > 4:
            bound[RUN].spend(len(ends) // 4)
        return False

    return match


def last_repetition(slot: int, inner: Sequence[int], member: Matcher, then: Matcher) -> Matcher:
    """Binds the names within a repeated pattern again, after a run has given some back."""

    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        for each in inner:
            bound[each] = None
        run, start = bound[slot], 0
        while start < len(run) and member(run, start, bound) and bound[END] > start:
            start = bound[END]
        bound[slot] = run
        return then(sisters, position, bound)

    return match


def first_of(alternatives: Sequence[Matcher]) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        for alternative in alternatives:
            if alternative(sisters, position, bound):
                return True
        if len(alternatives) > 3:
            bound[RUN].spend()
        return False

    return match


def cleared(slots: Sequence[int], then: Matcher) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        for slot in slots:
            bound[slot] = None
        return then(sisters, position, bound)

    return match


def open_group(start: int, then: Matcher) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        bound[start] = position
        return then(sisters, position, bound)

    return match


def close_group(slot: int, start: int, backwards: bool, then: Matcher) -> Matcher:
    def match(sisters: list[Tree], position: int, bound: Bindings) -> Any:
        run = sisters[bound[start] : position]
        bound[slot] = run[::-1] if backwards else run
        return then(sisters, position, bound)

    return match
