"""GRADE's annotated tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(slots=True)
class Tree:
    """A category, its properties and its sub-trees. An absent property is NIL."""

    category: str
    properties: dict[str, str] = field(default_factory=dict)
    children: list[Tree] = field(default_factory=list)

    def walk(self) -> Iterator[Tree]:
        """Every node, top to bottom and left to right."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending.extend(reversed(tree.children))

    def copy(self) -> Tree:
        return Tree(self.category, dict(self.properties), [child.copy() for child in self.children])
