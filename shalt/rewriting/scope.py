"""What the compiler knows: of the whole grammar, and of the names in one definition."""

import difflib
import functools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Code, Expression
from shalt.rewriting.index import ANYTHING, Index, Needs, Values
from shalt.rewriting.run import FIRST_NAME, RUN, Procedure


def suggestion(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


@dataclass
class Program:
    definitions: Mapping[str, s.Definition]
    word_lists: Mapping[str, s.WordList]
    functions: Mapping[str, Callable[..., Any]]
    index: Index = field(default_factory=Index)
    procedures: dict[str, Procedure] = field(default_factory=dict)
    needs: dict[str, Needs] = field(default_factory=dict)

    @functools.cached_property
    def declared(self) -> frozenset[str]:
        """The properties that some definition declares."""
        return frozenset(name for each in self.definitions.values() for name in each.properties)

    def defined(self, mention: s.Name) -> str:
        name = self.find(mention.name)
        if name is None:
            raise mention.place.error(self.unknown(mention.name))
        return name

    def find(self, name: str) -> str | None:
        """A name may be given with its `.sg`; one of GWL in any case, and without its `-RR`."""
        for spelling in (name, name.rpartition(".")[0]):
            if spelling in self.definitions:
                return spelling
        wanted = re.compile(rf"{re.escape(name)}(-rr|-pg|-gr)?", re.IGNORECASE)
        in_gwl = (key for key, each in self.definitions.items() if s.is_gwl(each.place.file))
        return min(filter(wanted.fullmatch, in_gwl), key=len, default=None)

    def unknown(self, name: str) -> str:
        return f"no rule, subgrammar or network is named {name}{suggestion(name, self.definitions)}"

    def words(self, mention: s.Name) -> Mapping[str, str | None]:
        name, place = mention
        if name not in self.word_lists:
            raise place.error(f"no set or table is named {name}{suggestion(name, self.word_lists)}")
        return self.word_lists[name].words


class Scope:
    """The slot of each name. It holds a node, a node or None, or a run of nodes."""

    def __init__(self, program: Program, definition: s.Definition, code: Code) -> None:
        self.program, self.place, self.code = program, definition.place, code
        self.aliases = definition.aliases if isinstance(definition, s.Rule) else {}
        self.sees_readings = isinstance(definition, s.Rule) and definition.readings is not None
        self.size = FIRST_NAME
        self.slots: dict[str, int] = {}
        self.ancestors: dict[int, tuple[int, ...]] = {}
        self.optional: set[int] = set()
        self.runs: set[int] = set()
        self.matched: dict[int, Values] = {}
        """The categories that each slot's nodes have when they are bound."""
        self._definition = definition
        self._keeps_categories = not (self.sees_readings or _changes_categories(definition))

    def reserve(self) -> int:
        self.size += 1
        return self.size - 1

    def declare(
        self, pattern: Iterable[s.Item], above: tuple[int, ...] = (), optional: bool = False
    ) -> None:
        for item in pattern:
            if isinstance(item, s.Disorder):
                self.declare(item.items, above, optional)
            elif not isinstance(item, s.Edge):
                slot = self.slots[item.name] = self.reserve()
                self.ancestors[slot] = above
                doubtful = optional or item.least == 0
                if isinstance(item, s.Group) or item.most != 1:
                    self.runs.add(slot)
                elif doubtful:
                    self.optional.add(slot)
                inner = item.alternatives if isinstance(item, s.Group) else [item.daughters or ()]
                for each in inner:
                    self.declare(each, (*above, slot), doubtful or len(inner) > 1)

    def find(self, name: str) -> int | None:
        while name in self.aliases:
            name = self.aliases[name]
        return self.slots.get(name)

    def slot(self, name: str, place: s.Place) -> int:
        slot = self.find(name)
        if slot is None:
            raise place.error(f"{name} is not in the pattern{suggestion(name, self.slots)}")
        return slot

    def slot_if_used(self, name: str) -> int | None:
        """None for a name that only the pattern has."""
        return self.slots[name] if self._used is None or name in self._used else None

    @functools.cached_property
    def _used(self) -> set[str] | None:
        rule = self._definition
        if not isinstance(rule, s.Rule):
            return None
        parts = s.parts((rule.pattern, rule.conditions, rule.operations, rule.creation))
        return {*_names(parts), *self.aliases.values()}

    def is_node(self, slot: int | None) -> bool:
        return slot is not None and slot not in self.runs and slot not in self.optional

    def categories(self, slot: int | None) -> Values:
        """Those that the slot's nodes can have at any point of the rule."""
        known = self.matched.get(slot) if slot is not None and self._keeps_categories else None
        return known or ANYTHING

    def categories_of_new(self, category: str) -> Values:
        return Values(frozenset([category])) if self._keeps_categories else ANYTHING

    def owners(self, name: str, place: s.Place) -> Expression:
        """The very nodes that a name or a variable holds, as a list."""
        if name.startswith("@"):
            return f"bound[{RUN}].trees_in({self.code.constant(name)}, {self.code.constant(place)})"
        if (slot := self.slot(name, place)) in self.runs:
            return f"(bound[{slot}] or [])"
        return f"([] if bound[{slot}] is None else [bound[{slot}]])"

    def mentioned(self, condition: s.Condition) -> set[int]:
        """The slots of the pattern that a condition reads."""
        return {slot for slot in map(self.find, _names(s.parts(condition))) if slot is not None}


def _names(parts: Iterable[object]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, s.Property | s.Name | s.Term):
            yield part.owner if isinstance(part, s.Property) else part.name


def _changes_categories(definition: s.Definition) -> bool:
    """Whether it sets a category, or puts other trees in a node's place."""
    if not isinstance(definition, s.Rule):
        return True
    for part in s.parts((definition.operations, definition.creation)):
        match part:
            case s.Assignment(s.Name() | s.Property(name=s.CATEGORY)) | s.Call("sg" | "dic"):
                return True
            case s.Term(settings=settings) if s.CATEGORY in dict(settings):
                return True
    return False
