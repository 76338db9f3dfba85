"""The concept graph, which is all that passes from analysis to generation.

docs/concepts.md gives its notation. An instance's word, link and place are its wording in the
source. They are optional, and tell the cases what they need to know.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import NamedTuple

from shalt.structures.dependency import Vertex
from shalt.structures.expressions import Concept, Expression, Member

NAME = "name"
"""The origin of a sense that copies a name, of however many words."""
_NOTHING: Mapping[str, str] = {}
_NO_EVIDENCE: Mapping[str, float] = {}


@dataclass(slots=True, eq=False)
class Sense:
    """A concept that some instances may be, with the evidence for it."""

    concept: Concept
    instances: tuple[Instance, ...]
    evidence: Mapping[str, float]
    """The terms of the one score, by the name of their weight."""
    score: float
    origin: str
    """`glossary`, `user`, `written`, `corpus`, `dictionary`, `protected`, `name` or `unknown`."""
    count: float = 0
    outlook: float = 0
    """A guess at what its words will add to the score, for pruning before they are placed."""
    prescribed: bool = False
    """It comes from the user's own knowledge."""
    variables: tuple[Instance, ...] = ()
    parts: tuple[Sense, ...] = ()
    """Of a construction: the senses of its words that it bears out. Its score includes theirs."""

    @classmethod
    def certain(cls, instance: Instance, language: str, said: Member, origin: str) -> Sense:
        """One that has no rival, and so needs no evidence."""
        concept = Concept(language, instance.word, Expression((said,)))
        return cls(concept, (instance,), _NO_EVIDENCE, 0.0, origin)

    @property
    def expression(self) -> Expression:
        return self.concept.expression

    @property
    def copied(self) -> str:
        """Its source words as they were written."""
        return " ".join(each.text for each in sorted(self.instances, key=attrgetter("at")))

    @property
    def spelled(self) -> str:
        """Its target words, uninflected, for people to read."""
        lexemes = self.expression.lexemes
        return " ".join(self.copied if each.startswith("<") else each for each in lexemes) or "-"


class Step(NamedTuple):
    """What transfer did."""

    note: str
    loss: str = ""
    """What a semi-equivalent step gave up, for the user."""


class Variant(NamedTuple):
    """Another graph for what an instance heads."""

    root: Instance
    evidence: Mapping[str, float]
    steps: tuple[Step, ...]
    binding: bool = False
    """The literal reading does not compete with it."""


@dataclass(slots=True, eq=False)
class Instance(Vertex):
    concepts: tuple[str, ...] = ()
    """The written concepts that it may be. Paraphrasing rules see these."""
    genus: str = ""
    """Its class, if it has no written concept."""
    slots: tuple[str, ...] = ()
    """Those of its head that it may fill, likeliest first."""
    senses: list[Sense] = field(default_factory=list, repr=False)
    """The near-tied concepts of it alone, and of it with some dependents."""
    rivals: tuple[tuple[Instance, float], ...] = field(default=(), repr=False)
    """The near-tied heads, each with how much further from the cases it is."""
    variants: tuple[Variant, ...] = field(default=(), repr=False)
    quotation: Graph | None = None
    """What a quotation holds. It is said by itself and stands here as one word."""
    parentheses: tuple[Graph, ...] = ()
    is_worded: bool = True
    """If not, its word and link are those that the written rules give its concept and slot."""

    # What transfer, context and style have decided, which the cases may not overrule.
    fixed: bool = False
    """No construction takes it in."""
    pinned_slot: str = ""
    """The first written link for this slot says it."""
    pinned: Mapping[str, str] = field(default_factory=lambda: _NOTHING)
    """Features of the word that says it. An empty value takes the feature away."""
    original: Instance | None = field(default=None, repr=False)
    """If it is a copy that differs, with all that it heads, only in how it hangs."""

    def copies(self) -> dict[Instance, Instance]:
        """A copy of each instance that it heads. Its own copy has the same head."""
        copies = {each: Instance(*_fields(each)) for each in self.walk()}
        for each, copy in copies.items():
            copy.head = each.head and copies.get(each.head, each.head)
            copy.dependents = [copies[dependent] for dependent in each.dependents]
            copy.original, copy.variants, copy.rivals = each.original or each, (), ()
        return copies

    def every(self) -> Iterator[Instance]:
        """Each instance that it heads, and each that their variants have changed."""
        for each in self.walk():
            if each.original is None:
                yield each
                for variant in each.variants:
                    yield from variant.root.every()

    def readings(self) -> Iterator[Variant]:
        """Itself, unless a variant binds it, and its variants with theirs."""
        variants = (self.original or self).variants
        if not any(each.binding for each in variants):
            yield Variant(self, _NO_EVIDENCE, ())
        for variant in variants:
            for root, evidence, steps, _ in variant.root.readings():
                total = {name: evidence.get(name, 0) + n for name, n in variant.evidence.items()}
                yield Variant(root, {**evidence, **total}, variant.steps + steps)

    def release(self) -> None:
        """Drops the senses of its heads that take it in, since it has changed."""
        head = self.head
        while head is not None:
            head.senses = [s for s in head.senses if self not in s.instances] or head.senses
            head = head.head

    def pin(self, features: Mapping[str, str]) -> None:
        self.pinned = {**self.pinned, **features}


_fields = attrgetter(*(each.name for each in fields(Instance)))


@dataclass(slots=True, eq=False)
class Statement:
    """What one unit of text says."""

    roots: list[Instance]
    """One, or the pieces of a failed parse."""
    stop: str = ""
    gap: str = ""
    """The spaces and symbols after the stop."""
    parentheses: tuple[Graph, ...] = ()
    at: int = 0
    to: int = 0
    recalled: str = ""
    """Its translation, if the user's memory has one."""


@dataclass(slots=True, eq=False)
class Graph:
    """A segment, or what a pair of brackets or quotation marks holds."""

    statements: list[Statement]
    language: str = ""
    """That of its wordings, if it has any."""
    lead: str = ""
    opening: str = ""
    closing: str = ""
    at: int = 0
    to: int = 0
    repaired: str = ""
    """Its translation, if the user's memory has a near match."""

    def parts(self) -> Iterator[tuple[Graph, Statement]]:
        """Its own statements and those of its quotations and parentheses, each with its graph."""
        for statement in self.statements:
            yield self, statement
            holders = [
                each
                for root in statement.roots
                for each in root.walk()
                if each.quotation or each.parentheses
            ]
            if not holders and not statement.parentheses:
                continue
            inner = [each.quotation for each in holders if each.quotation]
            inner += [*statement.parentheses, *(a for each in holders for a in each.parentheses)]
            for graph in inner:
                yield from graph.parts()

    def literals(self) -> str:
        """Its protected spans, in order."""
        spans = sorted((each for each in self.instances() if each.protected), key=attrgetter("at"))
        return " ".join(each.text for each in spans if not each.quotation)

    def roots(self) -> list[Instance]:
        return [root for _, statement in self.parts() for root in statement.roots]

    def instances(self) -> list[Instance]:
        return [each for root in self.roots() for each in root.walk()]
