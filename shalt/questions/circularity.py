"""Finds circular definitions of ↑val before any sentence is parsed.

The textbook test rejects every grammar of this kind: ↑val needs ↓tree, which is ↑tree, which holds
↑val. But the tree holds only pointers to values, so only value() makes one value wait for another.
A chain of such references that only ever goes down and right, or down and left, never returns to
the node where it began, however often it meets the same symbol. Any other chain from a symbol back
to itself is refused.
"""

from collections import defaultdict, deque
from typing import NamedTuple

from shalt.questions.attributes import AttributeGrammar, Production


class Reference(NamedTuple):
    production: Production
    symbol: str
    direction: str

    def __str__(self) -> str:
        return f"{self.production} reads value({self.symbol}) ({self.direction})"


def find_cycle(grammar: AttributeGrammar) -> list[Reference]:
    references: dict[str, dict[tuple[str, str], Reference]] = defaultdict(dict)
    for production in grammar.val:
        for target in grammar.references(production):
            references[production.left].setdefault(target, Reference(production, *target))
    for first in [each for found in references.values() for each in found.values()]:
        if first.direction not in ("up", "right"):
            continue
        pending = deque([([first], first.direction == "up")])
        seen = set()
        while pending:
            chain, turned = pending.popleft()
            symbol = chain[-1].symbol
            if turned and symbol == first.production.left:
                return chain
            if (symbol, turned) not in seen:
                seen.add((symbol, turned))
                for each in references.get(symbol, {}).values():
                    pending.append(([*chain, each], turned or each.direction in ("up", "left")))
    return []
