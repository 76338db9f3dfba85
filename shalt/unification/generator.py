"""Runs the rules backwards: each takes from an f-structure what its equations define."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import NamedTuple

from shalt.structures.dependency import CATEGORIES, category_of
from shalt.structures.errors import LimitError
from shalt.unification.fstructure import FStructure
from shalt.unification.lexicon import Lexicon
from shalt.unification.rules import START, Daughter, Features, Rule, satisfies

MAX_STEPS = 400_000
SUPPLIED_COST, UNSAID_COST = 1.0, 2.0
"""For a default that was not given, and for an optional feature that was given and is not said."""
ORDER_COST = 0.6
"""For each pair of dependents that change places."""
PREFERENCE = 5.0


class Head(NamedTuple):
    """The word of an f-structure, inflected."""

    text: str


class Saying(NamedTuple):
    """One way to say an f-structure."""

    cost: float
    parts: tuple[str | Head | Saying, ...]
    """Its function words, its own word and its dependents, in order."""
    structure: FStructure
    """What it says: the given f-structure with its defaults, less what was left unsaid."""

    def words(self) -> Iterator[tuple[str, FStructure | None]]:
        """Each word, with its f-structure unless it is a function word."""
        for part in self.parts:
            if isinstance(part, Saying):
                yield from part.words()
            else:
                yield (part.text, self.structure) if isinstance(part, Head) else (part, None)


_NOTHING = FStructure(":")
_Sayings = dict[Features, Saying]
"""The cheapest for each set of syntactic features."""


class Generator:
    """For one f-structure and one setting of the discourse parameters."""

    def __init__(
        self,
        rules: Mapping[str, Sequence[Rule]],
        lexicon: Lexicon,
        optional: AbstractSet[str],
        parameters: Mapping[str, str],
    ) -> None:
        self._rules, self._lexicon, self._optional = rules, lexicon, optional
        self._parameters, self._steps = set(parameters.items()), 0
        self._known: dict[tuple[str, FStructure], _Sayings | None] = {}

    def generate(self, structure: FStructure, stop: str) -> Saying | None:
        found = self._sayings(START, structure).items()
        fitting = [each for syntax, each in found if dict(syntax).get("stop", stop) == stop]
        return min(fitting, key=lambda each: each.cost, default=None)

    def _sayings(self, category: str, structure: FStructure) -> _Sayings:
        key = category, structure
        if key in self._known:
            if (known := self._known[key]) is None:
                raise LimitError(f"endless recursion: {category} calls itself and says nothing")
            return known
        self._known[key] = None
        found = self._words(category, structure) if category in CATEGORIES else {}
        for rule in self._rules.get(category, ()):
            self._step(rule)
            for cost, shares in self._divisions(rule, structure):
                self._apply(rule, cost, shares, found)
        self._known[key] = found
        return found

    def _words(self, category: str, structure: FStructure) -> _Sayings:
        if category_of(structure.word) != category or structure.functions:
            return {}
        if not self._optional >= {name for name, _ in structure.features}:
            return {}
        cost, said = UNSAID_COST * len(structure.features), structure._replace(features=())
        if structure.literal:
            forms = [(structure.mask, self._lexicon.mask_syntax(structure))]
        else:
            forms = self._lexicon.forms(structure.word)
        return {syntax: Saying(cost, (Head(text),), said) for text, syntax in forms}

    def _divisions(
        self, rule: Rule, structure: FStructure
    ) -> Iterator[tuple[float, list[FStructure]]]:
        """Each way to share the f-structure out among the daughters, with its cost."""
        if rule.head < 0:
            yield 0.0, [_NOTHING] * len(rule.daughters)
            return
        if (own := _without(structure, rule.daughters[rule.head])) is None:
            return
        functions = structure.functions
        fillers = [at for at, each in enumerate(rule.daughters) if each.function]
        choices = [
            [
                (index, *rest)
                for index, (name, filler) in enumerate(functions)
                if name == rule.daughters[at].function
                and (rest := _without(filler, rule.daughters[at]))
            ]
            for at in fillers
        ]
        for choice in itertools.product(*choices):
            left = set(range(len(functions))) - {index for index, *_ in choice}
            if len(left) + len(choice) != len(functions):
                continue
            cost, shares = own[0], [_NOTHING] * len(rule.daughters)
            shares[rule.head] = own[1]._replace(functions=tuple(functions[i] for i in sorted(left)))
            for at, (index, supplied, filler) in zip(fillers, choice, strict=True):
                passed = sum((other < index) == (at < rule.head) for other in left)
                cost, shares[at] = cost + supplied + ORDER_COST * passed, filler
            unique = {each.function for each in rule.daughters if not each.is_member}
            if unique.isdisjoint(functions[index][0] for index in left):
                yield cost, shares

    def _apply(self, rule: Rule, cost: float, shares: list[FStructure], found: _Sayings) -> None:
        options: list[list[tuple[Features, Saying]]] = [[] for _ in shares]
        # The head comes last, since it is the dearest to try.
        for at in sorted(range(len(shares)), key=lambda each: each == rule.head):
            symbol = rule.daughters[at].symbol
            if symbol.is_word:
                options[at] = [((), Saying(0.0, (symbol.name,), _NOTHING))]
                continue
            sayings = self._sayings(symbol.name, shares[at]).items()
            options[at] = [each for each in sayings if satisfies(each[0], symbol)]
            if not options[at]:
                return
        cost += rule.cost - PREFERENCE * len(self._parameters.intersection(rule.preferences))
        for choice in itertools.product(*options):
            self._step(rule)
            if (syntax := rule.unify([each for each, _ in choice])) is not None:
                total = cost + sum(saying.cost for _, saying in choice)
                if syntax not in found or total < found[syntax].cost:
                    found[syntax] = _joined(rule, total, [saying for _, saying in choice])

    def _step(self, rule: Rule) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            cause = f"too many wordings: the generator stopped after {MAX_STEPS:,} steps"
            raise LimitError(f"{cause}, in rule {rule.name}")


def _without(structure: FStructure, daughter: Daughter) -> tuple[float, FStructure] | None:
    """What is left once the equations have had their features; None if it lacks one."""
    if not daughter.assignments:
        return 0.0, structure
    features, cost = dict(structure.features), 0.0
    for feature, value, is_default in daughter.assignments:
        if (given := features.pop(feature, None)) != value:
            if not is_default:
                return None
            cost += SUPPLIED_COST + UNSAID_COST * (given is not None)
    return cost, structure._replace(features=tuple(features.items()))


def _joined(rule: Rule, cost: float, sayings: Sequence[Saying]) -> Saying:
    parts: list[str | Head | Saying] = []
    functions: list[tuple[str, FStructure]] = []
    mother = _NOTHING
    for at, (daughter, saying) in enumerate(zip(rule.daughters, sayings, strict=True)):
        said = saying.structure.assigned(daughter.assignments)
        if daughter.function:
            functions.append((daughter.function, said))
            parts.append(saying._replace(structure=said))
        else:
            functions += said.functions
            parts += saying.parts
            mother = said if at == rule.head else mother
    return Saying(cost, tuple(parts), mother._replace(functions=tuple(functions)))
