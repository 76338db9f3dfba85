"""Finds a negation that is lost, added or moved, and a word that has become its antonym.

The two belong together, since "not enabled" may rightly become "disabled".
"""

from collections.abc import Iterator

from shalt.analysis.tables import any_line
from shalt.comparison import tables
from shalt.comparison.affinity import NEAR, PART, Side
from shalt.comparison.matching import Pairing, neighbours
from shalt.knowledge.naming import FIRST
from shalt.languages import other_language
from shalt.structures.dependency import is_predicate
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance

OFTEN = 0.25
CLEARLY = 4
"""A word must be this much likelier a translation of the antonym than of its counterpart."""


def findings(pairing: Pairing) -> Iterator[Finding]:
    source, target = pairing.sides
    lost, added = ([e for e in side.graph.instances() if _is_denied(e)] for side in pairing.sides)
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
    excuses = _hidden_negations(pairing, other, side)
    if not any(
        _is_denied(each) or _is_negative(pairing, each, other) for each in other.graph.instances()
    ):
        denied = denied + [e for e in side.graph.instances() if _denies(pairing, e, side, other)]
    for each in denied:
        place = _place(pairing, each)
        if pair := next((pair for pair in opposites if {*pair} & {each, *neighbours(each)}), None):
            opposites.remove(pair)
        elif excuse := next((one for one in excuses if not place or one in place), None):
            excuses.remove(excuse)
        elif not _is_hedged(pairing, each, other) and not _is_idiom(pairing, each, other):
            yield each, partner.text if (partner := pairing.partners.get(each)) else ""


def _denies(pairing: Pairing, instance: Instance, side: Side, other: Side) -> bool:
    """Whether it is a word that denies, and the other side lacks it or has only its stem."""
    language, affinities = side.graph.language, pairing.affinities
    if {instance.lexeme, instance.text.lower()} & tables.words("denying-words")[language]:
        return not pairing.is_said(instance)
    if instance.protected or not _is_negative(pairing, instance, side):
        return False
    stem = affinities.vocabularies[language].opposites(instance.word)
    keys = {affinities.key(each.partition("|")[0], other.graph.language) for each in stem}
    return any(affinities.own_key(e, other.graph.language) in keys for e in other.graph.instances())


def _place(pairing: Pairing, instance: Instance) -> set[Instance]:
    """Where the other side would say its negation, if that can be told."""
    if (partner := pairing.partners.get(instance)) and pairing.options[instance][partner] > PART:
        anchors = [partner, *(each for each in [partner.head] if each and partner.role != "COORD")]
    else:
        paired = filter(None, map(pairing.partners.get, [instance, *neighbours(instance)]))
        anchors = [each for one in paired for each in (one, *neighbours(one))]
    return {each for one in anchors for each in (one, *neighbours(one))}


def _is_denied(instance: Instance) -> bool:
    denies = instance.slots and instance.slots[0] in tables.table()["negative-slots"]
    return ("NEG" in instance.features) != bool(denies)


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
        and not _is_denied(partner)
        for each, partner in zip((one, other), partners, strict=True)
    ) and not any(each.role == "COORD" and not each.dependents for each in (one, other))


def _hidden_negations(pairing: Pairing, side: Side, other: Side) -> list[Instance]:
    """The words that may say a negation of the other side, since they say no word of it."""
    found = []
    theirs = {each for each in other.graph.instances() if _is_negative(pairing, each, other)}
    for each in side.graph.instances():
        partner = pairing.partners.get(each)
        is_answered = partner is not None and (
            partner in theirs or _affirms(pairing, each, partner)
        )
        is_negative = _is_negative(pairing, each, side) and not is_answered
        is_sole = each.features.get("FOCUS") == "only" and not (partner and "FOCUS" in partner.form)
        is_excess = "DEGREE=too" in each.form and not (partner and "DEGREE=too" in partner.form)
        if is_negative or is_sole or is_excess:
            found.append(each)
    return found


def _affirms(pairing: Pairing, instance: Instance, partner: Instance) -> bool:
    """Whether a word plainly says its partner, which no negation touches."""
    is_touched = any(_is_denied(each) for each in (partner, partner.head) if each)
    return pairing.options[instance][partner] > OFTEN / 2 and not is_touched


def _is_hedged(pairing: Pairing, denied: Instance, other: Side) -> bool:
    """Whether the other side has it in a slot that a negation may say, such as "instead"."""
    partner, hedges = pairing.partners.get(denied), tables.table()["hedging-slots"]
    is_placed = partner is not None and pairing.options[denied][partner] > PART
    places = [partner, partner.head] if partner and is_placed else other.graph.instances()
    return any(
        e and e.slots and e.slots[0] in hedges and not _keeps_slot(pairing, e) for e in places
    )


def _keeps_slot(pairing: Pairing, instance: Instance) -> bool:
    partner = pairing.partners.get(instance)
    return partner is not None and partner.slots[:1] == instance.slots[:1]


def _is_negative(pairing: Pairing, instance: Instance, side: Side) -> bool:
    """Whether it is listed so, or is often said by a negation or by a word that is listed."""
    language, listed = side.graph.language, tables.words("negative-words")
    if instance.protected:
        return False
    if {instance.lexeme.lower(), instance.text.lower()} & listed[language]:
        return True
    vocabulary, theirs = pairing.affinities.vocabularies[language], listed[other_language(language)]
    prefixed, share = any_line("negating-prefixes").match, 0.0
    for each in (candidates := vocabulary.word(instance.word)):
        words, said = each.expression.lexemes, each.expression
        implies = not said.absorbed and any("NEG" in member.form for member in said.members)
        # "Install" has a prefix only by chance. A negative word has one in both languages.
        both = prefixed(instance.lexeme) and any(map(prefixed, words))
        share += each.probability if implies or both or theirs.intersection(words) else 0
    return share > OFTEN or (not candidates and bool(vocabulary.opposites(instance.word)))


def _is_idiom(pairing: Pairing, instance: Instance, other: Side) -> bool:
    """Whether a concept takes the negation in, and the other side has that concept's word."""
    keys = {
        pairing.affinities.own_key(each, other.graph.language) for each in other.graph.instances()
    }
    return any(
        "NEG" in sense.expression.absorbed
        and "NEG" not in sense.expression.members[0].form
        and pairing.affinities.key(sense.expression.members[0].word, other.graph.language) in keys
        for sense in instance.senses
    )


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
            is_plain = not any(map(_is_denied, (one, other, one.head, other.head)))
            if is_plain and pairing.partners.get(one.head) is other.head:
                cause = f"{one.slots[0][1:]} has become {other.slots[0][1:]}"
                yield Finding("antonym", cause, one.text, other.text)


def _clause(side: Side, instance: Instance) -> str:
    """The word with what stands between it and its neighbours, where its negation will be."""
    others = [each for each in side.graph.instances() if each is not instance]
    start = max((each.to for each in others if each.to <= instance.at), default=0)
    end = min((each.at for each in others if each.at >= instance.to), default=len(side.text))
    return side.text[start:end].strip(" .,。、")
