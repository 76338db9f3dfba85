"""Aligns the nodes of pairs of DSs.

IBM model 1 is trained in both directions at once, by agreement (Liang, Taskar and Klein, 2006).
Position says little between English and Japanese, so its place is taken by company: a link is
likelier if the heads, the dependents or the neighbours of its two nodes are linked too, and if
nodes of their kinds and roles often are.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from shalt.formats.placeholders import without_number
from shalt.structures.dependency import Node

Links = list[tuple[int, int]]
Prior = Callable[[str], Mapping[str, float]]
"""For a word of the first language, how often each word of the second is known to translate it."""

MAX_NODES = 80
ROUNDS = 7
_NULL = 0.002
_SURE = 1e3

Floats = NDArray[np.float32]
Indices = NDArray[np.int32]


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
        parts: dict[tuple[str, str], int] = {}
        types, heads, roles, following = [], [], [], []
        for nodes in sentences:
            index = {node: position for position, node in enumerate(nodes)}
            types += [self.words.setdefault(node.word, len(self.words)) for node in nodes]
            heads += [-1 if node.head is None else index[node.head] for node in nodes]
            roles += [
                parts.setdefault((n.word[:3].partition(":")[0], n.link[:5]), len(parts))
                for n in nodes
            ]
            after = dict(pairwise(sorted(nodes, key=lambda node: node.at)))
            following += [index[after[node]] if node in after else -1 for node in nodes]
        self.types, self.heads = np.array(types, np.int32), np.array(heads, np.int32)
        self.roles, self.following = np.array(roles, np.int32), np.array(following, np.int32)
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
        base, width = self._starts[sentence].astype(np.int32), second.sizes[sentence]
        row, column = np.divmod(np.arange(len(sentence), dtype=np.int32) - base, width)
        self._nodes = first.starts[sentence] + row, second.starts[sentence] + column
        above, left = first.heads[self._nodes[0]], second.heads[self._nodes[1]]
        below, right = first.following[self._nodes[0]], second.following[self._nodes[1]]

        def cells(rows: Indices, columns: Indices, given: NDArray[np.bool_]) -> Indices:
            numbers: Indices = (base + rows * width + columns)[given]
            return numbers

        has_heads, has_next = (above >= 0) & (left >= 0), (below >= 0) & (right >= 0)
        self._company = [
            (4.0, cells(row, column, has_heads), cells(above, left, has_heads)),
            (2.0, cells(row, column, has_next), cells(below, right, has_next)),
            (1.5, cells(row, right, has_next), cells(below, column, has_next)),
        ]
        """How much two cells support each other, and those cells."""
        self._roles = first.roles[self._nodes[0]] * (second.roles.max() + 1)
        self._roles += second.roles[self._nodes[1]]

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
            if same := identical(first, second):
                cells = self._bias[start : start + len(first) * len(second)].reshape(len(first), -1)
                for row, column in same:
                    cells[row, :] = cells[:, column] = 1 / _SURE
                    cells[row, column] = _SURE * _SURE

    def _train(self) -> tuple[list[Floats], list[Floats]]:
        """Each way: the posterior of every cell, and the chance of its word pair."""
        agreed = even = (1 / np.bincount(self._nodes[0])[self._nodes[0]]).astype(np.float32)
        expected = np.bincount(self._roles, even)
        for done in range(ROUNDS):
            counts, bias = np.bincount(self._pair, agreed), self._bias
            if done > 1:
                fit = np.sqrt((np.bincount(self._roles, agreed) + 20) / (expected + 20))
                bias = bias * (self._support(agreed) * fit[self._roles]).astype(np.float32)
            # As a sparse prior would, this keeps a rare word from explaining all the leftovers.
            sure = counts * counts / (counts + 0.3) if done > 2 else counts
            posteriors, chances = [], []
            for given, explained in ((0, 1), (1, 0)):
                types, nodes = self._pair_types[given], self._nodes[explained]
                totals = np.bincount(types, counts) + self._known_totals[given] + 1
                chance = ((sure + self._known + 1e-4) / totals[types]).astype(np.float32)
                chances.append(chance[self._pair])
                weighted = chances[-1] * bias
                whole = np.bincount(nodes, weighted) + self._null(explained, agreed * (done > 1))
                posteriors.append(weighted / whole.astype(np.float32)[nodes])
            agreed = np.sqrt(posteriors[0] * posteriors[1])
        return posteriors, chances

    def _support(self, agreed: Floats) -> NDArray[np.float64]:
        support = np.ones(len(agreed))
        for weight, ones, others in self._company:
            support += weight * np.bincount(others, agreed[ones], len(agreed))
            support[ones] += weight * agreed[others]
        return support

    def _null(self, side: int, agreed: Floats) -> NDArray[np.float64]:
        """For each node, the chance that its word comes from nothing."""
        types = self._sides[side].types
        unlinked = np.bincount(types, np.maximum(0, 1 - np.bincount(self._nodes[side], agreed)))
        chances: NDArray[np.float64] = _NULL + unlinked / (unlinked.sum() + 1000)
        return chances[types]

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
                        (second_grows and other not in partners and touches(other, partners[one]))
                        or (first_grows and one not in partners and touches(one, partners[other]))
                    )
                )
            if wanted:
                links.append((row, column))
                partners.setdefault(one, []).append(other)
                partners.setdefault(other, []).append(one)
    return links


def touches(node: Node, others: list[Node]) -> bool:
    return any(node.head is other or other.head is node for other in others)


def identical(first: Sequence[Node], second: Sequence[Node]) -> Links:
    """The nodes that are spelled alike, where a spelling is as frequent on both sides."""
    spelled: dict[str, list[int]] = {}
    for column, node in enumerate(second):
        if node.protected:
            spelled.setdefault(spelling(node), []).append(column)
    rows: dict[str, list[int]] = {}
    for row, node in enumerate(first if spelled else ()):
        spellings = [spelling(node)] if node.protected else [spelling(node), node.lexeme.lower()]
        if same := next((each for each in spellings if each in spelled), None):
            rows.setdefault(same, []).append(row)
    return [
        pair
        for same, found in rows.items()
        if len(found) == len(spelled[same])
        for pair in zip(
            sorted(found, key=lambda row: first[row].at),
            sorted(spelled[same], key=lambda column: second[column].at),
            strict=True,
        )
    ]


def spelling(node: Node) -> str:
    return without_number(node.text.lower().strip("\"'`“”‘’「」『』[]"))
