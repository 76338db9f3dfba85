"""Aligns the nodes of pairs of DSs.

IBM model 1 is trained in both directions at once, by agreement (Liang, Taskar and Klein, 2006).
Word order says little between English and Japanese, so its place is taken by the trees: a link
is likelier if the heads or the dependents of its two nodes are linked too.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from shalt.formats.placeholders import without_number
from shalt.structures.dependency import Node

Links = list[tuple[int, int]]
Prior = Callable[[str], Mapping[str, float]]
"""For a word of the first language, how often each word of the second is known to translate it."""

MAX_NODES = 80
ROUNDS = 6
_NULL = 0.004
_SURE = 1e3

Floats = NDArray[np.float32]


def align(pairs: Sequence[tuple[Sequence[Node], Sequence[Node]]], prior: Prior) -> list[Links]:
    """For each pair of node lists, the indices of the nodes that translate each other."""
    usable = [
        i for i, (a, b) in enumerate(pairs) if 0 < len(a) <= MAX_NODES and 0 < len(b) <= MAX_NODES
    ]
    links: list[Links] = [[] for _ in pairs]
    if usable:
        grid = _Grid([pairs[index] for index in usable], prior)
        for index, found in zip(usable, grid.links(), strict=True):
            links[index] = found
    return links


class _Side:
    """All nodes of one language, in flat arrays."""

    def __init__(self, sentences: Sequence[Sequence[Node]]) -> None:
        self.words: dict[str, int] = {}
        types, heads = [], []
        for nodes in sentences:
            index = {node: position for position, node in enumerate(nodes)}
            types += [self.words.setdefault(node.word, len(self.words)) for node in nodes]
            heads += [-1 if node.head is None else index[node.head] for node in nodes]
        self.types, self.heads = np.array(types, np.int32), np.array(heads, np.int32)
        self.sizes = np.array([len(nodes) for nodes in sentences], np.int32)
        self.starts = (np.cumsum(self.sizes) - self.sizes).astype(np.int32)


class _Grid:
    """One cell for each node of a sentence and each node of its translation."""

    def __init__(
        self, pairs: Sequence[tuple[Sequence[Node], Sequence[Node]]], prior: Prior
    ) -> None:
        self._pairs = pairs
        first, second = self._sides = _Side([a for a, _ in pairs]), _Side([b for _, b in pairs])
        areas = first.sizes * second.sizes
        self._starts = np.cumsum(areas) - areas
        sentence = np.repeat(np.arange(len(pairs), dtype=np.int32), areas)
        base, width = self._starts[sentence], second.sizes[sentence]
        row, column = np.divmod(np.arange(len(sentence)) - base, width)
        self._nodes = first.starts[sentence] + row, second.starts[sentence] + column
        above, left = first.heads[self._nodes[0]], second.heads[self._nodes[1]]
        self._has_heads = np.flatnonzero((above >= 0) & (left >= 0))
        self._head_cells = (base + above * width + left)[self._has_heads]

        codes = first.types[self._nodes[0]].astype(np.int64) * len(second.words)
        codes, self._pair = np.unique(codes + second.types[self._nodes[1]], return_inverse=True)
        self._pair_types = np.divmod(codes, len(second.words))
        self._known, self._known_totals = self._prior_counts(codes, prior)
        self._bias = np.where((above < 0) & (left < 0), 2.0, 1.0).astype(np.float32)
        self._fix_identical()

    def _prior_counts(self, codes: NDArray[np.int64], prior: Prior) -> tuple[Floats, list[Floats]]:
        first, second = self._sides
        totals = [np.zeros(len(side.words), np.float32) for side in self._sides]
        known = {}
        for word, number in first.words.items():
            for translation, count in prior(word).items():
                totals[0][number] += count
                if (other := second.words.get(translation)) is not None:
                    known[number * len(second.words) + other] = count
                    totals[1][other] += count
        counts = np.zeros(len(codes), np.float32)
        wanted = np.fromiter(known, np.int64, len(known))
        places = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
        present = codes[places] == wanted
        counts[places[present]] = np.fromiter(known.values(), np.float32, len(known))[present]
        return counts, totals

    def _fix_identical(self) -> None:
        for start, (first, second) in zip(self._starts, self._pairs, strict=True):
            if same := _identical(first, second):
                cells = self._bias[start : start + len(first) * len(second)].reshape(len(first), -1)
                for row, column in same:
                    cells[row, :] = cells[:, column] = 1 / _SURE
                    cells[row, column] = _SURE * _SURE

    def _train(self) -> tuple[list[Floats], list[Floats]]:
        """Each way: the posterior of every cell, and the chance of its word pair."""
        agreed = (1 / np.bincount(self._nodes[0])[self._nodes[0]]).astype(np.float32)
        for done in range(ROUNDS):
            counts = np.bincount(self._pair, agreed)
            bias = self._bias
            if done > 1:
                support = np.bincount(self._head_cells, agreed[self._has_heads], len(agreed))
                support = support.astype(np.float64)  # With no arcs at all, it comes as integers.
                support[self._has_heads] += agreed[self._head_cells]
                bias = bias * (1 + 4 * support).astype(np.float32)
            posteriors, chances = [], []
            for given, explained in ((0, 1), (1, 0)):
                types = self._pair_types[given]
                totals = np.bincount(types, counts) + self._known_totals[given] + 1
                chance = ((counts + self._known + 1e-4) / totals[types]).astype(np.float32)[
                    self._pair
                ]
                weighted, nodes = chance * bias, self._nodes[explained]
                posteriors.append(
                    weighted / (np.bincount(nodes, weighted) + _NULL).astype(np.float32)[nodes]
                )
                chances.append(chance)
            agreed = np.sqrt(posteriors[0] * posteriors[1])
        return posteriors, chances

    def links(self) -> list[Links]:
        posteriors, chances = self._train()
        agreed = np.sqrt(posteriors[0] * posteriors[1])
        # A word joins its neighbour's link if that word alone explains it, and often does.
        grows = [(p > 0.5) & (chance > 0.06) for p, chance in zip(posteriors, chances, strict=True)]
        cells = np.flatnonzero((agreed > 0.2) | grows[0] | grows[1])
        columns = (
            cells.tolist(),
            agreed[cells].tolist(),
            grows[0][cells].tolist(),
            grows[1][cells].tolist(),
        )
        candidates = list(zip(*columns, strict=True))
        bounds = [*np.searchsorted(cells, self._starts).tolist(), len(cells)]
        return [
            _choose(first, second, int(self._starts[i]), candidates[bounds[i] : bounds[i + 1]])
            for i, (first, second) in enumerate(self._pairs)
        ]


def _choose(
    first: Sequence[Node],
    second: Sequence[Node],
    start: int,
    candidates: list[tuple[int, float, bool, bool]],
) -> Links:
    """Links one to one, surest first; then grows each link along the arcs of its nodes."""
    candidates.sort(key=lambda candidate: -candidate[1])
    links: Links = []
    partners: dict[Node, list[Node]] = {}
    for growing in (False, True, True):
        for cell, agreed, second_grows, first_grows in candidates:
            row, column = divmod(cell - start, len(second))
            one, other = first[row], second[column]
            if one not in partners and other not in partners:
                wanted = agreed > 0.2
            else:
                wanted = (
                    growing
                    and not one.protected
                    and not other.protected
                    and (
                        (second_grows and other not in partners and _touches(other, partners[one]))
                        or (first_grows and one not in partners and _touches(one, partners[other]))
                    )
                )
            if wanted:
                links.append((row, column))
                partners.setdefault(one, []).append(other)
                partners.setdefault(other, []).append(one)
    return links


def _touches(node: Node, others: list[Node]) -> bool:
    return any(node.head is other or other.head is node for other in others)


def _identical(first: Sequence[Node], second: Sequence[Node]) -> Links:
    """The nodes that are spelled alike, where a spelling is as frequent on both sides."""
    spelled: dict[str, list[int]] = {}
    for column, node in enumerate(second):
        if node.protected:
            spelled.setdefault(_spelling(node), []).append(column)
    rows: dict[str, list[int]] = {}
    for row, node in enumerate(first if spelled else ()):
        spellings = [_spelling(node)] if node.protected else [_spelling(node), node.lexeme.lower()]
        if spelling := next((each for each in spellings if each in spelled), None):
            rows.setdefault(spelling, []).append(row)
    return [
        pair
        for spelling, found in rows.items()
        if len(found) == len(spelled[spelling])
        for pair in zip(
            sorted(found, key=lambda row: first[row].at),
            sorted(spelled[spelling], key=lambda column: second[column].at),
            strict=True,
        )
    ]


def _spelling(node: Node) -> str:
    return without_number(node.text.lower().strip("\"'`“”‘’「」『』[]"))
