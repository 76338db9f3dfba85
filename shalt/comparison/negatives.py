"""The ways in which a text denies: by a feature, a slot, a word, a prefix or a set phrase."""

from collections.abc import Iterator

from shalt.analysis.tables import any_line
from shalt.comparison import tables
from shalt.comparison.affinity import PART, SHORTEST_PART, Side
from shalt.comparison.matching import Pairing
from shalt.languages import other_language
from shalt.structures.graph import Instance

OFTEN = 0.25
ENDING = 3
"""The most letters that an inflection adds."""


def is_denied(instance: Instance) -> bool:
    by_slot = instance.slots and instance.slots[0] in tables.table()["negative-slots"]
    return ("NEG" in instance.features) != bool(by_slot)


def is_negative(pairing: Pairing, instance: Instance, side: Side) -> bool:
    """Whether it is listed so, or is often said by a negation or by a word that is listed."""
    language, listed = side.graph.language, tables.words("negative-words")
    if instance.protected:
        return False
    if instance.lexeme.lower() in listed[language]:
        return True
    # The ない that is a form of ある is counted already, as a negation.
    form = side.text[instance.at : extent(side, instance)[1]]
    is_counted = is_denied(instance) and instance.text.lower() not in instance.lexeme
    if not is_counted and (
        instance.text.lower() in listed[language]
        or tables.patterns("negative-forms")[language].search(form)
    ):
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


def denying_words(pairing: Pairing, side: Side, other: Side) -> Iterator[Instance]:
    """Those that deny, if the other side lacks them or has only their stem."""
    listed = tables.words("denying-words")[side.graph.language]
    theirs = {e for e in other.graph.instances() if is_denied(e) or is_negative(pairing, e, other)}
    for each in side.graph.instances():
        if {each.lexeme, each.text.lower()} & listed:
            is_lost = not theirs and not pairing.is_said(each)
        else:
            stems = _stems(pairing, each, side, other)
            is_bare = stems and theirs.isdisjoint([*stems, *pairing.options[each]])
            is_only_stem = pairing.partners.get(each) in (None, *stems)
            is_lost = bool(is_bare) and (is_only_stem or is_negative(pairing, each, side))
            is_lost &= not any(is_denied(one.head) for one in stems if one.head)
        if is_lost:
            yield each


def _stems(pairing: Pairing, instance: Instance, side: Side, other: Side) -> list[Instance]:
    """The words of the other side that say this one without its negating prefix."""
    prefix = tables.patterns("prefixes")[side.graph.language].match(instance.lexeme)
    if instance.protected or not prefix:
        return []
    affinities, ours, theirs = pairing.affinities, side.graph.language, other.graph.language
    stem = affinities.key(f"{instance.category}:{instance.lexeme[prefix.end() :]}", ours)
    # The rest may be a participle, as in "unexpected".
    own = {stem, *(stem[:-n] for n in range(1, ENDING + 1) if len(stem) - n >= SHORTEST_PART)}
    opposites = affinities.vocabularies[ours].opposites(instance.word)
    keys = {affinities.key(each.partition("|")[0], theirs) for each in opposites}
    return [
        each
        for each in other.graph.instances()
        if affinities.own_key(each, theirs) in keys
        or not own.isdisjoint(affinities.translations(each.word, theirs, ours))
    ]


def hidden_negations(pairing: Pairing, side: Side, other: Side) -> list[Instance]:
    """The words that may say a negation of the other side, since they say no word of it."""
    found = []
    theirs = {each for each in other.graph.instances() if is_negative(pairing, each, other)}
    for each in side.graph.instances():
        partner = pairing.partners.get(each)
        is_answered = partner is not None and (
            partner in theirs or _affirms(pairing, each, partner)
        )
        is_open = is_negative(pairing, each, side) and not is_answered
        is_sole = each.features.get("FOCUS") == "only" and not (partner and "FOCUS" in partner.form)
        is_excess = "DEGREE=too" in each.form and not (partner and "DEGREE=too" in partner.form)
        is_prefixed = any(map(is_denied, _stems(pairing, each, side, other)))
        if is_open or is_sole or is_excess or is_prefixed:
            found.append(each)
    return found


def _affirms(pairing: Pairing, instance: Instance, partner: Instance) -> bool:
    """Whether a word plainly says its partner, which no negation touches."""
    is_touched = any(is_denied(each) for each in (partner, partner.head) if each)
    return pairing.options[instance][partner] > OFTEN / 2 and not is_touched


def needs_no_answer(pairing: Pairing, denied: Instance, side: Side, other: Side) -> bool:
    return (
        _is_hedged(pairing, denied, other)
        or _is_idiom(pairing, denied, other)
        or _is_set_phrase(denied, side, other)
        or _is_shared(pairing, denied, other)
    )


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


def _is_set_phrase(denied: Instance, side: Side, other: Side) -> bool:
    """Whether it is in a phrase that the other side says with no negation, or has copied."""
    at, to = extent(side, denied)
    words = side.text[at:to].strip(" .,()").lower()
    if words != denied.text.lower() and words in other.text.lower():
        return True
    return any(
        max(found.start(), denied.at) < min(found.end(), to)
        for phrase in tables.set_phrases()
        if phrase[other.graph.language].search(other.text)
        for found in phrase[side.graph.language].finditer(side.text)
    )


def _is_shared(pairing: Pairing, denied: Instance, other: Side) -> bool:
    """Whether a head says it: "cannot find or read" denies both, and "prevent" what follows."""
    partner = pairing.partners.get(denied)
    if partner and partner.head and partner.role == "COORD" and is_denied(partner.head):
        return partner.slots[0] in tables.table()["sharing-slots"]
    is_governed = "NEG" not in denied.features and denied.slots[:1] == (":prevented",)
    head = pairing.partners.get(denied.head) if is_governed and denied.head else None
    return head is not None and (is_denied(head) or is_negative(pairing, head, other))


def extent(side: Side, instance: Instance) -> tuple[int, int]:
    """The word with what stands between it and its neighbours, where its negation will be."""
    others = [each for each in side.graph.instances() if each is not instance]
    start = max((each.to for each in others if each.to <= instance.at), default=0)
    end = min((each.at for each in others if each.at >= instance.to), default=len(side.text))
    return start, end
