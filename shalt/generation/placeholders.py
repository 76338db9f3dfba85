"""Keeps a program working when the target language wants its placeholders in another order."""

from collections.abc import Callable
from dataclasses import dataclass

from shalt.formats.placeholders import unnumbered
from shalt.structures.dependency import Node
from shalt.structures.passage import Piece


@dataclass(slots=True)
class Item:
    """A word of the translation, or a whole quotation or parenthesis."""

    text: str
    protected: bool
    owner: Node | None
    """The source node whose phrase it belongs to."""
    spans: tuple[tuple[int, int], ...] = ()
    placeholder: int = -1
    """Where its unnumbered placeholder stands in the source."""
    pieces: tuple[Piece, ...] = ()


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
        if top is not None and top.role in ("PPADJUNCT", "CLAUSE"):
            front += [*group, Item(comma, False, None)]
        else:
            _, group = _phrase_of(in_order[-1], held, items)
            tail.insert(0, group[0] if group[0].owner is None else bracket(group))
        items = [item for item in items if not any(item is each for each in group)]


def _phrase_of(item: Item, held: list[Item], items: list[Item]) -> tuple[Node | None, list[Item]]:
    """The largest phrase that holds this placeholder and no other, and its items."""
    others = {other.owner for other in held if other is not item}
    top, node = None, item.owner
    while node is not None and node.head is not None and others.isdisjoint(node.walk()):
        top, node = node, node.head
    inside = set(top.walk()) if top else set()
    return top, [each for each in items if each is item or each.owner in inside]


def number_in_source_order(pieces: list[Piece], source: str) -> list[Piece]:
    """Numbers printf placeholders, as C allows, if their order has changed."""
    starts = [match.start() for match in unnumbered(source)]
    placed: list[tuple[int, int, int]] = []
    for index, piece in enumerate(pieces):
        if piece.spans and (found := unnumbered(piece.text)):
            first = sum(start < piece.spans[0][0] for start in starts)
            placed += [(index, match.start(), first + n) for n, match in enumerate(found, 1)]
    if [number for *_, number in placed] == sorted(number for *_, number in placed):
        return pieces
    pieces = list(pieces)
    for index, at, number in reversed(placed):
        text = pieces[index].text
        pieces[index] = Piece(f"{text[: at + 1]}{number}${text[at + 1 :]}", pieces[index].spans)
    return pieces
