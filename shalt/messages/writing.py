"""Writes translated parts as a message, if there is a way that passes the guard."""

import copy
import re

from shalt.messages.flattening import ordered_in
from shalt.messages.guard import compared
from shalt.messages.message import Message
from shalt.messages.model import Mark, Part

_NUMBERABLE = re.compile(r"%[^*<]*|%[^*]*<PRI\w+>")


def guarded(message: Message, parts: list[Part]) -> Message | None:
    """The least escaped text of these parts that parses as the message does."""
    for thoroughly in (False, True):
        if written := passing(message, message.spelled(parts, thoroughly=thoroughly)):
            return written
    return None


def passing(message: Message, text: str, *, is_taught: bool = False) -> Message | None:
    """The text as a message, unless it fails the guard. A person may leave out a stress."""
    if message.text.strip() and not text.strip():
        return None
    written = message.reread(text)
    found = compared(message, written, exactly=True)
    faults = [each for each in found if each.breaks_program or not is_taught]
    return None if faults else written


def can_be_numbered(message: Message, parts: list[Part]) -> bool:
    return message.may_be_numbered and all(_NUMBERABLE.fullmatch(m.raw) for m in ordered_in(parts))


def in_order(source: list[Part], parts: list[Part], may_number: bool) -> list[Part] | None:
    """The parts, with their ordered atoms numbered if they have moved; None if they may not be."""
    expected, found = ordered_in(source), ordered_in(parts)
    if found == expected or not found:
        return parts
    if not may_number:
        return None
    numbers = {mark: number for number, mark in enumerate(expected, 1)}
    return [_numbered(part, numbers) if isinstance(part, Mark) else part for part in parts]


def _numbered(mark: Mark, numbers: dict[Mark, int]) -> Mark:
    if not (inside := ordered_in([mark])):
        return mark
    numbered, rest = copy.copy(mark), mark.raw
    numbered.raw = ""
    for each in inside:
        before, _, rest = rest.partition(each.raw)
        numbered.raw += f"{before}%{numbers[each]}${each.raw[1:]}"
    numbered.raw += rest
    return numbered
