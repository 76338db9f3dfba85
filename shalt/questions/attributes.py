"""From TR-rules to an attribute grammar: one pruned rule for ↑val in each production."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from shalt.questions.networks import Networks
from shalt.questions.notation import END, Source
from shalt.questions.rules import (
    All,
    Build,
    Condition,
    Default,
    Find,
    Given,
    If,
    Rule,
    Test,
    ValueOf,
    walk,
)

NAME = "<name>"
"""Stands in a production for any word that comes from the data."""


class Production(NamedTuple):
    left: str
    right: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.left} → {' '.join(self.right) or 'ε'}"


class AttributeGrammar:
    def __init__(self, source: Source, networks: Networks) -> None:
        self.signature, self.lists = source.signature, networks.lists
        self.word_classes = source.word_classes
        phrases = [Production(s, p) for s, each in networks.productions.items() for p in each]
        self._uses: dict[str, list[Production]] = defaultdict(list)
        for production in phrases:
            for symbol in set(production.right):
                self._uses[symbol].append(production)
        open_classes = [*source.numbers, *(each.word_class for each in source.names)]
        words = [Production(word.word_class, (word.lemma,)) for word in source.words]
        words += [*(Production(each, (NAME,)) for each in open_classes), Production(END, (END,))]
        self.val: dict[Production, Rule] = {}
        for production in [*phrases, *words]:
            default: Rule = Default()
            if production.left in self.word_classes and production.right[0] in source.rules:
                default = self._specialise(source.rules[production.right[0]], production, default)
            rule = source.rules.get(production.left, Default())
            self.val[production] = self._specialise(rule, production, default)

    def levels(self, production: Production) -> int:
        """How far above the production's node lies the list that holds its phrase."""
        return 2 if production.left in self.word_classes else 1

    def reach(self, production: Production, find: Find) -> set[tuple[str, str]]:
        """Each label that a search can meet in some tree, with the direction in which it lies."""
        own, uses = production.left, self._uses[production.left]
        if find.relation == "daughter":
            met = {(label, "down") for label in production.right}
        elif find.relation == "mother":
            met = {(use.left, "up") for use in uses}
        elif find.relation == "sister":
            met = {
                (label, "right" if j > i else "left")
                for use in uses
                for i, symbol in enumerate(use.right)
                for j, label in enumerate(use.right)
                if symbol == own and i != j
            }
        else:
            phrases = {use.left for use in uses} if own in self.word_classes else {own}
            lists = {use.left for phrase in phrases for use in self._uses[phrase]} & self.lists
            met = {
                (label, "right")
                for label in find.labels
                if any(use.left in lists for use in self._uses.get(label, ()))
            }
        return {(label, direction) for label, direction in met if label in find.labels}

    def references(self, production: Production) -> Iterator[tuple[str, str]]:
        """The symbols whose values ↑val reads, each with its direction."""
        lexical = production.left in self.word_classes
        for part in walk(self.val[production]):
            if isinstance(part, Default) and not lexical:
                yield from ((label, "down") for label in production.right)
            elif isinstance(part, If):
                read = {each.node for each in walk(part) if isinstance(each, ValueOf)}
                for find in walk(part.condition):
                    if isinstance(find, Find) and find.node in read:
                        yield from sorted(self.reach(production, find))

    def _specialise(
        self, rule: Rule, production: Production, default: Rule, outermost: bool = True
    ) -> Rule:
        """Drops the branches that cannot apply to this production."""
        match rule:
            case Default():
                return default
            case Build(operator, parts):
                inner = (self._specialise(part, production, default, False) for part in parts)
                return Build(operator, tuple(inner))
            case If(condition, then, otherwise):
                kept = self._condition(condition, production, default)
                otherwise = self._specialise(otherwise, production, default, outermost)
                if kept is None:
                    return otherwise
                then = self._specialise(then, production, default, outermost)
                # Inside a formula, an earlier argument may have deleted the daughter.
                if outermost and self._is_certain(kept):
                    reads = any(isinstance(part, ValueOf) for part in walk(then))
                    return If(kept, then, Given(())) if reads else then
                return If(kept, then, otherwise)
        return rule

    def _condition(
        self, part: Condition, production: Production, default: Rule
    ) -> Condition | None:
        def test(each: Test) -> Test:
            operands = tuple(self._specialise(o, production, default) for o in each.operands)
            return Test(each.function, operands, each.names)

        match part:
            case Test():
                return test(part)
            case Find(node, relation, labels, tests):
                met = {label for label, _ in self.reach(production, part)}
                labels = tuple(label for label in labels if label in met)
                return Find(node, relation, labels, tuple(map(test, tests))) if labels else None
        parts = [self._condition(each, production, default) for each in part.parts]
        return None if None in parts else All(tuple(filter(None, parts)))

    def _is_certain(self, condition: Condition) -> bool:
        if isinstance(condition, All):
            return all(map(self._is_certain, condition.parts))
        return (
            isinstance(condition, Find) and condition.relation == "daughter" and not condition.tests
        )
