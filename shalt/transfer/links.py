"""The links by which the target language can hang a slot on its head."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import log
from operator import itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import LexicalRule
from shalt.structures.dependency import Node, read_link
from shalt.structures.packed import Cover, Filling, Option

MAX_OPTIONS = 12
MAX_FILLINGS = 3
MARGIN = 1.5
HOPELESS = 0.01
"""No word of the head is expected to save a link this much less likely than another."""
UNLIKELY = 0.004
UNLIKELY_FOR_A_CLAUSE = 0.05
"""A conjunction carries more meaning than a preposition, so a rare translation is less trusted."""
LAST_RESORT = ":adjunct"
"""The slot whose mappings say what no other can."""

_CLAUSAL_ROLES = ("CLAUSE", "RELATIVE", "COMPLEMENT")
_NOMINAL_KINDS = ("N", "PRON", "NUM", "LIT")
_PARTS_OF_NAMES = {"COMPOUND", "APPOSITION"}
_first = itemgetter(0)


@dataclass(slots=True)
class Arc:
    """What is known of an arc before the word of its target head is. An option is `KIND LINK`."""

    odds: Mapping[str, float]
    written: frozenset[str]
    rest: float = 0.0
    """The odds of the options that have been dropped."""


class Links:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._source, self._target = source, target
        self._rules, self._cases, self._weights = knowledge.rules, cases, weights
        self._layer_of = knowledge.layer_of
        self._by_frame: dict[object, LexicalRule] = {}
        self._usual = functools.lru_cache(1 << 11)(functools.partial(self._written, None, None))
        self._licensed = functools.lru_cache(1 << 11)(self._license)
        self._framed = functools.lru_cache(1 << 11)(self._by_case_frames)
        self._frames = functools.lru_cache(1 << 11)(self._case_frames)
        self._typical = functools.lru_cache(1 << 11)(self._typical_of)

    def arc(self, node: Node, head_kind: str, covers: Mapping[str, Cover]) -> Arc:
        head = node.head
        assert head is not None
        chain = contexts.link_chain(node, head, head_kind)
        prior = self._licensed(chain, node.relation, node.kind, head.kind, head_kind)
        odds = self._cases.sharpen(prior.odds, contexts.link_clues(node, head, head_kind))
        kept, floors = {}, dict.fromkeys(covers, 0.0)
        for option in sorted(odds, key=odds.__getitem__, reverse=True):
            kind = option.partition(" ")[0]
            if kind in floors and (chance := odds[option]) > floors[kind]:
                kept[option] = chance
                floors[kind] = floors[kind] or HOPELESS * chance
        return Arc(kept, prior.written, sum(odds.values()) - sum(kept.values()))

    def fillings(
        self, node: Node, arc: Arc, covers: Mapping[str, Cover], head_word: str, head_kind: str
    ) -> list[Filling]:
        """The best ways to say a node under a target head."""
        head = node.head
        assert head is not None
        odds = self._cases.sharpen(arc.odds, contexts.link_word_clues(node, head_word))
        total, written = sum(odds.values()) + arc.rest, arc.written
        frames = self._frames(head.word, head_word)
        if frames and (
            framed := self._framed(*frames, node.relation, node.kind, head.kind, head_kind)
        ):
            for option, share in framed.items():
                odds[option] = odds.get(option, 0) + share * (total or 1)
            total, written = sum(odds.values()) + arc.rest, written.union(framed)
        if head_word.startswith("LIT") and node.link in _PARTS_OF_NAMES:
            # Words that stand together in a name or command, and are copied, keep their order.
            (turned,) = _PARTS_OF_NAMES - {node.link}
            odds = {o: p for o, p in odds.items() if o not in (f"LIT {turned}", f"NUM {turned}")}
        fillings = self._best(odds, total, written, covers)
        if fillings and "" not in covers:
            return fillings
        fillings = fillings or [
            self._last_resort(node, each, head_kind) for each in covers.values() if each.heads
        ]
        # A pronoun may go unsaid, but not with a marker such as "without".
        needed = fillings and self._rules.is_strict(self._source, head.kind, node.relation)
        if (unsaid := covers.get("")) and (sense := unsaid.unsaid) and not needed:
            fillings.append(Filling(sense.score, Option(sense.score, "", sense.evidence), unsaid))
        return sorted(fillings, key=lambda filling: filling.estimate, reverse=True)

    def _best(
        self,
        odds: Mapping[str, float],
        total: float,
        written: frozenset[str],
        covers: Mapping[str, Cover],
    ) -> list[Filling]:
        weights, found, fillings = self._weights, [], []
        link_weight, bonus, flag_weight = weights["link"], weights["mapped"], weights["flags"]
        for option, chance in odds.items():
            kind, link, flags = _read_option(option)
            if kind in covers:
                cover, mapped = covers[kind], option in written
                likelihood = log(chance / total)
                score = link_weight * likelihood + bonus * mapped + flag_weight * flags
                estimate = score + cover.heads[0].estimate
                found.append((estimate, score, link, cover, likelihood, mapped, flags))
        found.sort(key=_first, reverse=True)
        for estimate, score, link, cover, likelihood, mapped, flags in found[:MAX_FILLINGS]:
            if estimate <= found[0][0] - MARGIN:
                break
            evidence = {"link": likelihood, "mapped": mapped, "flags": flags}
            fillings.append(Filling(estimate, Option(score, link, evidence), cover))
        return fillings

    def _case_frames(
        self, source: str, target: str
    ) -> tuple[LexicalRule | None, LexicalRule | None] | None:
        """The rules of the concept that both words say; failing that, the first of each."""
        ours = self._rules.rules_for(self._source, source)
        theirs = self._rules.rules_for(self._target, target)
        shared = ((one, other) for one in ours for other in theirs if one.concept == other.concept)
        pair = next(shared, (ours[0] if ours else None, theirs[0] if theirs else None))
        framed = self._typical(pair[0]), self._typical(pair[1])
        return framed if any(framed) else None

    def _typical_of(self, rule: LexicalRule | None) -> LexicalRule | None:
        """One rule for all with the same frame, so that they share what is worked out from it."""
        if rule is None or not (frame := self._rules.own_mappings(rule)):
            return None
        key = rule.language, rule.word[0], frame, rule.slots, self._layer_of(rule)
        return self._by_frame.setdefault(key, rule)

    def _by_case_frames(
        self, ours: LexicalRule | None, theirs: LexicalRule | None, relation: str, *kinds: str
    ) -> dict[str, float]:
        """The options by which the words' own frames differ from what their kinds would give."""
        usual = self._usual(relation, *kinds)[1]
        own = self._written(ours, theirs, relation, *kinds)[1]
        if next(iter(own), None) == next(iter(usual), None) and not (theirs and theirs.slots):
            return {}
        if theirs and theirs.slots and self._layer_of(theirs):
            # The user's case frame outranks the corpus.
            framed = {read_link(way.link).relation for way in theirs.slots}
            own = {o: chance * (1e3 if _relation(o) in framed else 0) for o, chance in own.items()}
        return {option: chance for option, chance in own.items() if chance > 0.2}

    def _written(
        self,
        ours: LexicalRule | None,
        theirs: LexicalRule | None,
        relation: str,
        kind: str,
        source_kind: str,
        target_kind: str,
    ) -> tuple[list[str], dict[str, float]]:
        """The slots that the arc maps to, and the options that map back from them, first first."""
        rules, options = self._rules, dict[str, float]()
        slots = rules.slots_of(self._source, ours, source_kind, relation, kind.rstrip("*"))
        for sense, slot in enumerate(slots):
            for rank, way in enumerate(rules.links_of(self._target, theirs, target_kind, slot)):
                for filler in _kinds_for(way.link, way.category, kind):
                    chance = 0.4 ** (sense + rank) * (0.6 if filler == kind else 0.3)
                    options.setdefault(f"{filler} {way.link}", chance)
        return slots, options

    def _license(self, chain: tuple[str, ...], relation: str, kind: str, *head_kinds: str) -> Arc:
        """The written options, and the learned ones that keep the meaning, with their chances."""
        slots, written = self._usual(relation, kind, *head_kinds)
        prior = dict(self._cases.refine(written, chain))
        for option, chance in written.items():
            prior[option] += 0.02 * chance
        relations = set(map(_relation, written))
        strict = bool(written) and slots[0] in self._rules.strict_slots
        unlikely = UNLIKELY_FOR_A_CLAUSE if relation.startswith("CLAUSE") else UNLIKELY
        floor, licensed = unlikely * max(prior.values(), default=0), {}
        for option, chance in sorted(prior.items(), key=itemgetter(1), reverse=True):
            if _relation(option) in relations or (
                chance > floor
                and not strict
                and not self._rules.is_strict(self._target, head_kinds[1], _relation(option))
            ):
                licensed[option] = chance
        kept = dict(_varied(licensed.items()))
        return Arc(kept, frozenset(each for each in kept if _relation(each) in relations))

    def _last_resort(self, node: Node, cover: Cover, head_kind: str) -> Filling:
        """The slot's own link, even if it is not meant for this kind, unless that says nothing."""
        assert node.head is not None
        rules, kind = self._rules, cover.kind
        slots = rules.slots_of(self._source, None, node.head.kind, node.relation, node.category)
        own = [way for slot in slots for way in rules.links_of(self._target, None, head_kind, slot)]
        general = rules.links_of(self._target, None, head_kind, LAST_RESORT)
        fitting = [
            [way for way in ways if kind in _kinds_for(way.link, way.category, kind)]
            for ways in (own, general)
        ]
        ways = [*fitting[0], *(way for way in own if read_link(way.link).marker), *fitting[1]]
        score = self._weights["link"] * log(UNLIKELY)
        option = Option(score, ways[0].link if ways else "PIECE", {"link": log(UNLIKELY)})
        return Filling(score + cover.heads[0].estimate, option, cover)


