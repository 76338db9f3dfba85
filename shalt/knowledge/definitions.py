"""What knowledge files define, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.knowledge.expressions import Place, SExpression

THING, PREDICATE, OBJECT = "*thing", "*predicate", "*object"


class Facets(NamedTuple):
    value: tuple[str, ...] = ()
    sem: tuple[str, ...] = ()


class Class(NamedTuple):
    name: str
    is_a: tuple[str, ...]
    part_of: tuple[str, ...]
    slots: Mapping[str, Facets]
    place: Place


class VirtualClass(NamedTuple):
    """The instances of its members, or those whose slot holds a given filler."""

    name: str
    members: tuple[str, ...]
    condition: tuple[str, str] | None
    place: Place


class SlotMapping(NamedTuple):
    """A slot and one way to say it: a link, or a feature such as MOOD."""

    slot: str
    link: str
    category: str = ""
    """The category that the filler must have, if any."""


class LexicalRule(NamedTuple):
    concept: str
    language: str
    word: str
    """Empty if the language may leave the concept unsaid."""
    implied: str
    """The features that the concept adds to its word, as a form."""
    role: str
    """The exclusive superclass, if the rule names one."""
    slots: tuple[SlotMapping, ...]
    place: Place


class StructuralRule(NamedTuple):
    concept: str
    language: str
    """Empty if it holds in every language."""
    slots: tuple[SlotMapping, ...]
    place: Place


class Likeness(NamedTuple):
    """Values of a feature that may translate each other, given or barring another feature."""

    feature: str
    values: tuple[str, ...]
    condition: str
    wanted: bool
    place: Place


class SenseOrder(NamedTuple):
    """The concepts of a word, the likeliest first."""

    language: str
    lexeme: str
    concepts: tuple[str, ...]


class Derivation(NamedTuple):
    """The ending that makes a word of this category from a noun or a foreign word."""

    language: str
    category: str
    ending: str


class Affix(NamedTuple):
    """One way to build a word, in two languages. `{}` stands for the stem."""

    spellings: Mapping[str, str]
    place: Place


@dataclass(slots=True)
class Definitions:
    classes: list[Class] = field(default_factory=list)
    virtual_classes: list[VirtualClass] = field(default_factory=list)
    lexical_rules: list[LexicalRule] = field(default_factory=list)
    structural_rules: list[StructuralRule] = field(default_factory=list)
    sense_orders: list[SenseOrder] = field(default_factory=list)
    strict: list[str] = field(default_factory=list)
    likenesses: list[Likeness] = field(default_factory=list)
    derivations: list[Derivation] = field(default_factory=list)
    affixes: list[Affix] = field(default_factory=list)
    paraphrasing_rules: list[SExpression] = field(default_factory=list)

    def extend(self, other: "Definitions") -> None:
        for name in self.__dataclass_fields__:
            getattr(self, name).extend(getattr(other, name))
