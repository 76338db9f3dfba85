"""The NL class system: frames under is-a, with exclusive inheritance."""

import functools

from shalt.knowledge.definitions import OBJECT, PREDICATE, THING, Class, Definitions, Facets
from shalt.knowledge.lexicon import Lexicon
from shalt.knowledge.naming import FIRST, head_of, parts_of


class Classes:
    def __init__(self, definitions: Definitions, lexicon: Lexicon) -> None:
        # A later layer redefines a class by naming it again.
        self.written: dict[str, Class] = {each.name: each for each in definitions.classes}
        self.virtual = {each.name: each for each in definitions.virtual_classes}
        self._lexicon = lexicon
        self._listing: dict[str, set[str]] = {}
        for each in self.virtual.values():
            for member in () if each.condition else each.members:
                self._listing.setdefault(member, set()).add(each.name)
        self.lineage = functools.lru_cache(1 << 11)(self._lineage)
        self.ancestors = functools.lru_cache(1 << 11)(self._ancestors)

    def superclasses(self, name: str) -> tuple[str, ...]:
        if name in self.written:
            return self.written[name].is_a
        parent = self._lexicon.superclass(name)
        if not parent and (parts := parts_of(name)):
            general = (
                PREDICATE if parts.category == "V" else OBJECT if parts.category == "N" else THING
            )
            parent = self._lexicon.class_of(FIRST, head_of(parts)) or general
        return (parent,) if parent else ()

    def slots(self, name: str, role: str = "") -> dict[str, Facets]:
        """The slots that an instance inherits through its exclusive superclass."""
        slots: dict[str, Facets] = {}
        for ancestor in reversed(self.lineage(name, role)):
            if ancestor in self.written:
                slots.update(self.written[ancestor].slots)
        return slots

    def has_condition(self, name: str, _seen: frozenset[str] = frozenset()) -> bool:
        """Whether it is a virtual class that a slot decides, so that `memberships` may lack it."""
        if name in _seen or (virtual := self.virtual.get(name)) is None:
            return False
        members = (self.has_condition(each, _seen | {name}) for each in virtual.members)
        return bool(virtual.condition) or any(members)

    def is_a(self, name: str, other: str, _seen: frozenset[str] = frozenset()) -> bool:
        if other in self.ancestors(name):
            return True
        virtual = self.virtual.get(other)
        if virtual is None or other in _seen:
            return False
        if virtual.condition:
            slot, filler = virtual.condition
            return filler in self.slots(name).get(slot, Facets()).value
        return any(self.is_a(name, member, _seen | {other}) for member in virtual.members)

    def memberships(self, name: str) -> frozenset[str]:
        """Its ancestors, and the virtual classes that list one of them or of each other."""
        found = set(pending := [*self.ancestors(name)])
        while pending:
            listing = self._listing.get(pending.pop(), set()) - found
            found |= listing
            pending += listing
        return frozenset(found)

    def _lineage(self, name: str, role: str = "") -> tuple[str, ...]:
        """The class and one superclass at each level: that which leads to `role`, or the first."""
        line = [name]
        while parents := [each for each in self.superclasses(line[-1]) if each not in line]:
            line.append(next((p for p in parents if role in self.ancestors(p)), parents[0]))
        return tuple(line)

    def _ancestors(self, name: str) -> frozenset[str]:
        """The class and all above it, through any of its superclasses."""
        found, pending = {name}, [name]
        while pending:
            parents = set(self.superclasses(pending.pop())) - found
            found |= parents
            pending += parents
        return frozenset(found)
