"""Cuts the counts of a large corpus down to the cases worth shipping."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from shalt.cases import contexts
from shalt.cases.concepts import settle
from shalt.cases.counts import REST, Counts, add_counts
from shalt.cases.ngrams import START
from shalt.learning.extraction import LOOSE
from shalt.structures.concepts import Expression

LIGHT = 0.2
"""A word that goes unaligned this often may be added or dropped within a concept."""
MAX_OPTIONS = 16
IDIOM = 3
"""A fragment whose words do not translate each other elsewhere must be seen this often."""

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


def prune(counts: Counts, light: Mapping[str, set[str]]) -> Counts:
    """`light` has the light words of the `source` and of the `target`."""
    _admit_loose(counts, light)
    kept = {
        key: _concepts(row, 1) for key, row in counts.items() if key[0] == "c" and "|" not in key
    }
    translations = {
        key: {
            member.word for text in row if text != REST for member in Expression.read(text).members
        }
        for key, row in kept.items()
    }
    for key, row in counts.items():
        if key[0] == "c" and "|" in key and sum(row.values()) - row.get(REST, 0) > 1:
            words = re.findall(
                r"(?:^c |\|\d \S+(?: [a-z]+)* )([A-Z]+:[^|]+?)(?= [A-Z]+=|\||$)", key
            )
            usual = set().union(*(translations.get(contexts.concept(word), ()) for word in words))
            kept[key] = _concepts(row, 2, usual)
    said = {Expression.read(text).words for row in kept.values() for text in row if text != REST}
    for key, row in counts.items():
        if key[0] == "t" and row["n"] > 1 and key.removeprefix(contexts.total("")) in said:
            kept[key] = row
        elif key[0] in "lfkpov" and sum(row.values()) > 1:
            kept[key] = _commonest(row, 2 if key[0] == "l" else 1)
    return {key: row for key, row in (*kept.items(), *_ngrams(counts)) if row}


def _admit_loose(counts: Counts, light: Mapping[str, set[str]]) -> None:
    admitted = []
    for loose in [key for key in counts if key[0] == LOOSE]:
        stray, _, key = loose.partition("\t")
        side, _, word = stray[1:].partition(" ")
        row = counts.pop(loose)
        if word in light[side] and sum(row.values()) > 1:
            floor = max(2, 0.2 * sum(counts.get(key, {}).values()))
            admitted += [(key, said.write(), n) for said, n in settle(row).values() if n >= floor]
    for key, expression, count in admitted:
        row = counts.setdefault(key, {})
        row[expression] = row.get(expression, 0) + count
        if REST in row:
            row[REST] = max(0, row[REST] - count)


def _concepts(row: Row, floor: int, usual: set[str] | None = None) -> Row:
    """`usual`, for a fragment, has the translations of its words by themselves."""
    total = sum(row.values())
    least = max(2 if total > 30 else floor, total / 1000)
    seen = sorted(settle(row).values(), key=lambda item: -item[1])
    kept = {
        said.write(): count
        for said, count in seen[: MAX_OPTIONS if usual is None else 4]
        if count >= least
        and (usual is None or count >= IDIOM or usual.issuperset(m.word for m in said.members))
    }
    rest = total - sum(kept.values())
    return {**kept, REST: rest} if kept and rest and usual is not None else kept


def _commonest(row: Row, floor: int) -> Row:
    floor = max(floor, int(sum(row.values()) / 1000))
    return {option: n for option, n in Counter(row).most_common(MAX_OPTIONS + 8) if n >= floor}


def _ngrams(counts: Counts) -> Iterator[tuple[str, Row]]:
    """Below trigrams, the counts become Kneser and Ney's: in how many contexts a token was seen."""
    lower: Counts = {}
    for key, row in counts.items():
        if key[0] != "n" or key == contexts.ngram():
            continue
        history = key.removeprefix(contexts.ngram()).rsplit("|", 1)
        add_counts(lower, {contexts.ngram(*history[1:]): dict.fromkeys(row, 1)})
        # What follows a pair of tokens seen once would only repeat the corpus.
        if history == [START] or (len(history) == 2 and sum(row.values()) > 1):
            yield key, row
    yield from lower.items()