def _varied(options: Iterable[tuple[str, float]]) -> Iterable[tuple[str, float]]:
    """The likeliest, and beyond those the best for each kind of filler that they lack."""
    kinds = set()
    for rank, (option, chance) in enumerate(options):
        if (kind := option.partition(" ")[0]) not in kinds or rank < MAX_OPTIONS:
            kinds.add(kind)
            yield option, chance


@functools.lru_cache(1 << 11)
def _read_option(option: str) -> tuple[str, str, int]:
    """Its kind, its link, and how many flags that has."""
    kind, _, link = option.partition(" ")
    return kind, link, link.count("+")


@functools.lru_cache(1 << 11)
def _relation(option: str) -> str:
    return read_link(option.partition(" ")[2]).relation


def _kinds_for(link: str, category: str, source_kind: str) -> tuple[str, ...]:
    """The kinds of filler that a written mapping takes."""
    role = read_link(link).role
    if category:
        return _NOMINAL_KINDS if category == "N" else (category,)
    if role in _CLAUSAL_ROLES:
        starred = (source_kind,) if source_kind.endswith("*") else ()
        return "V", "ADJ*", "N*", *starred
    if role in ("COORD", "PIECE"):
        return (source_kind,)
    if role == "MODIFIER":
        return "ADJ", "ADV", "DET", "NUM"
    return "N", "LIT", *((source_kind,) if source_kind in _NOMINAL_KINDS else ())
