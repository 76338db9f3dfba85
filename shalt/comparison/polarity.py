"""Finds a negation that is lost, added or moved, and a word that has become its antonym.

The two belong together, since "not enabled" may rightly become "disabled".
"""

from collections.abc import Iterator

from shalt.comparison import tables
from shalt.comparison.affinity import NEAR, PART, Side
from shalt.comparison.matching import Pairing, neighbours
from shalt.comparison.negatives import (
    denying_words,
    extent,
    hidden_negations,
    is_denied,
    needs_no_answer,
)
from shalt.knowledge.naming import FIRST
from shalt.languages import other_language
from shalt.structures.dependency import is_predicate
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance

LABEL = 3
"""In a text of no more words, each is near the others."""
CLEARLY = 4
"""A word must be this much likelier a translation of the antonym than of its counterpart."""


def findings(pairing: Pairing) -> Iterator[Finding]:
    source, target = pairing.sides
    lost, added = ([e for e in side.graph.instances() if is_denied(e)] for side in pairing.sides)
    for one, other in list(_cancel(pairing, lost, added)):
        words = _clause(source, one), _clause(target, other)
        yield Finding("negation", "a negation has moved to another clause", *words)
    opposites = list(_antonyms(pairing))
    for each, said in _unanswered(pairing, lost, source, target, opposites):
        yield Finding("negation", "a negation is lost", _clause(source, each), said)
    for each, meant in _unanswered(pairing, added, target, source, opposites):
        yield Finding("negation", "a negation is added", meant, _clause(target, each))
    for one, other in opposites:
        yield Finding("antonym", "a word has become its opposite", one.text, other.text)
    yield from _opposite_slots(pairing)


def _unanswered(
    pairing: Pairing,
    denied: list[Instance],
    side: Side,
    other: Side,
    opposites: list[tuple[Instance, Instance]],
) -> Iterator[tuple[Instance, str]]:
    """Those that no word or antonym near their place says, each with its partner's text."""
    excuses = hidden_negations(pairing, other, side)
    opposed = {each for pair in opposites for each in pair}
    for each in [*denied, *(e for e in denying_words(pairing, side, other) if e not in opposed)]:
        place = _place(pairing, each) if len(other.graph.instances()) > LABEL else set()
        if pair := next((pair for pair in opposites if {*pair} & {each, *neighbours(each)}), None):
            opposites.remove(pair)
        elif excuse := next((one for one in excuses if not place or one in place), None):
            excuses.remove(excuse)
        elif not needs_no_answer(pairing, each, side, other):
            yield each, partner.text if (partner := pairing.partners.get(each)) else ""


def _place(pairing: Pairing, instance: Instance) -> set[Instance]:
    """Where the other side would say its negation, if that can be told."""
    if (partner := pairing.partners.get(instance)) and pairing.options[instance][partner] > PART:
        anchors = [partner, *(each for each in [partner.head] if each and partner.role != "COORD")]
    else:
        paired = filter(None, map(pairing.partners.get, [instance, *neighbours(instance)]))
        anchors = [each for one in paired for each in (one, *neighbours(one))]
    return {each for one in anchors for each in (one, *neighbours(one))}


def _cancel(
    pairing: Pairing, ours: list[Instance], theirs: list[Instance]
) -> Iterator[tuple[Instance, Instance]]:
    """Takes out of both lists the negations that answer each other, and yields those that moved."""
    partners = pairing.partners
    for reach in (lambda each: [each], neighbours):
        for one in list(ours):
            if other := next((o for o in theirs if partners.get(o) in reach(one)), None):
                is_moved = partners[other] is not one and _are_apart(pairing, one, other)
                yield from [(one, other)] * is_moved
                ours.remove(one)
                theirs.remove(other)
    while ours and theirs:
        if _are_apart(pairing, one := ours.pop(0), other := theirs.pop(0)):
            yield one, other


def _are_apart(pairing: Pairing, one: Instance, other: Instance) -> bool:
    """Whether each is a clause that the other side has too, and affirms."""
    partners = [pairing.partners.get(each) for each in (one, other)]
    return all(
        partner is not None
        and pairing.options[each][partner] > PART
        and is_predicate(each)
        and is_predicate(partner)
        and each.role != "COMPLEMENT"
        and partner.role != "COMPLEMENT"
        and not is_denied(partner)
        and not any(one.category == "N" for one in (each, partner))
        for each, partner in zip((one, other), partners, strict=True)
    ) and not any(each.role == "COORD" and not each.dependents for each in (one, other))


def _antonyms(pairing: Pairing) -> Iterator[tuple[Instance, Instance]]:
    """Each with the source's word first."""
    first, second = pairing.sides[:: 1 if pairing.source.graph.language == FIRST else -1]
    affinities, options, language = pairing.affinities, pairing.options, other_language(FIRST)
    others = {each: affinities.own_key(each, language) for each in second.graph.instances()}
    for one in first.graph.instances():
        for antonym in tables.antonyms().get(one.word, ()):
            sayings = affinities.translations(antonym, FIRST, language)
            # The する of 有効にする says neither.
            own = [n for each, n in options[one].items() if others[each] not in sayings]
            for other, key in others.items():
                rivals = [*options[other].values(), *own, NEAR]
                if sayings.get(key, 0) > CLEARLY * max(rivals):
                    yield (one, other) if first is pairing.source else (other, one)
                    break


def _opposite_slots(pairing: Pairing) -> Iterator[Finding]:
    opposites = [{*pair} for pair in tables.table()["opposite-slots"]]
    for one in pairing.source.graph.instances():
        other = pairing.partners.get(one)
        if other and one.head and other.head and {one.slots[0], other.slots[0]} in opposites:
            is_plain = not any(map(is_denied, (one, other, one.head, other.head)))
            if is_plain and pairing.partners.get(one.head) is other.head:
                cause = f"{one.slots[0][1:]} has become {other.slots[0][1:]}"
                yield Finding("antonym", cause, one.text, other.text)


def _clause(side: Side, instance: Instance) -> str:
    return side.text[slice(*extent(side, instance))].strip(" .,。、")
