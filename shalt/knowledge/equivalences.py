"""Reads `equiv` rules, which docs/concepts.md describes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from shalt.knowledge.expressions import Place, SExpression
from shalt.structures.dependency import FEATURES

NONE, EQUAL = "*none", "*equal"
SIDES = ("left", "right")
RELATIONS = {
    "humanization": "VV", "nominalization": "VV", "sibling": "VV", "pair": "VV",
    "is-a": "V*", "is-not": "V*", "fills": "V:", "main": "V", "topic": "V", "precedes": "VV",
}  # fmt: skip
"""The arguments of each: V a variable, * any number of classes, : any number of slots."""
_UNSPECIFIC = "", "*thing", "*predicate", "*object", "*action", NONE, "*active", "*pres", "*dec"
_BINDING = ("humanization", "nominalization", "sibling", "pair")

_VARIABLE = re.compile(r"\*[A-Z][A-Z0-9]*")
_HEAD = re.compile(r"(\*[^/!]+)(?:/(\*[^/!]+))?(!)?")


class Pattern(NamedTuple):
    name: str
    """A variable; a constant is its own name, so that both sides can speak of one instance."""
    concept: str
    slots: tuple[SlotPattern, ...] = ()
    pinned: bool = False
    predicative: bool = False
    """It is the theme of an *equal, whose slots it has taken, as a DS has no copula."""

    @property
    def constant(self) -> bool:
        return self.name == self.concept

    def walk(self) -> Iterator[Pattern]:
        yield self
        for slot in self.slots:
            yield from slot.filler.walk()


class SlotPattern(NamedTuple):
    name: str
    """A slot such as :agent, or a feature that has none, such as AGENT."""
    filler: Pattern
    optional: bool = False
    pinned: bool = False


class Condition(NamedTuple):
    relation: str
    arguments: tuple[str, ...]
    pairs: tuple[tuple[str, ...], ...] = ()


class Equivalence(NamedTuple):
    left: Pattern
    right: Pattern
    conditions: tuple[Condition, ...]
    unsayable: Mapping[str, str]
    """For a language, the side that it cannot say."""
    one_way: bool
    idiomatic: bool
    """Its right side is good in the source language too, so `shalt paraphrase` offers it."""
    semi: bool
    binding: bool
    """Its variant replaces the literal reading, which would lose a negation, number or role."""
    examples: tuple[str, ...]
    outputs: tuple[str, ...]
    """What each example comes out as with the rule; empty where that is not given."""
    place: Place

    def reversed(self) -> Equivalence:
        swapped = {language: SIDES[side == "left"] for language, side in self.unsayable.items()}
        return self._replace(left=self.right, right=self.left, unsayable=swapped)


def read_equivalence(expression: SExpression) -> Equivalence:
    if len(expression.atoms) > 1 or len(expression.lists) < 2:
        raise expression.fault("expected two patterns, as in (equiv (*a ...) (*b ...))")
    left, right = map(_pattern, expression.lists[:2])
    names = {each.name for side in (left, right) for each in side.walk()}
    conditions: list[Condition] = []
    unsayable, flags, examples = {}, set(), list[tuple[str, str]]()
    for part in expression.lists[2:]:
        if part.keyword == "such-that":
            conditions += [_condition(each, names) for each in part.lists]
        elif part.keyword == "unsayable" and len(part.atoms) == 3 and part.atoms[2] in SIDES:
            unsayable[part.atoms[1]] = part.atoms[2]
        elif part.keyword in ("one-way", "semi", "idiomatic", "binding"):
            flags.add(part.keyword)
        elif part.keyword == "example":
            examples += _examples(part)
        else:
            raise part.fault(
                "expected such-that, (unsayable LANGUAGE left|right), one-way, semi, binding, "
                "idiomatic or example"
            )
    semi, one_way = "semi" in flags, bool(flags - {"idiomatic", "binding"})
    idiomatic = "idiomatic" in flags or not (unsayable and one_way)
    if one_way and "right" in unsayable.values():
        raise expression.fault("this rule runs from left to right, so its right must be sayable")
    related = {name for each in conditions if each.relation in _BINDING for name in each.arguments}
    for ours, theirs in ((left, right), (right, left)):
        known = related | {each.name for each in theirs.walk()}
        for each in ours.walk():
            if not each.concept and each.name not in known:
                raise expression.fault(f"{each.name} is on one side only, so it would be lost")
    return Equivalence(
        left,
        right,
        tuple(conditions),
        unsayable,
        one_way,
        idiomatic,
        semi,
        "binding" in flags,
        tuple(text for text, _ in examples),
        tuple(output for _, output in examples),
        expression.place,
    )


def _examples(expression: SExpression) -> list[tuple[str, str]]:
    texts = expression.atoms[1:]
    if "=>" not in texts:
        return [(text, "") for text in texts]
    if len(texts) != 3 or texts[1] != "=>":
        raise expression.fault('expected (example "text" => "output")')
    return [(texts[0], texts[2])]


def generality(expression: SExpression) -> tuple[int, int, str]:
    """A key that sorts a rule before those whose left side asks for less."""
    rule = read_equivalence(expression)
    patterns = list(rule.left.walk())
    optional = sum(slot.optional for each in patterns for slot in each.slots)
    named = sum(2 if each.constant else 1 for each in patterns if each.concept not in _UNSPECIFIC)
    named += sum(each.relation == "is-a" for each in rule.conditions)
    return -named, optional - len(patterns) - len(rule.conditions), str(expression)


def _pattern(expression: SExpression) -> Pattern:
    if len(expression.atoms) != 1 or not expression.keyword:
        raise expression.fault("expected a class or variable, then slots in brackets")
    return _instance(expression.keyword, expression.lists, expression)


def _instance(head: str, parts: list[SExpression], where: SExpression) -> Pattern:
    match = _HEAD.fullmatch(head)
    if match is None or (match[2] and not _VARIABLE.fullmatch(match[1])):
        raise where.fault(f"expected *class, *X or *X/*class, not {head!r}")
    concept = match[2] or ("" if _VARIABLE.fullmatch(match[1]) else match[1])
    slots = tuple(map(_slot, parts))
    if concept != EQUAL:
        return Pattern(match[1], concept, slots, bool(match[3]))
    themes = [slot.filler for slot in slots if slot.name == ":theme"]
    if len(themes) != 1:
        raise where.fault("*equal needs one :theme")
    others = tuple(slot for slot in slots if slot.name != ":theme")
    return themes[0]._replace(slots=others + themes[0].slots, predicative=True)


def _slot(expression: SExpression) -> SlotPattern:
    name, marks = expression.keyword.rstrip("?!"), expression.keyword[-2:]
    if not (name.startswith(":") or name in FEATURES) or len(expression.items) < 2:
        raise expression.fault("expected a slot and its filler, as in (:agent *X)")
    _, first, *rest = expression.items
    parts = [each for each in rest if not isinstance(each, str)]
    if len(parts) < len(rest):
        raise expression.fault(f"{name} takes one filler")
    if isinstance(first, str):
        filler = _instance(first, parts, expression)
    else:
        # The paper also prints a filler's slots after its bracket.
        filler = _pattern(SExpression((*first.items, *parts), first.place))
    return SlotPattern(name, filler, "?" in marks, "!" in marks)


def _condition(expression: SExpression, names: set[str]) -> Condition:
    if expression.keyword not in RELATIONS:
        raise expression.fault(f"expected one of the relations {', '.join(RELATIONS)}")
    relation, *arguments = expression.atoms
    wanted = RELATIONS[relation]
    variables, rest = arguments[: wanted.count("V")], arguments[wanted.count("V") :]
    if len(variables) < wanted.count("V") or not names.issuperset(variables):
        raise expression.fault(f"{relation} needs {wanted.count('V')} of the rule's variables")
    if bool(rest) == wanted.endswith("V") or any(each[:1] != wanted[-1] for each in rest):
        raise expression.fault(f"these are not the arguments of {relation}")
    pairs = tuple(tuple(each.atoms) for each in expression.lists)
    if bool(pairs) != (relation == "pair") or any(len(pair) != 2 for pair in pairs):
        raise expression.fault("pair, and no other relation, lists classes two by two")
    return Condition(relation, tuple(arguments), pairs)
