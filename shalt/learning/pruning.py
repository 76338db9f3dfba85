"""Cuts the counts of a large corpus down to the cases worth shipping."""

from collections import Counter
from collections.abc import Iterator, Mapping

from shalt.cases import contexts
from shalt.cases.concepts import settle
from shalt.cases.counts import REST, Counts
from shalt.learning.extraction import LOOSE
from shalt.structures.dependency import ROLES, ROOT

LIGHT = 0.2
"""A word that goes unaligned this often may be added or dropped within a concept."""
MAX_OPTIONS = 16

_ROLES = (ROOT, *ROLES)

Row = dict[str, float]


def light_words(counts: Counts) -> set[str]:
    """The source words that translators often leave out."""
    prefix = contexts.concept("")
    return {
        key.removeprefix(prefix)
        for key, row in counts.items()
        if key.startswith(prefix)
        and row.get(contexts.UNSAID, 0) > max(5, LIGHT * sum(row.values()))
    }


def prune(counts: Counts, light: Mapping[str, set[str]]) -> Iterator[tuple[str, Row]]:
    """`light` has the light words of the `source` and of the `target`."""
    _admit_loose(counts, light)
    concepts = {key: _concepts(key, row) for key, row in counts.items() if key[0] == "c"}
    yield from ((key, row) for key, row in concepts.items() if row)
    settled = {
        key: {words: n for words, (_, n) in settle(row).items()} for key, row in concepts.items()
    }
    said = {contexts.total(words) for row in settled.values() for words in row}
    yield from _ngrams(counts)
    for key, row in counts.items():
        table, _, context = key.partition(" ")
        if table == "t":
            kept = row if key in said and row["n"] > 1 else {}
        elif table[0] == "w":
            kept = _word_clue(row, settled.get(contexts.concept(_word_in(context)), {}))
        elif table in ("l", "f", "k", "p", "o"):
            kept = _commonest(row, 2 if table == "l" else 1) if sum(row.values()) > 1 else {}
        elif table[0] in "lf":
            kept = _commonest(row, 1) if sum(row.values()) > (table not in ("ft", "lt")) else {}
        else:
            continue
        if kept:
            yield key, kept


def _admit_loose(counts: Counts, light: Mapping[str, set[str]]) -> None:
    admitted = []
    for loose in [key for key in counts if key[0] == LOOSE]:
        stray, _, key = loose.partition("\t")
        side, _, word = stray[1:].partition(" ")
        row = counts.pop(loose)
        if word in light[side]:
            tight = sum(counts.get(key, {}).values())
            floor = max(2, 0.25 * tight)
            admitted += [(key, said.write(), n) for said, n in settle(row).values() if n >= floor]
    for key, expression, count in admitted:
        row = counts.setdefault(key, {})
        row[expression] = row.get(expression, 0) + count


def _concepts(key: str, row: Row) -> Row:
    total = sum(row.values())
    floor = 2 if "|" in key or total > 30 else 1
    seen = [(said, n) for said, n in settle(row).values() if n >= max(floor, total / 1000)]
    seen.sort(key=lambda item: -item[1])
    return {said.write(): n for said, n in seen[: 4 if "|" in key else MAX_OPTIONS]}


def _word_in(context: str) -> str:
    """The word that a word clue's key starts with: all before the first role."""
    parts = context.split(" ")
    end = next(
        i
        for i, part in enumerate(parts)
        if i and part.partition(":")[0].partition("+")[0] in _ROLES
    )
    return " ".join(parts[:end])


def _word_clue(row: Row, known: Row) -> Row:
    """Keeps a clue only if it could change the word's translation."""
    kept = {words: count for words, count in row.items() if words in known}
    total = sum(known.values())
    if len(known) < 2 or total < 4:
        return {}
    telling = any(
        known[words] < (0.5 if count == 1 else 0.9) * total for words, count in kept.items()
    )
    return kept if telling else {}


def _commonest(row: Row, floor: int) -> Row:
    floor = max(floor, int(sum(row.values()) / 1000))
    return {option: n for option, n in Counter(row).most_common(MAX_OPTIONS + 8) if n >= floor}


def _ngrams(counts: Counts) -> Iterator[tuple[str, Row]]:
    """Drops trigrams seen once. Unigrams become Kneser-Ney's counts of distinct histories."""
    histories: Counter[str] = Counter()
    for key, row in counts.items():
        if key[0] != "n" or key == contexts.ngram():
            continue
        if "|" not in key:
            histories.update(row.keys())
            yield key, row
        elif kept := {token: count for token, count in row.items() if count > 1}:
            rest = len(row) - len(kept)
            yield key, {**kept, REST: rest} if rest else kept
    yield contexts.ngram(), dict(histories)
