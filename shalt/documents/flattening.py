"""Takes the markup out of a segment, so that the translator sees a whole plain sentence."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from shalt.documents.segments import Kind, Mark, Part, merged, unpaired, words_of
from shalt.formats.decoding import MAX_NESTING
from shalt.structures.errors import LimitError

Spell = Callable[[Mark], str]
"""What stands for a mark in the plain text; nothing, for a private-use character."""

_PRIVATE = range(0xF0000, 0x110000)
_CONTINUATION = re.compile(r"\s*[a-z\u3040-\u309f]")


@dataclass(eq=False, slots=True)
class Wrap:
    """A pair of tags round `text[at:to]`, or one silent mark at `at`."""

    marks: list[Mark]
    at: int
    to: int
    inner: "list[Wrap]" = field(default_factory=list)

    def walk(self) -> "Iterator[Wrap]":
        for wrap in self.inner:
            yield wrap
            yield from wrap.walk()


class Plain:
    """A segment as plain text. With `whole`, even its tags are spelled out in it."""

    def __init__(self, parts: list[Part], spell: Spell, *, whole: bool = False) -> None:
        self.atoms: list[tuple[str, Mark]] = []
        self.root, self._whole = Wrap([], 0, 0), whole
        taken = set(words_of(parts))
        private = (chr(code) for code in _PRIVATE if chr(code) not in taken)
        pieces, length, stack = [], 0, [self.root]
        for part in parts if whole else _with_items_apart(parts):
            piece = part if isinstance(part, str) else ""
            if isinstance(part, str):
                pass
            elif not whole and part.kind is Kind.CLOSE:
                stack[-1].marks.append(part)
                stack.pop().to = length
            elif not whole and part.kind in (Kind.OPEN, Kind.SILENT):
                stack[-1].inner.append(wrap := Wrap([part], length, length))
                stack += [wrap] if part.kind is Kind.OPEN else []
            else:
                piece = spell(part) or next(private, "")
                self.atoms.append((piece, part))
                if part.kind is Kind.BREAK and not whole:
                    piece = f"\n{piece}\n"
            if len(stack) > MAX_NESTING + 1 or len(self.atoms) + len(taken) > len(_PRIVATE):
                raise LimitError(f"markup past the limit of {MAX_NESTING} deep or 130,000 in a row")
            pieces.append(piece)
            length += len(piece)
        self.text = "".join(pieces)
        self.root.to = length
        for wrap in [self.root, *self.root.walk()]:
            wrap.at, wrap.to = trimmed(self.text, wrap.at, wrap.to)

    def atoms_in(self, translation: str) -> list[tuple[int, int, Mark]] | None:
        """Where each spelled mark came back; None unless all did, once each."""
        waiting: dict[str, deque[Mark]] = defaultdict(deque)
        for spelling, mark in self.atoms:
            waiting[spelling].append(mark)
        spelled = [each for each in waiting if len(each) > 1 or ord(each) not in _PRIVATE]
        patterns = [_as_a_word(each) for each in sorted(spelled, key=len, reverse=True)]
        pattern = "|".join([*patterns, "[\U000f0000-\U0010ffff]"])
        found = [each for each in re.finditer(pattern, translation) if each[0] in waiting]
        if Counter(each[0] for each in found) != Counter(spelling for spelling, _ in self.atoms):
            return None
        atoms = []
        for each in found:
            (at, to), mark = each.span(), waiting[each[0]].popleft()
            if mark.kind is Kind.BREAK and not self._whole:
                at -= translation[at - 1 : at] == "\n"
                to += translation[to : to + 1] == "\n"
            atoms.append((at, to, mark))
        return None if unpaired(mark for _, _, mark in atoms) else atoms


def settled(parts: list[Part]) -> list[Part]:
    """Decides what pictures are, and silences the tags that have no partner."""
    parts = merged(parts)
    for mark in unpaired(parts):
        mark.kind = Kind.SILENT
    said = [at for at, part in enumerate(parts) if isinstance(part, str) and part.strip()]
    for at, part in enumerate(parts if said else ()):
        if isinstance(part, Mark) and part.kind is Kind.PICTURE:
            leads = at < said[0] and not _CONTINUATION.match(str(parts[said[0]]))
            part.kind = Kind.SILENT if leads or at > said[-1] else Kind.WORD
    # What follows the last stop would otherwise be read with the last word, as a file name is.
    if said and re.search(r"[a-z][.:]\Z", str(parts[said[-1]])):
        for part in parts[said[-1] + 1 :]:
            if isinstance(part, Mark) and part.kind is Kind.WORD:
                part.kind = Kind.SILENT
    return parts


def trimmed(text: str, at: int, to: int) -> tuple[int, int]:
    while at < to and text[to - 1].isspace():
        to -= 1
    while at < to and text[at].isspace():
        at += 1
    return at, to


def _as_a_word(spelling: str) -> str:
    before = r"(?<![A-Za-z0-9%$])" if re.match("[A-Za-z0-9]", spelling) else ""
    after = r"(?![A-Za-z0-9$])" if re.match("[A-Za-z0-9]", spelling[-1]) else ""
    return before + re.escape(spelling) + after


def _with_items_apart(parts: list[Part]) -> list[Part]:
    """A row of tagged labels with no words between them, such as a menu, is not one phrase."""
    depth, ends, expects_label = 0, [], False
    for index, part in enumerate(parts):
        if isinstance(part, Mark):
            expects_label = expects_label or (depth == 0 and part.kind is Kind.OPEN)
            depth += (part.kind is Kind.OPEN) - (part.kind is Kind.CLOSE)
            ends += [index] if depth == 0 and part.kind is Kind.CLOSE else []
        elif any(map(str.isalpha, part)):
            if depth == 0 or (expects_label and _CONTINUATION.match(part)):
                return parts
            expects_label = False
    breaks = set(ends[:-1])
    return [
        each
        for index, part in enumerate(parts)
        for each in ([part, Mark(Kind.BREAK, "")] if index in breaks else [part])
    ]
