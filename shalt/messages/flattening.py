"""Takes the markup out of a sentence, so that the translator sees a whole flat text."""

import copy
import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from shalt.formats.placeholders import (
    PRIVATE,
    stand_in,
    stands_for_number,
    unnumbered,
    without_number,
)
from shalt.messages.message import Message
from shalt.messages.model import Kind, Mark, Part, marks_of, unpaired, with_held
from shalt.messages.syntaxes import FLAT_ATOM

Spell = Callable[[Mark], str]
"""What stands for an atom in the flat text; nothing, for a stand-in."""
Located = list[tuple[int, int, Mark]]

STAND_IN = re.compile(f"[{chr(PRIVATE[0])}-{chr(PRIVATE[-1])}]")
_CONTINUATION = re.compile(r"\s*[a-z\u3040-\u309f]")
_ENDED = re.compile(r"(?:[a-z)][.!?:]|[。！？])\Z")
_BEGUN = re.compile(r"[A-Z](?![A-Z_])|[ァ-ヿ一-鿿「]")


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


class Flat:
    """Some parts as a text for the translator. With `whole`, even tags are spelled out in it.

    `one` is the atom that counts one thing. With `free`, ordered stand-ins may change places.
    """

    def __init__(
        self,
        parts: list[Part],
        spell: Spell,
        *,
        whole: bool = False,
        one: Mark | None = None,
        free: bool = False,
    ) -> None:
        self.parts, self.root, self._whole = parts, Wrap([], 0, 0), whole
        self.atoms: list[tuple[str, Mark]] = []
        self._kinds = {} if whole else _kinds(parts, spell)
        pieces, length, stack = [], 0, [self.root]
        for part in parts if whole else _with_items_apart(parts):
            piece = part if isinstance(part, str) else ""
            if isinstance(part, Mark):
                kind = Kind.WORD if whole else self._kinds.get(part, part.kind)
                if kind is Kind.CLOSE:
                    stack[-1].marks.append(part)
                    stack.pop().to = length
                elif kind in (Kind.OPEN, Kind.SILENT):
                    stack[-1].inner.append(wrap := Wrap([part], length, length))
                    stack += [wrap] if kind is Kind.OPEN else []
                else:
                    piece = "" if kind is Kind.BREAK or part is one else spell(part)
                    piece = piece or _stand_in(part, part is one, free, len(self.atoms))
                    self.atoms.append((piece, part))
                    piece = f"\n{piece}\n" if kind is Kind.BREAK else piece
            pieces.append(piece)
            length += len(piece)
        self.text = "".join(pieces)
        self.root.to = length
        for wrap in [self.root, *self.root.walk()]:
            wrap.at, wrap.to = trimmed(self.text, wrap.at, wrap.to)

    def atoms_in(self, translation: str) -> Located | None:
        """Where each atom came back; None unless all did, once each."""
        waiting: dict[str, deque[Mark]] = defaultdict(deque)
        for spelling, mark in self.atoms:
            waiting[spelling].append(mark)
        spelled = [each for each in waiting if not STAND_IN.fullmatch(each)]
        patterns = [*map(_as_a_word, sorted(spelled, key=len, reverse=True)), STAND_IN.pattern]
        found = [
            (each, each[0] if each[0] in waiting else without_number(each[0]))
            for each in re.finditer("|".join(patterns), translation)
        ]
        if Counter(spelling for _, spelling in found) != Counter(each for each, _ in self.atoms):
            return None
        atoms = []
        for each, spelling in found:
            (at, to), mark = each.span(), waiting[spelling].popleft()
            if self._kinds.get(mark, mark.kind) is Kind.BREAK and not self._whole:
                at -= translation[at - 1 : at] == "\n"
                to += translation[to : to + 1] == "\n"
            if spelling != each[0]:
                mark = copy.copy(mark)
                mark.raw, mark.is_ordered, mark.held = each[0], False, ()
            atoms.append((at, to, mark))
        return None if unpaired(mark for _, _, mark in atoms) else atoms

    def shown(self, text: str) -> str:
        """A piece of the flat text, for people to read."""
        raws = {spelling: mark.raw for spelling, mark in self.atoms} if self.atoms else {}
        return STAND_IN.sub(lambda found: STAND_IN.sub("…", raws.get(found[0], "…")), text)


