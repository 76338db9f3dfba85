"""Reads the structure of a concept graph. pipeline/graphs.py gives its instances their senses."""

import functools
import math
import sys
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process

from shalt.knowledge.base import Knowledge
from shalt.knowledge.expressions import SExpression, read_expressions
from shalt.knowledge.graphs import EQUAL, LITERAL, MARKS, NUMBER, PIECES, QUOTATION, TEXT, TRUE
from shalt.knowledge.membership import SET
from shalt.runtime.resources import shipped
from shalt.structures.dependency import CATEGORIES, FEATURES, category_of, form_of, lexeme_of
from shalt.structures.errors import NotationError
from shalt.structures.graph import Graph, Instance, Statement

MAX_SLOTS = 200
_ABSENT = ("*none", "*sg", "*pres", "*dec", "*active", "*false")
_OF_STATEMENTS = (":stop", ":gap", ":remark")


@dataclass(slots=True)
class Claim:
    """What a graph says of one instance, before its names have been looked up."""

    place: SExpression
    concepts: dict[str, float]
    """The best first, and each with how much better it scores than that."""
    slot: SExpression | None = None
    tied_heads: list[tuple[int, float]] = field(default_factory=list)


@functools.cache
def _feature_values() -> dict[str, list[str]]:
    values: dict[str, list[str]] = tomllib.loads(shipped("kb/core/forms.toml").read_text("utf-8"))[
        "values"
    ]
    return values


def nearest(name: str, known: Iterable[str]) -> str:
    """The end of a message."""
    close = process.extract(name, sorted(known), scorer=fuzz.ratio, limit=3, score_cutoff=50)
    return f"; the nearest are {', '.join(each[0] for each in close)}" if close else ""


class GraphReader:
    """Reads one graph. Its language is that of its wordings, if it has any."""

    def __init__(self, knowledge: Knowledge, languages: Iterable[str]) -> None:
        self._features = {slot: name for name, slot in knowledge.rules.feature_slots.items()}
        self._features |= {name: name for name in FEATURES}
        self._values, self._languages = _feature_values(), list(languages)
        self.claims: dict[Instance, Claim] = {}
        self.unstopped: list[Statement] = []
        """The statements that say nothing of how they end."""
        self._language, self._end = "", 0

    def read(self, text: str, file: str) -> Graph:
        expressions = read_expressions(text, file)
        if len(expressions) == 1 and expressions[0].keyword == TEXT:
            graph = self._graph(expressions[0])
        else:
            graph = Graph([self._statement(each) for each in expressions])
        graph.language = self._language
        return graph

    def _graph(self, expression: SExpression) -> Graph:
        if expression.keyword != TEXT:
            return Graph([self._statement(expression)], opening="(", closing=")")
        graph = Graph([])
        for slot in _slots(expression):
            if slot.keyword == ":says":
                graph.statements.append(self._statement(_filler(slot)))
            elif slot.keyword == ":place" and len(slot.items) == 3:
                graph.at, graph.to = (int(_number(slot, each)) for each in slot.items[1:])
            elif slot.keyword[1:] in MARKS:
                setattr(graph, slot.keyword[1:], _string(slot))
            else:
                raise slot.fault("a *text has :says, :lead, :opening, :closing and :place")
        return graph

    def _statement(self, expression: SExpression) -> Statement:
        own = [slot for slot in _slots(expression) if slot.keyword in _OF_STATEMENTS]
        rest = _without(expression, own)
        pieces = [*map(_filler, _slots(rest))] if rest.keyword == PIECES else [rest]
        statement = Statement([self._instance(each) for each in pieces])
        for slot in own:
            if slot.keyword == ":remark":
                statement.parentheses += (self._graph(_filler(slot)),)
            else:
                setattr(statement, slot.keyword[1:], _string(slot))
        if not any(slot.keyword == ":stop" for slot in own):
            self.unstopped += [statement] * any(not root.is_worded for root in statement.roots)
        return statement

    def _instance(self, expression: SExpression) -> Instance:
        slots = _slots(expression)
        is_word = any(slot.keyword == ":wording" for slot in slots)  # As "equal" itself is.
        if expression.keyword in (EQUAL, SET) and not is_word:
            return self._instance(_folded(expression, slots))
        instance = Instance("", is_worded=False, at=self._end, to=self._end + 1)
        self._end += 2
        claim = self.claims[instance] = Claim(expression, {expression.keyword: 0.0})
        instance.protected = expression.keyword in (LITERAL, NUMBER, QUOTATION)
        features = {}
        for slot in slots:
            if name := self._features.get(slot.keyword):
                features[name] = self._value(slot, name)
            elif not self._facet(instance, claim, slot):
                self.claims[filler := self._instance(_filler(slot))].slot = slot
                filler.head, filler.slots = instance, (slot.keyword,)
                instance.dependents.append(filler)
        instance.form = form_of(features)
        if instance.protected and not (instance.text or instance.quotation):
            raise expression.fault(f'{expression.keyword} needs its text, as in (:value "%s")')
        instance.text = instance.text or lexeme_of(instance.word)
        return instance

    def _facet(self, instance: Instance, claim: Claim, slot: SExpression) -> bool:
        """Reads a slot that no instance fills, and says whether it was one."""
        match slot.keyword, slot.items[1:]:
            case ":value", _:
                instance.text = _string(slot)
            case ":term", _:
                instance.term = _word(slot, _string(slot))
            case ":aside", _:
                instance.parentheses += (self._graph(_filler(slot)),)
            case ":quoting", _:
                instance.quotation = self._graph(_filler(slot))
            case ":tied", _ if not slot.atoms[1:] and all(len(e.items) == 2 for e in slot.lists):
                claim.concepts |= {e.keyword: _number(e, e.items[1]) for e in slot.lists}
            case ":tied-head", (at, score):
                claim.tied_heads.append((int(_number(slot, at)), -_number(slot, score)))
            case ":wording", (str(language), str(word), str(link), at, to, *text):
                if language not in self._languages or self._language not in ("", language):
                    raise slot.fault(f"all wordings must be in one of {', '.join(self._languages)}")
                self._language, instance.is_worded = language, True
                instance.word, instance.link = _word(slot, word), link
                instance.at, instance.to = int(_number(slot, at)), int(_number(slot, to))
                instance.text = _string(slot, 6) if text else instance.text
                self._end = instance.to + 1
            case ((":tied" | ":tied-head" | ":wording"), _):
                raise slot.fault(f"these are not the values of {slot.keyword}")
            case _:
                return False
        return True

    def _value(self, slot: SExpression, feature: str) -> str:
        filler = _filler(slot)
        if (value := filler.keyword) in _ABSENT:
            return ""
        known = ["*true" if each == "T" else "*" + each for each in self._values.get(feature, ())]
        if known and value not in known:
            raise slot.fault(f"{slot.keyword} cannot be {value}: choose from {', '.join(known)}")
        if filler.lists or not {",", "=", "|"}.isdisjoint(value):
            raise slot.fault(f"{slot.keyword} is a feature, and takes one plain value")
        return "T" if value == TRUE else value[1:]


