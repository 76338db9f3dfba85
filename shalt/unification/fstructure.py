"""F-structures, and the converters between them and dependency structures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.structures.dependency import category_of, lexeme_of, read_form, read_link
from shalt.structures.tree import Tree
from shalt.unification.rules import Assignment, Features


class FStructure(NamedTuple):
    word: str
    features: Features = ()
    functions: tuple[tuple[str, FStructure], ...] = ()
    """In the order of the text; for the generator, in the order that is preferred."""
    literal: str = ""
    """The text of a protected span, which a mask stands for in the grammar."""
    span: tuple[int, int] = (0, 0)
    """Where the word was read. The generator only hands it back."""

    @property
    def mask(self) -> str:
        return NUMBER_MASK if category_of(self.word) == "NUM" else NAME_MASK

    def walk(self) -> Iterator[FStructure]:
        yield self
        for _, each in self.functions:
            yield from each.walk()

    def assigned(self, assignments: Sequence[Assignment]) -> FStructure:
        if not assignments:
            return self
        added = [(each.feature, each.value) for each in assignments]
        return self._replace(features=tuple(sorted([*self.features, *added])))

    def canonical(self) -> FStructure:
        """Without order and places, so that equal f-structures compare equal."""
        functions = sorted((name, each.canonical()) for name, each in self.functions)
        return FStructure(self.word, self.features, tuple(functions), self.literal)

    def __str__(self) -> str:
        root = self.literal or lexeme_of(self.word)
        slots = [("ROOT", root), ("CAT", category_of(self.word)), *self.features, *self.functions]
        return "(" + " ".join(f"({name} {value})" for name, value in slots) + ")"


def to_tree(structure: FStructure, role: str = "") -> Tree:
    """The DS, in the form that an analysis grammar gives it."""
    lexeme = structure.mask if structure.literal else lexeme_of(structure.word)
    at, to = structure.span
    properties = {"LEX": lexeme, "AT": str(at), "TO": str(to), **dict(structure.features)}
    dependents = [to_tree(each, name) for name, each in structure.functions]
    return Tree(
        category_of(structure.word), properties | ({"ROLE": role} if role else {}), dependents
    )


def from_dependency(word: str, form: str, slots: Iterable[tuple[str, FStructure]]) -> FStructure:
    """The f-structure of a DS node. `slots` has the link of each dependent, which it takes in."""
    functions = []
    for link, filler in slots:
        features = {**dict(filler.features), **read_link(link).properties}
        role = features.pop("ROLE")
        functions.append((role, filler._replace(features=tuple(sorted(features.items())))))
    return FStructure(word, tuple(sorted(read_form(form).items())), tuple(functions))
