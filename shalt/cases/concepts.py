"""Reads a row of learned concepts, in which one concept may have been seen in several forms."""

from collections import defaultdict
from collections.abc import Mapping

from shalt.cases.counts import REST
from shalt.structures.concepts import Expression


def settle(counts: Mapping[str, float]) -> dict[str, tuple[Expression, float]]:
    """By its words, each concept's usual expression and how often it was seen in all.

    A concept implies or absorbs a feature, as "missing" does a negation, only if it did so
    more than once and more often than not. Otherwise one loose translation could teach a word
    to drop negations.
    """
    variants: dict[str, list[tuple[float, Expression]]] = defaultdict(list)
    for text, count in counts.items():
        if text != REST:
            expression = Expression.read(text)
            variants[expression.words].append((count, expression))
    settled = {}
    for words, seen in variants.items():
        total = sum(count for count, _ in seen)
        by_change: dict[tuple[str, str], float] = defaultdict(float)
        for count, expression in seen:
            by_change[_change(expression)] += count
        change, support = max(by_change.items(), key=lambda item: item[1])
        if support < 2 or support <= total / 2:
            negating = sum(n for each, n in by_change.items() if "NEG" in "".join(each))
            if negating >= total / 2:
                continue
            change = "", ""
        usual = max(seen, key=lambda item: (_change(item[1]) == change, item[0]))[1]
        if _change(usual) != change:
            root = usual.members[0]._replace(form="")
            usual = usual._replace(members=(root, *usual.members[1:]), absorbed="")
        settled[words] = usual, total
    return settled


def _change(expression: Expression) -> tuple[str, str]:
    return expression.members[0].form, expression.absorbed
