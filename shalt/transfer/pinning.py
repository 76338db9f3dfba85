"""Narrows the packed senses, links and forms of a DS to those that its pins allow."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import Expression, Member, Sense
from shalt.structures.dependency import Node, form_of, read_form, read_link
from shalt.structures.packed import Cover, Head, Option, Slot
from shalt.structures.pins import Pins

OTHER_SENSE = 2.5
"""If the cases prefer another word by this much, the noun has another sense here."""

_CLAUSAL = ("CLAUSE", "RELATIVE", "COMPLEMENT")


class Pinner:
    def __init__(self, target: str, knowledge: Knowledge) -> None:
        self._target, self._rules = target, knowledge.rules

    def narrow_senses(self, root: Node, pins: Pins) -> None:
        if not (pins.concepts or pins.slots or pins.terms):
            return
        for node in root.walk():
            # A learned fragment would hide what is pinned inside it.
            node.senses = [
                sense
                for sense in node.senses
                if not any(each in pins.concepts or each in pins.slots for each in sense.nodes[1:])
            ] or node.senses
            if node in pins.concepts and not node.term:
                node.senses = self._written(node, pins.concepts[node]) or node.senses
            elif term := pins.terms.get(node):
                node.senses = _keeping(term, node.senses)

    def narrow_target(self, target: Slot, pins: Pins) -> Slot:
        if pins.slots or pins.features:
            pending, seen = [each.filler for each in target.fillings], set[Cover]()
            while pending:
                if (cover := pending.pop()) not in seen:
                    seen.add(cover)
                    for head in cover.heads:
                        self._narrow(head, cover.kind, pins)
                        pending += [each.filler for slot in head.slots for each in slot.fillings]
        return target

    def _written(self, node: Node, concept: str) -> list[Sense]:
        rules = [rule for rule in self._rules.words(self._target, concept) if rule.word][:1]
        expressions = [Expression((Member(rule.word, form=rule.implied),), ()) for rule in rules]
        return [Sense((node,), each, {}, 0.0, "written") for each in expressions]

    def _narrow(self, head: Head, kind: str, pins: Pins) -> None:
        # A word inside a concept takes the pins of the concept's source word of its kind.
        alike = [node for node in head.sources[1:] if node.kind == kind]
        pinned = head.sources[0] if head.sense else next(iter(alike), None)
        if pinned and (features := pins.features.get(pinned)):
            head.forms = functools.partial(_with_features, head.forms, features)
        for slot in head.slots:
            if slot.source is None or slot.source not in pins.slots:
                continue
            rule = next(iter(self._rules.rules_for(self._target, head.word)), None)
            ways = self._rules.links_of(self._target, rule, kind, pins.slots[slot.source])
            for way in ways:
                role = read_link(way.link).role
                fillings = {
                    each.filler: replace(each, link=Option(0.0, way.link, {}))
                    for each in reversed(slot.fillings)
                    if each.filler.heads and _suits(role, way.category, each.filler.kind)
                }
                if fillings:
                    slot.fillings = sorted(fillings.values(), key=lambda each: -each.estimate)
                    break


def _keeping(term: str, senses: list[Sense]) -> list[Sense]:
    worth = {s.expression.words: s.score + s.outlook for s in senses if len(s.nodes) == 1}
    if term not in worth or worth[term] < max(worth.values()) - OTHER_SENSE:
        return senses
    return [sense for sense in senses if len(sense.nodes) > 1 or sense.expression.words == term]


def _suits(role: str, category: str, kind: str) -> bool:
    if category:
        return kind.rstrip("*") == category
    return role == "COORD" or (role in _CLAUSAL) == (kind == "V" or kind.endswith("*"))


def _with_features(
    forms: Callable[[str], Sequence[Option]], features: Mapping[str, str], shape: str
) -> Sequence[Option]:
    options: dict[str, Option] = {}
    for option in forms(shape):
        form = form_of({**read_form(option.value), **features})
        options.setdefault(form, Option(option.score, form, option.evidence))
    return list(options.values())
