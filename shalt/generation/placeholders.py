"""Keeps a program working when the target language wants its placeholders in another order."""

from collections.abc import Callable
from dataclasses import dataclass

from shalt.formats.placeholders import unnumbered
from shalt.structures.dependency import read_link
from shalt.structures.packed import Filling
from shalt.structures.passage import Piece


@dataclass(slots=True)
class Item:
    """A word of the translation, or a whole quotation or parenthesis."""

    text: str
    protected: bool
    path: tuple[Filling, ...] = ()
    """The slots that lead from the root to its phrase."""
    spans: tuple[tuple[int, int], ...] = ()
    placeholder: int = -1
    """Where its unnumbered placeholder stands in the source."""
    pieces: tuple[Piece, ...] = ()
    is_aside: bool = False


def restore_order(
    items: list[Item], bracket: Callable[[list[Item]], Item], comma: str
) -> list[Item]:
    """Moves phrases out of the sentence until its unnumbered placeholders are in source order.

    An adjunct that came first is fronted. Failing that, the last goes into a closing parenthesis.
    """
    front: list[Item] = []
    tail: list[Item] = []
    while True:
        held = [item for item in items if item.placeholder >= 0]
        in_order = sorted(held, key=lambda item: item.placeholder)
        if held == in_order:
            return front + items + tail
        top, group = _phrase_of(in_order[0], held, items)
        if top is not None and read_link(top.link.value).role in ("PPADJUNCT", "CLAUSE"):
            front += [*group, Item(comma, False)]
        else:
            _, group = _phrase_of(in_order[-1], held, items)
            tail.insert(0, group[0] if group[0].is_aside else bracket(group))
        items = _without(items, group, comma)


def _without(items: list[Item], group: list[Item], comma: str) -> list[Item]:
    """The comma that set the phrase off goes too."""
    moved = [any(item is each for each in group) for item in items]
    return [
        item
        for item, is_moved, follows in zip(items, moved, [False, *moved], strict=False)
        if not is_moved and not (follows and item.text == comma and not item.protected)
    ]


def _phrase_of(
    item: Item, held: list[Item], items: list[Item]
) -> tuple[Filling | None, list[Item]]:
    """The largest phrase that holds this placeholder and no other, and its items."""
    shared = {id(filling) for other in held if other is not item for filling in other.path}
    top = next((filling for filling in item.path if id(filling) not in shared), None)
    return top, [e for e in items if e is item or any(filling is top for filling in e.path)]


def number_in_source_order(pieces: list[Piece]) -> list[Piece]:
    """Numbers printf placeholders, as C allows, if their order has changed."""
    found = [
        (piece.spans[0][0], index, match.start())
        for index, piece in enumerate(pieces)
        if piece.spans
        for match in unnumbered(piece.text)
    ]
    placed = sorted((index, at, n) for n, (_, index, at) in enumerate(sorted(found), 1))
    if [number for *_, number in placed] == sorted(number for *_, number in placed):
        return pieces
    pieces = list(pieces)
    for index, at, number in reversed(placed):
        text = pieces[index].text
        pieces[index] = Piece(f"{text[: at + 1]}{number}${text[at + 1 :]}", pieces[index].spans)
    return pieces
