"""Reads a row of learned concepts, in which one concept may have been seen in several forms."""

from collections import defaultdict
from collections.abc import Mapping

from shalt.cases.counts import REST
from shalt.structures.expressions import Expression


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
        total, usual = seen[0]
        if len(seen) > 1 or usual.absorbed or usual.members[0].form:
            total = sum([count for count, _ in seen])
            if (agreed := _usual(seen, total)) is None:
                continue
            usual = agreed
        settled[words] = usual, total
    return settled


def _usual(seen: list[tuple[float, Expression]], total: float) -> Expression | None:
    by_change: dict[tuple[str, str], float] = defaultdict(float)
    for count, expression in seen:
        by_change[_change(expression)] += count
    change = max(by_change, key=by_change.__getitem__)
    if by_change[change] < 2 or by_change[change] <= total / 2:
        negating = sum(n for each, n in by_change.items() if "NEG" in "".join(each))
        if negating >= total / 2:
            return None
        change = "", ""
    usual = max(seen, key=lambda item: (_change(item[1]) == change, item[0]))[1]
    if _change(usual) == change:
        return usual
    root = usual.members[0]._replace(form="")
    return usual._replace(members=(root, *usual.members[1:]), absorbed="")


def _change(expression: Expression) -> tuple[str, str]:
    return expression.members[0].form, expression.absorbed
