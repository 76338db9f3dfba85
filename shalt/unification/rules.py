"""Rules as plain data, and the unification of syntactic features that both directions share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.structures.errors import Place

START = "UNIT"
ABSENT = "-"

Features = tuple[tuple[str, str], ...]
"""Names with their values, in order of name."""


class Symbol(NamedTuple):
    """A category with constraints on its syntactic features, or a function word."""

    name: str
    is_word: bool = False
    values: tuple[tuple[str, tuple[str, ...]], ...] = ()
    variables: Features = ()


class Assignment(NamedTuple):
    """An equation that gives an f-structure an atomic value."""

    feature: str
    value: str
    is_default: bool
    """The generator may supply the value where it is not given."""


class Daughter(NamedTuple):
    symbol: Symbol
    function: str = ""
    """The grammatical function that it has in the mother's f-structure, if any."""
    is_member: bool = False
    """The function holds a set, so it may be filled again."""
    assignments: tuple[Assignment, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    name: str
    mother: Symbol
    daughters: tuple[Daughter, ...]
    head: int
    """The daughter whose f-structure is the mother's; -1 in a rule for function words alone."""
    cost: float
    preferences: Features
    """The discourse parameters that favour it."""
    examples: tuple[str, ...]
    source: str
    place: Place

    def unify(self, daughters: Sequence[Features]) -> Features | None:
        """The mother's syntactic features: the head's, but for those that the rule names."""
        bound: dict[str, str] = {}
        for daughter, features in zip(self.daughters, daughters, strict=True):
            if not satisfies(features, daughter.symbol):
                return None
            for name, variable in daughter.symbol.variables:
                value = dict(features).get(name)
                if value and bound.setdefault(variable, value) != value:
                    return None
        inherited = daughters[self.head] if self.head >= 0 else ()
        if not self.mother.values and not self.mother.variables:
            return inherited
        mother = dict(inherited)
        mother.update((name, values[0]) for name, values in self.mother.values)
        mother.update((name, bound.get(each, ABSENT)) for name, each in self.mother.variables)
        return tuple(sorted(item for item in mother.items() if item[1] != ABSENT))


def satisfies(features: Features, symbol: Symbol) -> bool:
    if not symbol.values:
        return True
    have: Mapping[str, str] = dict(features)
    return all(have.get(name, ABSENT) in values for name, values in symbol.values)


@dataclass(slots=True)
class Definitions:
    """All that the files of one grammar say."""

    rules: list[Rule] = field(default_factory=list)
    forms: dict[str, list[str]] = field(default_factory=dict)
    """By category, the inflected forms that the rules use."""
    words: list[str] = field(default_factory=list)
    """Words of closed classes, which are not looked up in the lexicon."""
    classes: dict[str, list[str]] = field(default_factory=dict)
    """By word, the syntactic features that it has set."""
    reserved: set[str] = field(default_factory=set)
    """Spellings that are never read as words of the lexicon."""
    optional: set[str] = field(default_factory=set)
    """The features that the generator may leave unsaid."""
    refused: dict[str, str] = field(default_factory=dict)
    """By word, the construction outside the grammar that it signals."""
