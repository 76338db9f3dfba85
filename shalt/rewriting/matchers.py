"""The code that patterns are made of.

Each matcher tries one item at a position among sisters, and holds the matcher of whatever follows.
A whole match returns True. A failure falls through, and so comes back for another try.
"""

from collections.abc import Sequence
from typing import NamedTuple

from shalt.rewriting.code import Code, Expression, Lines, indented, is_deep
from shalt.rewriting.run import END, RUN


class Matcher(NamedTuple):
    """Its variables end in its level. All that follow it have lower ones, and so leave them be."""

    lines: Lines
    level: int = 0

    def at(self, sisters: Expression, position: Expression) -> Lines:
        return [f"sisters{self.level}, at{self.level} = {sisters}, {position}", *self.lines]

    def function(self, code: Code) -> str:
        return code.function(self.lines, f"sisters{self.level}, at{self.level}, bound")


FINISH = Matcher([f"bound[{END}] = at0", "return True"])
SUCCEED = Matcher(["return True"])


def _before(then: Matcher) -> tuple[int, str, str]:
    level = then.level + 1
    return level, f"sisters{level}", f"at{level}"


def shared(code: Code, matcher: Matcher) -> Matcher:
    """The same, short enough to be repeated."""
    if len(matcher.lines) < 3:
        return matcher
    return Matcher([f"if {matcher.function(code)}(sisters0, at0, bound):", "\treturn True"])


def shallow(code: Code, matcher: Matcher) -> Matcher:
    return shared(code, matcher) if is_deep(matcher.lines) else matcher


def checked(check: Expression, then: Matcher) -> Matcher:
    return Matcher([f"if {check}:", *indented(then.lines)], then.level)


def edge(at_start: bool, then: Matcher) -> Matcher:
    return checked(f"at{then.level} == {0 if at_start else f'len(sisters{then.level})'}", then)


def one(slot: int, test: Expression, then: Matcher) -> Matcher:
    """`test` is one of the variable `tree`."""
    level, sisters, at = _before(then)
    lines = [
        f"tree = {sisters}[{at}]",
        f"if {test}:",
        *indented([f"bound[{slot}] = tree", *then.at(sisters, f"{at} + 1")]),
    ]
    return Matcher([f"if {at} < len({sisters}):", *indented(lines)], level)


def given(slot: int, then: Matcher) -> Matcher:
    """As `one`, for a node that is known to be there and to pass its test."""
    level, sisters, at = _before(then)
    return Matcher([f"bound[{slot}] = {sisters}[{at}]", *then.at(sisters, f"{at} + 1")], level)


def descend(slot: int, saved: int, daughters: Matcher) -> Matcher:
    level, sisters, at = _before(daughters)
    lines = [f"bound[{saved}] = {sisters}, {at}", *daughters.at(f"bound[{slot}].children", "0")]
    return Matcher(lines, level)


def ascend(saved: int, whole: bool, rest: int | None, then: Matcher) -> Matcher:
    """Ends a list of daughters, of which some may be left unless it is `whole`, for `rest`."""
    level, sisters, at = _before(then)
    lines = [f"sisters{then.level}, at{then.level} = bound[{saved}]", *then.lines]
    if whole:
        return edge(False, Matcher(lines, level))
    return Matcher([*_binding(rest, f"{sisters}[{at}:]"), *lines], level)


def _binding(slot: int | None, trees: Expression) -> Lines:
    """A run that the rule never mentions needs no slot."""
    return [] if slot is None else [f"bound[{slot}] = {trees}"]


def seek(gap: int | None, slot: int, test: Expression, shortest: bool, then: Matcher) -> Matcher:
    """Any run and then one node: the commonest pair of items, in one loop."""
    level, sisters, at = _before(then)
    found = [
        *_binding(gap, f"{sisters}[{at}:place{level}]"),
        f"bound[{slot}] = tree",
        *then.at(sisters, f"place{level} + 1"),
        f"if len({sisters}) > 16:",
        f"\tbound[{RUN}].spend()",
    ]
    places = f"{at}, len({sisters})" if shortest else f"len({sisters}) - 1, {at} - 1, -1"
    each = [f"tree = {sisters}[place{level}]", f"if {test}:", *indented(found)]
    return Matcher([f"for place{level} in range({places}):", *indented(each)], level)


def run_of(
    slot: int, member: str | None, least: int, shortest: bool, backwards: bool, then: Matcher
) -> Matcher:
    """The function `member` matches one repetition; None stands for any node."""
    level, sisters, at = _before(then)
    ends, end = f"ends{level}", f"end{level}"
    lines = [f"{ends} = range({at}, len({sisters}) + 1)"]
    if member is not None:
        lines = [
            f"{ends} = [{at}]",
            f"while {member}({sisters}, {ends}[-1], bound) and bound[{END}] > {ends}[-1]:",
            f"\t{ends}.append(bound[{END}])",
        ]
    taken = f"bound[{slot}] = {sisters}[{at}:{end}]{'[::-1]' * backwards}"
    lines += [
        f"for {end} in {ends}[{least:d}:]{'' if shortest else '[::-1]'}:",
        *indented([taken, *then.at(sisters, end)]),
        f"if len({ends}) > 4:",
        f"\tbound[{RUN}].spend(len({ends}) // 4)",
    ]
    return Matcher(lines, level)


def last_repetition(slot: int, inner: Sequence[int], member: str, then: Matcher) -> Matcher:
    """Binds the names within a repeated pattern again, after a run has given some back."""
    lines = [
        f"trees, start = bound[{slot}], 0",
        f"while start < len(trees) and {member}(trees, start, bound) and bound[{END}] > start:",
        f"\tstart = bound[{END}]",
        f"bound[{slot}] = trees",
    ]
    return cleared(inner, Matcher([*lines, *then.lines], then.level))


def first_of(alternatives: Sequence[Matcher]) -> Matcher:
    level, sisters, at = _before(max(alternatives, key=lambda each: each.level))
    lines = [line for each in alternatives for line in each.at(sisters, at)]
    return Matcher(lines + [f"bound[{RUN}].spend()"] * (len(alternatives) > 3), level)


def cleared(slots: Sequence[int], then: Matcher) -> Matcher:
    return Matcher([*(f"bound[{slot}] = None" for slot in slots), *then.lines], then.level)


def open_group(start: int, then: Matcher) -> Matcher:
    return Matcher([f"bound[{start}] = at{then.level}", *then.lines], then.level)


def close_group(slot: int, start: int, backwards: bool, then: Matcher) -> Matcher:
    taken = f"sisters{then.level}[bound[{start}]:at{then.level}]{'[::-1]' * backwards}"
    return Matcher([f"bound[{slot}] = {taken}", *then.lines], then.level)