def as_written(parts: list[Part], one: Mark | None) -> Spell:
    """Spells out the atoms that analysis knows, as the cases and the memory have them so.

    The translator can keep the order of ordered atoms only if it sees all or none in that way.
    """
    marks = marks_of(parts)
    known = {mark for mark in marks if mark is not one and _is_known(mark)}
    if any(ordered_in([mark]) for mark in marks if mark not in known):
        known = {mark for mark in known if not ordered_in([mark])}
    return lambda mark: mark.raw if mark in known else ""


def plain_text(message: Message) -> str:
    """Its words as the translator sees them, and then those of the last branch of each choice."""

    def flat(parts: list[Part]) -> str:
        branches = [flat(mark.branches[-1].parts) for mark in marks_of(parts) if mark.branches]
        return " ".join([Flat(parts, as_written(parts, None)).text, *branches])

    return flat(message.parts)


def ordered_in(parts: list[Part]) -> list[Mark]:
    return [mark for mark in with_held(marks_of(parts)) if mark.is_ordered]


def trimmed(text: str, at: int, to: int) -> tuple[int, int]:
    while at < to and text[to - 1].isspace():
        to -= 1
    while at < to and text[at].isspace():
        at += 1
    return at, to


def _is_known(mark: Mark) -> bool:
    if mark.kind is not Kind.WORD or STAND_IN.search(mark.raw) or not FLAT_ATOM.fullmatch(mark.raw):
        return False
    if mark.is_count and not stands_for_number(mark.raw):
        return False
    return [each[0] for each in unnumbered(mark.raw)] == [each.raw for each in ordered_in([mark])]


def _stand_in(mark: Mark, is_one: bool, free: bool, number: int) -> str:
    is_filled = mark.sort == "placeholder" and mark.kind is not Kind.BREAK
    stands_for = "count" if mark.is_count else "placeholder" if is_filled else "name"
    is_ordered = bool(ordered_in([mark])) and not free
    return stand_in("one" if is_one else stands_for, is_ordered, number)


def _kinds(parts: list[Part], spell: Spell) -> dict[Mark, Kind]:
    """What atoms are where they stand: at an edge, or between sentences, they are no words."""
    said = [at for at, part in enumerate(parts) if _is_said(part)]
    kinds = {}
    for at, part in enumerate(parts if said else ()):
        if not isinstance(part, Mark):
            continue
        before, after = (_text_at(parts, at + step) for step in (-1, 1))
        is_opaque = part.kind is Kind.WORD and (part.sort == "markup" or not spell(part))
        if part.kind is Kind.BREAK and not said[0] < at < said[-1]:
            kinds[part] = Kind.SILENT
        elif part.kind is Kind.PICTURE:
            leads = at < said[0] and not _CONTINUATION.match(_text_at(parts, said[0]))
            kinds[part] = Kind.SILENT if leads or at > said[-1] else Kind.WORD
        elif is_opaque and _ENDED.search(before[-2:]):
            if at == said[-1] and before[-1] != "：":
                kinds[part] = Kind.SILENT
            elif _BEGUN.match(after) and not part.is_count:
                kinds[part] = Kind.BREAK
    return kinds


def _is_said(part: Part) -> bool:
    return bool(part.strip()) if isinstance(part, str) else part.kind in (Kind.WORD, Kind.CHOICE)


def _text_at(parts: list[Part], index: int) -> str:
    part = parts[index] if 0 <= index < len(parts) else ""
    return part if isinstance(part, str) else ""


def _as_a_word(spelling: str) -> str:
    """The translator may have numbered a placeholder."""
    pattern = re.escape(spelling).replace("%", r"%(?:\d+\$)?")
    if re.match("[A-Za-z0-9]", spelling):
        return rf"(?<![A-Za-z0-9%$]){pattern}(?![A-Za-z0-9$])"
    return pattern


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
        for each in ([part, Mark(Kind.BREAK)] if index in breaks else [part])
    ]
