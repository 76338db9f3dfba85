"""Estimates the n-gram model: interpolated Kneser-Ney, with three discounts (Chen and Goodman)."""

from array import array
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from shalt.cases.ngrams import ORDER, STEP
from shalt.learning.logit import Array
from shalt.runtime.keyed import hash_of, write_columns

LEAST = 1, 1, 2, 2
"""By length, how often an n-gram must be seen. A longer one seen once would repeat the corpus."""


def write_ngrams(path: Path, units: Iterable[Sequence[str]]) -> None:
    """Each unit begins with the start token. One that repeats counts once."""
    numbers, text, places, seen = dict[str, int](), array("i"), array("i"), set[int]()
    for unit in units:
        if (key := hash_of(" ".join(unit))) not in seen:
            seen.add(key)
            text.extend([numbers.setdefault(token, len(numbers)) for token in unit])
            places.extend(range(len(unit)))
    tokens, place, words = np.array(text, np.int64), np.array(places), list(numbers)

    # For each length: the n-gram that ends at each token, and where each n-gram first ends.
    ending, levels = np.zeros(len(tokens), np.int64), []
    for size in range(1, ORDER + 1):
        at = np.flatnonzero(place >= size - 1)
        codes = ending[at] * len(words) + tokens[at - size + 1]
        _, first, which, counts = np.unique(codes, True, True, True)
        ending = np.full(len(tokens), -1)
        ending[at] = which
        levels.append((ending, at[first], counts))

    chances, backoffs = [np.full(1, 1 / len(words))], []
    for size, (ending, ends, raw) in enumerate(levels, 1):
        counts = raw
        if size < ORDER:
            contexts = np.bincount(ending[levels[size][1]], minlength=len(raw))
            counts = np.where(place[ends] == size - 1, raw, contexts)
        shorter = levels[size - 2][0] if size > 1 else np.zeros(len(tokens), np.int64)
        history, own = shorter[ends - 1], _discounted(counts) * (raw >= LEAST[size - 1])
        totals = np.bincount(history, counts, len(chances[-1])).clip(1)
        backoffs.append(1 - np.bincount(history, own, len(totals)) / totals)
        chances.append(own / totals[history] + backoffs[-1][history] * chances[-1][shorter[ends]])
    backoffs.append(np.ones(len(chances[-1])))

    hashes, costs = array("I"), []
    for size, (_, ends, raw) in enumerate(levels, 1):
        kept = raw >= LEAST[size - 1]
        for end in ends[kept].tolist():
            hashes.append(hash_of(" ".join([words[n] for n in text[end - size + 1 : end + 1]])))
        costs.append(-np.log([chances[size][kept], backoffs[size][kept]]))
    unique, first = np.unique(hashes, return_index=True)
    write_columns(path, unique, [*np.rint(np.hstack(costs)[:, first] / STEP).clip(0, 255)], None)


def _discounted(counts: Array) -> Array:
    n1, n2, n3, n4 = (max(1, int(np.count_nonzero(counts == n))) for n in range(1, 5))
    ratio = n1 / (n1 + 2 * n2)
    discounts = [0, 1 - 2 * ratio * n2 / n1, 2 - 3 * ratio * n3 / n2, 3 - 4 * ratio * n4 / n3]
    discounted: Array = (
        counts - np.clip(discounts, [0, 0.3, 0.5, 0.5], [0, 1, 2, 3])[counts.clip(max=3)]
    )
    return discounted
