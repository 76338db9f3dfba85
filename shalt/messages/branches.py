"""Gives a message the branches that its translation needs, each as whole a sentence as can be."""

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from shalt.messages.message import Message
from shalt.messages.model import Branch, Kind, Mark, Part, marks_of, merged, partners
from shalt.messages.syntaxes.icu import PLURALS
from shalt.messages.wording import wording

ORDINAL = "ordinal"
GROWTH = 16
"""How many times its size a message may become. Past it, no words or branches are copied."""


class _TooLargeError(Exception):
    pass


def for_target(message: Message, source: str, target: str) -> Branch:
    """The root of a tree of branches."""
    try:
        parts = _Expansion(source, target, GROWTH * len(message.text) + 1000).parts(message.parts)
    except _TooLargeError:
        parts = _Expansion(source, target, None).parts(message.parts)
    if message.count and (count := _count_in(parts)):
        count.is_count = True
    return Branch(Mark(Kind.SILENT), parts, message.count == "one")


def with_pairs_apart(branch: Branch) -> Branch:
    """With each pair as one atom, whose words are translated by themselves."""
    closings = partners(branch.parts)
    stack: list[list[Part]] = [[]]
    openings: list[Mark] = []
    for part in branch.parts:
        if isinstance(part, Mark) and part in closings:
            openings.append(part)
            stack.append([])
        elif openings and part is closings[openings[-1]]:
            opening, inside = openings.pop(), stack.pop()
            pair = Mark(Kind.CHOICE, branches=[Branch(opening, inside)], end=closings[opening])
            pair.held = (opening, *marks_of(inside), closings[opening])
            stack[-1].append(pair)
        elif isinstance(part, Mark) and part.branches:
            stack[-1].append(_like(part, [*map(with_pairs_apart, part.branches)]))
        else:
            stack[-1].append(part)
    return Branch(branch.opening, stack[0], branch.is_singular)


def walk(root: Branch) -> Iterator[Branch]:
    waiting = [root]
    while waiting:
        yield (branch := waiting.pop())
        waiting += reversed([each for mark in marks_of(branch.parts) for each in mark.branches])


def assembled(branch: Branch, translated: Mapping[Branch, list[Part]]) -> list[Part]:
    """The tree as one row of parts, with the translation of each branch that has one."""
    row: list[Part] = []
    for part in translated.get(branch, branch.parts):
        row.append(part)
        if isinstance(part, Mark) and part.end:
            for each in part.branches:
                row += [each.opening, *assembled(each, translated)]
            row.append(part.end)
    return row


def count_of(branch: Branch) -> Mark | None:
    """The atom that is 1, in a branch that is worded for one."""
    return _count_in(branch.parts) if branch.is_singular else None


def _count_in(parts: list[Part]) -> Mark | None:
    filled = [mark for mark in marks_of(parts) if mark.sort == "placeholder"]
    counts = [mark for mark in filled if mark.raw == "#"] + [m for m in filled if m.is_count]
    counts += [mark for mark in filled if mark.raw in ("%1", "{0}")]
    return next(iter(counts or (filled if len(filled) == 1 else ())), None)


def _like(choice: Mark, branches: list[Branch], end: Mark | None = None) -> Mark:
    made = Mark(Kind.CHOICE, choice.raw, choice.name, says=choice.says, branches=branches)
    made.end = end or choice.end
    return made


class _Expansion:
    """With no `room`, nothing is copied, so that the result is no larger than the message."""

    def __init__(self, source: str, target: str, room: int | None) -> None:
        self._source, self._target, self._room = wording(source), wording(target), room

    def parts(self, parts: list[Part]) -> list[Part]:
        if self._room is not None:
            self._room -= sum(
                len(each if isinstance(each, str) else each.raw) + 1 for each in parts
            )
            if self._room < 0:
                raise _TooLargeError
        places = [at for at, part in enumerate(parts) if isinstance(part, Mark) and part.branches]
        # The words round a lone choice go into each branch, where # would mean something else.
        has_sign = any("#" in (each if isinstance(each, str) else each.raw) for each in parts)
        moves = len(places) == 1 and self._room is not None and not has_sign
        result = list(parts)
        for at in places:
            before, after = (parts[:at], parts[at + 1 :]) if moves else ([], [])
            [choice] = marks_of(parts[at : at + 1])
            if choice.says == "choice":
                before, after, moves = [], [], False  # Java reads its branches twice.
            result[at] = self._choice(choice, before, after)
        return result[places[0] : places[0] + 1] if moves else result

    def _choice(self, choice: Mark, before: list[Part], after: list[Part]) -> Mark:
        branches: list[Branch] = []
        for key, branch in self._needed(choice):
            parts = merged([*before, *branch.parts, *after])
            opening = branch.opening
            if choice.says in PLURALS:
                opening = Mark(Kind.BRANCH, f"{'}' * bool(branches)} {key} {{", key)
            if choice.says == "selectordinal":
                parts = self._ordinals(parts, key)
            is_first_of_two = choice.says == "forms" and len(choice.branches) == int(key) + 2
            is_one = is_first_of_two or (choice.says != "selectordinal" and key in ("one", "=1"))
            is_singular = is_one and "one" in self._target["plural"]
            branches.append(Branch(opening, self.parts(parts), is_singular))
        return _like(choice, branches, Mark(Kind.END, "}}") if choice.says in PLURALS else None)

    def _needed(self, choice: Mark) -> list[tuple[str, Branch]]:
        """Exact values stay. The categories become those that the language has."""
        every = [(branch.opening.name, branch) for branch in choice.branches]
        if choice.says not in PLURALS:
            return every
        given = dict(every)
        categories = self._target["plural" if choice.says == "plural" else "ordinal"]
        return [(key, branch) for key, branch in every if key.startswith("=")] + [
            (key, given.get(key, given["other"]))
            for key in categories
            if key in given or self._room is not None
        ]

    def _ordinals(self, parts: list[Part], key: str) -> list[Part]:
        """With # and its ending as one atom, which has the target's ending."""
        parts, endings = list(parts), self._target["ordinal"]
        for at, (part, following) in enumerate(pairwise(tuple(parts))):
            is_count = isinstance(part, Mark) and part.raw == "#" and isinstance(following, str)
            if ending := is_count and re.match(self._source["ordinal-ending"], str(following)):
                raw = "#" + endings.get(key, endings["other"])
                parts[at] = Mark(Kind.WORD, raw, ORDINAL, "placeholder")
                parts[at + 1] = ending.string[ending.end() :]
        return merged(parts)


def with_ordinals_linked(parts: list[Part], target: str) -> list[Part]:
    """Japanese joins an ordinal to its noun with a particle, and no space."""
    link, noun = wording(target).get("ordinal-link", ("", ""))
    parts = list(parts)
    for at, part in enumerate(parts[1:] if link else (), 1):
        last = parts[at - 1]
        if isinstance(last, Mark) and last.name == ORDINAL and isinstance(part, str):
            parts[at] = link * bool(re.match(noun, part.lstrip())) + part.lstrip(" ")
    return parts
