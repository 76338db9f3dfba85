"""What transfer, context and style have decided about a DS, which the cases may not overrule."""

from dataclasses import dataclass, field

from shalt.structures.dependency import Node


@dataclass(slots=True)
class Pins:
    concepts: dict[Node, str] = field(default_factory=dict)
    """The node is said by a written word for this concept."""
    slots: dict[Node, str] = field(default_factory=dict)
    """Its arc is said by the first written link for this slot."""
    terms: dict[Node, str] = field(default_factory=dict)
    """If it is said by one word, then by this one."""
    features: dict[Node, dict[str, str]] = field(default_factory=dict)
    """Features of the word that says it. An empty value takes the feature away."""

    def set(self, node: Node, features: dict[str, str]) -> None:
        self.features.setdefault(node, {}).update(features)
