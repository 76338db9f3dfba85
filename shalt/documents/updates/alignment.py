"""Tells which items of two versions of a list are the same item, where they have no keys."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

_ALIKE, _MARGIN = 55, 15
"""Of 100. An edited item is this like its old self, and that much more than like any other."""
_LETTERS = 3
"""In a short item, the margin is worth this many."""
_MOST_COMPARISONS = 1_000_000


class Item(NamedTuple):
    text: str
    shape: str
    """Its markup, such as a heading's. Empty if it has nothing to translate."""


class Alignment(NamedTuple):
    old: dict[int, int]
    """The old place of each new item that has one."""
    is_certain: bool
    """No item vanished where another came."""


def align(old: Sequence[Item], new: Sequence[Item]) -> Alignment:
    found = _unchanged([each.text for each in old], new)
    for olds, news in list(_runs(found, len(old), len(new))):
        if len(olds) * len(news) <= _MOST_COMPARISONS:
            texts = [old[at].text for at in olds], [new[at].text for at in news]
            for same in Indel.opcodes(*texts).as_matching_blocks():
                found.update(zip(news[same.b :], olds[same.a : same.a + same.size], strict=False))
    for olds, news in list(_runs(found, len(old), len(new))):
        if len(olds) * len(news) <= _MOST_COMPARISONS:
            found.update(_alike(old, new, olds, news))
    for olds, news in list(_runs(found, len(old), len(new))):
        found.update(_in_place(old, new, olds, news))
    return Alignment(found, not any(_runs(found, len(old), len(new))))


def _unchanged(old: list[str], new: Sequence[Item]) -> dict[int, int]:
    """Heckel's method: a text that stands once in each, and then its equal neighbours."""
    counts, places = Counter(old), {text: at for at, text in enumerate(old)}
    news = Counter(each.text for each in new)
    found = {
        at: places[text]
        for at, (text, shape) in enumerate(new)
        if shape and counts[text] == news[text] == 1
    }
    taken, ends = set(found.values()), {-1: -1, len(new): len(old)}
    for step, order in ((1, range(len(new))), (-1, reversed(range(len(new))))):
        for at in order:
            beside = found.get(at - step, ends.get(at - step))
            if at in found or beside is None or (place := beside + step) in taken:
                continue
            if 0 <= place < len(old) and old[place] == new[at].text:
                found[at] = place
                taken.add(place)
    return found


def _runs(found: dict[int, int], olds: int, news: int) -> Iterator[tuple[range, range]]:
    """Each run of new items with no match, and the old ones that stood after or before the same."""
    taken = {*found.values(), -1, olds}
    for is_found, each in itertools.groupby(range(news), found.__contains__):
        if is_found:
            continue
        run = list(each)
        at = to = found.get(run[0] - 1, -1) + 1
        while to not in taken:
            to += 1
        if at == to:
            at = to = found.get(run[-1] + 1, olds)
            while at - 1 not in taken:
                at -= 1
        if at < to:
            taken.update(range(at, to))
            yield range(at, to), range(run[0], run[-1] + 1)


def _alike(
    old: Sequence[Item], new: Sequence[Item], olds: range, news: range
) -> Iterator[tuple[int, int]]:
    texts = [new[at].text[:2000] for at in news], [old[at].text[:2000] for at in olds]
    scores = process.cdist(*texts, scorer=fuzz.ratio)
    for row, column in enumerate(scores.argmax(axis=1)):
        near = scores[row, column] - max(_MARGIN, 100 * _LETTERS / (len(texts[0][row]) + _LETTERS))
        is_alone = (scores[row] > near).sum() == (scores[:, column] > near).sum() == 1
        is_same_kind = bool(new[news[row]].shape) == bool(old[olds[column]].shape)
        if scores[row, column] >= _ALIKE and is_alone and is_same_kind:
            yield news[row], olds[column]


def _in_place(
    old: Sequence[Item], new: Sequence[Item], olds: range, news: range
) -> Iterator[tuple[int, int]]:
    """Where as many of one shape went as came, each was rewritten."""
    shapes = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
    for at in news:
        shapes[new[at].shape][0].append(at)
    for at in olds:
        shapes[old[at].shape][1].append(at)
    for came, went in shapes.values():
        if len(came) == len(went):
            yield from zip(came, went, strict=True)
