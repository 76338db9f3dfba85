"""Finds the faults in written knowledge."""

import graphlib
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import fuzz, process

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import Class, Facets, LexicalRule, StructuralRule
from shalt.knowledge.expressions import Place, SExpression
from shalt.knowledge.mapping import READ_IN
from shalt.languages import LANGUAGES, other_language
from shalt.structures.dependency import FEATURES, category_of

CYCLE, DANGLING, CLASH, ONE_WAY = "cycle", "dangling name", "slot clash", "one way"


class Fault(NamedTuple):
    file: str
    line: int
    kind: str
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.kind}: {self.message}"


def faults(knowledge: Knowledge) -> list[Fault]:
    checker = _Checker(knowledge)
    return sorted({*checker.cycles(), *checker.dangling(), *checker.clashes(), *checker.one_way()})


def _fault(place: Place, kind: str, message: str) -> Fault:
    return Fault(place.file, place.line, kind, message)


class _Checker:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge, self._classes = knowledge, knowledge.classes
        self._definitions, self._names = knowledge.definitions, knowledge.names

    def cycles(self) -> Iterator[Fault]:
        written, virtual = self._classes.written, self._classes.virtual
        places = {name: each.place for name, each in written.items()}
        places |= {name: each.place for name, each in virtual.items()}
        newest = {each.name: number for number, each in enumerate(self._definitions.classes)}
        links = {
            "is-a": {name: self._classes.superclasses(name) for name in self._hierarchy()},
            "part-of": {name: each.part_of for name, each in written.items()},
            "member": {name: each.members for name, each in virtual.items()},
        }
        for link, above in links.items():
            for cycle in _cycles(above):
                # The newest definition is the one that closed it.
                last = max((n for n in cycle if n in places), key=lambda n: newest.get(n, 0))
                at = cycle.index(last)
                path = f" {link} ".join([*cycle[at:], *cycle[: at + 1]])
                yield _fault(places[last], CYCLE, path)

    def dangling(self) -> Iterator[Fault]:
        for place, name in self._references():
            if name.startswith("*") and name in self._names:
                continue
            if not name.startswith("*") or not self._knowledge.lexicon.superclass(name):
                close = process.extractOne(name, sorted(self._names), scorer=fuzz.ratio)
                hint = f"; did you mean {close[0]}?" if close and close[1] >= 80 else ""
                yield _fault(place, DANGLING, f"{name} is not defined{hint}")
        rules: list[LexicalRule | StructuralRule] = [*self._definitions.lexical_rules]
        for rule in rules + list(self._definitions.structural_rules):
            if rule.language not in (*LANGUAGES, ""):
                message = f"{rule.language} is not a language: choose {' or '.join(LANGUAGES)}"
                yield _fault(rule.place, DANGLING, message)

    def clashes(self) -> Iterator[Fault]:
        first: dict[tuple[str, str], Class] = {}
        for defined in self._definitions.classes:
            earlier = first.setdefault((defined.place.file, defined.name), defined)
            if earlier.slots != defined.slots or earlier.is_a != defined.is_a:
                message = f"{defined.name} is defined otherwise at line {earlier.place.line}"
                yield _fault(defined.place, CLASH, message)
        for defined in self._classes.written.values():
            for slot, facets in defined.slots.items():
                yield from self._slot_clashes(defined, slot, facets)
        for rule in self._definitions.lexical_rules:
            if rule.role and rule.role not in self._classes.ancestors(rule.concept):
                yield _fault(rule.place, CLASH, f"{rule.role} is not above {rule.concept}")
            said: dict[tuple[str, str], str] = {}
            for slot, link, category in rule.slots:
                if (other := said.setdefault((link, category), slot)) != slot:
                    message = f"{rule.concept} maps both {other} and {slot} to {link}"
                    yield _fault(rule.place, CLASH, message)

    def one_way(self) -> Iterator[Fault]:
        rules, reported = self._knowledge.rules, set()
        for rule in self._definitions.lexical_rules:
            if rule.language not in LANGUAGES or not rule.word:
                continue
            other = other_language(rule.language)
            counterparts = rules.words(other, rule.concept)
            above = self._knowledge.classes.ancestors(rule.concept)
            is_one_way = any(name.startswith(READ_IN) for name in above)
            if not counterparts and not is_one_way and rule.concept not in reported:
                reported.add(rule.concept)
                message = f"{rule.concept} has a word in {rule.language} but none in {other}"
                yield _fault(rule.place, ONE_WAY, message)
            for slot in {way.slot for way in rule.slots if way.link not in FEATURES}:
                if counterparts and not any(self._says(each, slot) for each in counterparts):
                    message = f"{slot} of {rule.concept} maps to {rule.language} but not to {other}"
                    yield _fault(rule.place, ONE_WAY, message)

    def _says(self, rule: LexicalRule, slot: str) -> bool:
        if not rule.word:
            return True
        kinds = category_of(rule.word), category_of(rule.word) + "*"
        return any(self._knowledge.rules.links_of(rule.language, rule, k, slot) for k in kinds)

    def _slot_clashes(self, defined: Class, slot: str, facets: Facets) -> Iterator[Fault]:
        is_a = self._classes.is_a
        inherited = [self._classes.slots(parent).get(slot, Facets()) for parent in defined.is_a[:1]]
        allowed = [name for each in inherited for name in each.sem]
        if (
            facets.sem
            and allowed
            and not any(self._overlap(a, b) for a in facets.sem for b in allowed)
        ):
            message = f"{slot} of {defined.name} takes {' '.join(facets.sem)}"
            yield _fault(defined.place, CLASH, f"{message}, but above it only {' '.join(allowed)}")
        wanted = facets.sem or allowed
        for filler in facets.value:
            if wanted and not any(is_a(filler, name) for name in wanted):
                message = f"{slot} of {defined.name} holds {filler}, but takes {' '.join(wanted)}"
                yield _fault(defined.place, CLASH, message)

    def _overlap(self, one: str, other: str) -> bool:
        """A virtual class cuts across the hierarchy, so it may meet any class."""
        if one in self._classes.virtual or other in self._classes.virtual:
            return True
        return self._classes.is_a(one, other) or self._classes.is_a(other, one)

    def _hierarchy(self) -> list[str]:
        return sorted({n for name in self._classes.written for n in self._classes.ancestors(name)})

    def _references(self) -> Iterator[tuple[Place, str]]:
        for defined in self._classes.written.values():
            yield from ((defined.place, name) for name in (*defined.is_a, *defined.part_of))
            for facets in defined.slots.values():
                yield from ((defined.place, name) for name in facets.sem)
                yield from ((defined.place, name) for name in facets.value if name.startswith("*"))
        for virtual in self._classes.virtual.values():
            yield from ((virtual.place, name) for name in virtual.members)
        for structural in self._definitions.structural_rules:
            yield structural.place, structural.concept
        yield from (
            (rule.place, rule.role) for rule in self._definitions.lexical_rules if rule.role
        )
        for paraphrase in self._definitions.paraphrasing_rules:
            yield from _variable_types(paraphrase)


def _variable_types(expression: SExpression) -> Iterator[tuple[Place, str]]:
    for atom in expression.atoms:
        if atom.startswith("*"):
            yield from ((expression.place, name) for name in atom.split("/")[1:])
    for inner in expression.lists:
        yield from _variable_types(inner)


def _cycles(links: dict[str, tuple[str, ...]]) -> Iterator[list[str]]:
    """Each cycle that the sorter meets, until breaking them leaves none."""
    links = dict(links)
    while True:
        try:
            graphlib.TopologicalSorter(links).prepare()
        except graphlib.CycleError as error:
            cycle = error.args[1][:0:-1]
            yield cycle
            links[cycle[-1]] = tuple(name for name in links[cycle[-1]] if name != cycle[0])
        else:
            return
