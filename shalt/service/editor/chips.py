"""A message as a person edits it: text to type, and chips that stand for its syntax."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shalt.formats.placeholders import without_number
from shalt.messages import Difference, Message, writing
from shalt.messages.flattening import STAND_IN, Flat, as_written, ordered_in
from shalt.messages.guard import compared
from shalt.messages.model import Kind, Mark, Part, marks_of, merged, written


class Chip(NamedTuple):
    raw: str
    label: str = ""


Piece = str | Chip


def pieces(source: Message, text: str) -> list[Piece]:
    """Those of the source or of a translation, without the white space at its ends."""
    message = source if text == source.text else source.reread(text)
    parts, done = list[Part](), 0
    for at, to, mark in message.tokens:
        parts += [
            text[done:at],
            mark.says if mark.kind is Kind.ESCAPE else mark if mark.raw else "",
        ]
        done = to
    parts = _stripped(merged([*parts, text[done:]]))
    return [
        each if isinstance(each, str) else Chip(each.raw, _label(source, each)) for each in parts
    ]


def composed(source: Message, given: Sequence[Piece]) -> str:
    """Escaped as the source is, with its ends, and with placeholders numbered if they moved."""
    parts = _stripped(merged(_parts(source, given)))
    if not parts:
        return ""
    may_number = writing.can_be_numbered(source, source.parts)
    if sorted(map(id, ordered_in(parts))) == sorted(map(id, ordered_in(source.parts))):
        parts = writing.in_order(source.parts, parts, may_number) or parts
    whole = writing.guarded(source, parts)
    text, own = whole.text if whole else source.spelled(parts), source.text
    return own[: len(own) - len(own.lstrip())] + text + own[len(own.rstrip()) :]


def _parts(source: Message, given: Sequence[Piece]) -> Iterator[Part]:
    """A chip that is missing may have been typed or pasted as text."""
    marks = [m for _, _, m in source.tokens if m.raw and m.kind is not Kind.ESCAPE]
    unused, ordered = defaultdict[str, deque[Mark]](deque), ordered_in(source.parts)
    known = {mark.raw: mark for mark in marks}
    for mark in marks:
        unused[mark.raw].append(mark)
    parts: list[Part] = []
    for piece in given:
        if isinstance(piece, str):
            parts.append(piece)
            continue
        number = re.match(r"%(\d{1,4})\$", piece.raw)
        own = ordered[int(number[1]) - 1 :][:1] if number else []
        if own and own[0] in unused[without_number(piece.raw)]:
            unused[own[0].raw].remove(own[0])
            parts += own
        elif unused[piece.raw]:
            parts.append(unused[piece.raw].popleft())
        else:
            parts.append(known.get(piece.raw) or Mark(Kind.WORD, piece.raw))
    missing = defaultdict[str, deque[Mark]](deque)
    for mark in (each for each in marks if each in unused[each.raw]):
        missing[_label(source, mark)].append(mark)
    pattern = "|".join(map(re.escape, sorted(filter(str.strip, missing), key=len, reverse=True)))
    for part in parts:
        for each in re.split(f"({pattern})", part) if pattern and isinstance(part, str) else [part]:
            yield missing[each].popleft() if isinstance(each, str) and missing.get(each) else each


def faults(source: Message, target: str) -> list[Difference]:
    found = compared(source, source.reread(target))
    return [each._replace(message=readable(source, each.message)) for each in found]


def damage(source: Message, target: str) -> list[str]:
    """The faults that would break a program or the file, as a stress left out would not."""
    found = faults(source, target)
    is_broken = bool(source.holes) or (bool(found) and _has_half_a_pair(source, target))
    return [each.message for each in found if each.breaks_program or is_broken]


def _has_half_a_pair(source: Message, target: str) -> bool:
    def loose(message: Message) -> str:
        alone = (mark.raw for _, _, mark in message.tokens if mark.kind is Kind.WORD)
        return "".join([message.masked, *alone])

    halves = [mark for _, _, mark in source.tokens if mark.kind in (Kind.OPEN, Kind.CLOSE)]
    before, after = loose(source), loose(source.reread(target))
    # A link's address, once it stands bare, is an atom of its own.
    starts = (mark.raw[:2] if mark.name == "link" else mark.raw for mark in halves)
    return any(after.count(start) > before.count(start) for start in starts)


def readable(source: Message, text: str) -> str:
    """With the file's own markup as the file has it."""
    return STAND_IN.sub(lambda found: _raw(source, found[0]), text)


def as_taught(source: Message, text: str) -> str:
    """The spelling under which the translator looks for it in the memory."""
    message = source.reread(text)
    if not (source.is_prose or source.holes) or any(
        mark.branches for mark in marks_of(message.parts)
    ):
        return text
    return readable(source, written(message.parts))


def as_analysed(source: Message) -> str:
    """The sentence that the grammars see, of its last branch if it has any."""
    parts = source.parts
    while branches := [mark.branches for mark in marks_of(parts) if mark.branches]:
        at = next(at for at, part in enumerate(parts) if isinstance(part, Mark) and part.branches)
        parts = [*parts[:at], *branches[0][-1].parts, *parts[at + 1 :]]
    return Flat(parts, as_written(parts, None)).text


def _raw(source: Message, char: str) -> str:
    return source.holes[char].raw if char in source.holes else char


def _label(source: Message, mark: Mark) -> str:
    own = source.holes.get(mark.raw)
    return own.spellings[0] if own and own.spellings else readable(source, mark.raw)


def _stripped(parts: list[Part]) -> list[Part]:
    for edge, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if parts and isinstance(text := parts[edge], str):
            parts[edge] = strip(text)
    return merged(parts)