def _slots(expression: SExpression) -> list[SExpression]:
    if not expression.keyword.startswith("*") or expression.atoms[1:]:
        raise expression.fault("expected a concept and its slots, as in (*file (:num *pl))")
    if len(slots := expression.lists) > MAX_SLOTS:
        raise expression.fault(f"more slots than the limit of {MAX_SLOTS}")
    for slot in slots:
        if not (slot.keyword.startswith(":") or slot.keyword in FEATURES):
            raise slot.fault("expected a slot and its filler, as in (:theme (*file))")
    return slots


def _filler(slot: SExpression) -> SExpression:
    """The paper also prints a filler without brackets, or with its slots after them."""
    _, *items = slot.items
    if not items or any(isinstance(each, str) for each in items[1:]):
        raise slot.fault(f"{slot.keyword} takes one filler")
    if isinstance(items[0], str):
        _slots(filler := SExpression(tuple(items), slot.place))
        return filler
    return SExpression((*items[0].items, *items[1:]), items[0].place)


def _without(expression: SExpression, slots: list[SExpression]) -> SExpression:
    kept = (item for item in expression.items if not any(item is slot for slot in slots))
    return SExpression(tuple(kept), expression.place)


def _folded(expression: SExpression, slots: list[SExpression]) -> SExpression:
    """An *equal is its theme as a predicate. A *set is its last member, with the others."""
    place, name = expression.place, ":theme" if expression.keyword == EQUAL else ":member"
    own = [slot for slot in slots if slot.keyword == name]
    if not own or (own[1:] and name == ":theme"):
        raise expression.fault(f"{expression.keyword} needs one {name}")
    head, added = _filler(own[-1]), [slot for slot in slots if slot.keyword != name]
    if name == ":theme":
        added.append(SExpression(("PRED", TRUE), place))
    else:
        joined = [_filler(slot).keyword for slot in added if slot.keyword == ":conjunction"]
        link = ":or" if joined == ["*or"] else ":and"
        added = [slot for slot in added if slot.keyword != ":conjunction"]
        added[:0] = [SExpression((link, *slot.items[1:]), slot.place) for slot in own[:-1]]
    return SExpression((head.items[0], *added, *head.items[1:]), head.place)


def _string(slot: SExpression, start: int = 1) -> str:
    parts = []
    for item in slot.items[start:]:
        if not isinstance(item, str):
            code = _number(item, item.items[-1]) if item.keyword == ":code" else -1
            if not 0 <= code <= sys.maxunicode or 0xD800 <= code < 0xE000:
                raise item.fault("expected a string, or a character such as (:code 10)")
            item = chr(int(code))
        parts.append(item)
    return "".join(parts)


def _word(slot: SExpression, word: str) -> str:
    if category_of(word) not in CATEGORIES or not lexeme_of(word) or "|" in word:
        raise slot.fault(f"expected a category and a word, as in N:file, not {word!r}")
    return word


def _number(slot: SExpression, item: str | SExpression) -> float:
    try:
        if math.isfinite(number := float(str(item))) and abs(number) < 1e9:
            return number
    except ValueError:
        pass
    raise NotationError(f"expected a number, not {item}", *slot.place)
