"""The links by which the target language can hang a slot on its head."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import log
from operator import itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.definitions import LexicalRule
from shalt.knowledge.membership import NOMINAL
from shalt.knowledge.view import ConceptView, suits
from shalt.structures.dependency import CLAUSAL_ROLES, category_of, kind_of, read_link, traits
from shalt.structures.graph import Instance
from shalt.structures.packed import Cover, Filling, Head, Option, Slot
from shalt.transfer.bars import Bars
from shalt.transfer.pinning import only

MAX_OPTIONS = 12
MAX_FILLINGS = 3
MARGIN = 1.2
HOPELESS = 0.03
"""No word of the head is expected to save a link this much less likely than another."""
UNLIKELY = 0.004
UNLIKELY_FOR_A_CLAUSE = 0.05
"""A conjunction carries more meaning than a preposition, so a rare translation is less trusted."""
LAST_RESORT = ":adjunct"
"""The slot whose mappings say what no other can."""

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
    def __init__(self, target: ConceptView, cases: Cases, weights: Weights) -> None:
        self._view, self._target, self._rules = target, target.language, target.knowledge.rules
        self._cases, self._weights, self._layer_of = cases, weights, target.knowledge.layer_of
        self._bars = Bars(target.knowledge, cases)
        self._by_frame: dict[object, LexicalRule] = {}
        self._usual = functools.lru_cache(1 << 11)(functools.partial(self._written, None))
        self._licensed = functools.lru_cache(1 << 12)(self._license)
        self._framed = functools.lru_cache(1 << 11)(self._by_case_frame)
        self._frame = functools.lru_cache(1 << 12)(self._case_frame)

    def arc(self, node: Instance, head_kind: str, covers: Mapping[str, Cover]) -> Arc:
        head = node.head
        assert head is not None
        chain = contexts.link_chain(node, head, head_kind)
        prior = self._licensed(chain, node.slots, node.role, node.kind, head_kind)
        odds = self._cases.sharpen(prior.odds, contexts.link_clues(node, head, head_kind))
        if barred := self._bars.roles(node):
            odds = {o: p for o, p in odds.items() if not _relation(o).startswith(barred)}
        kept, floors = {}, dict.fromkeys(covers, 0.0)
        for option in sorted(odds, key=odds.__getitem__, reverse=True):
            kind = option.partition(" ")[0]
            if kind in floors and (chance := odds[option]) > floors[kind]:
                kept[option] = chance
                floors[kind] = floors[kind] or HOPELESS * chance
        return Arc(kept, prior.written, sum(odds.values()) - sum(kept.values()))

    def fillings(
        self, node: Instance, arc: Arc, covers: Mapping[str, Cover], head_word: str, head_kind: str
    ) -> list[Filling]:
        """The best ways to say an instance under a target head."""
        if node.pinned_slot and (pinned := self.written(node, covers, head_word, head_kind)):
            return pinned
        odds = self._cases.sharpen(arc.odds, contexts.link_word_clues(node, head_word))
        total, written = sum(odds.values()) + arc.rest, arc.written
        frame = self._frame(head_word, node.head.concepts if node.head else ())
        if frame and (framed := self._framed(frame, node.slots, node.kind, head_kind)):
            for option, share in framed.items():
                odds[option] = odds.get(option, 0) + share * (total or 1)
            total, written = sum(odds.values()) + arc.rest, written.union(framed)
        if head_word.startswith("LIT") and node.link in _PARTS_OF_NAMES:
            # Words that stand together in a name or command, and are copied, keep their order.
            (turned,) = _PARTS_OF_NAMES - {node.link}
            odds = {o: p for o, p in odds.items() if o not in (f"LIT {turned}", f"NUM {turned}")}
        fillings = self._best(node, odds, total, written, covers)
        if fillings and "" not in covers:
            return fillings
        fillings = fillings or [
            self.last_resort(node, each, head_kind) for each in covers.values() if each.heads
        ]
        # A pronoun may go unsaid, but not with a marker such as "without".
        needed = fillings and self._rules.strict_slots.issuperset(node.slots)
        if (unsaid := covers.get("")) and (sense := unsaid.unsaid) and not needed:
            fillings.append(Filling(sense.score, Option(sense.score, "", sense.evidence), unsaid))
        return sorted(fillings, key=lambda filling: filling.estimate, reverse=True)

    def written(
        self, node: Instance, covers: Mapping[str, Cover], head_word: str, head_kind: str
    ) -> list[Filling]:
        """By the first written link for its slot that suits any of the covers."""
        slot, frame = node.pinned_slot or node.slots[0], self._view.frame(head_word)
        for way in self._rules.links_of(self._target, frame, head_kind, slot):
            link = Option(0.0, way.link, {})
            fitting = [each for each in covers.values() if each.heads and suits(way, each.kind)]
            if fillings := [Filling(each.heads[0].estimate, link, each) for each in fitting]:
                return sorted(fillings, key=lambda filling: filling.estimate, reverse=True)
        return []

    def allows(self, filling: Filling, head_kind: str) -> bool:
        """Whether a head of this kind can take a filler by the link that its construction has."""
        relation, category = read_link(filling.link.value).relation, filling.filler.kind.rstrip("*")
        return bool(self._rules.slots_of(self._target, None, head_kind, relation, category))

    def _best(
        self,
        node: Instance,
        odds: Mapping[str, float],
        total: float,
        written: frozenset[str],
        covers: Mapping[str, Cover],
    ) -> list[Filling]:
        weights, found, fillings = self._weights, [], []
        link_weight, bonus, flag_weight = weights["link"], weights["mapped"], weights["flags"]
        for option, chance in odds.items():
            kind, link, flags, bridge = _read_option(option)
            if kind in covers:
                cover, mapped = covers[kind], option in written
                likelihood = log(chance / total)
                score = link_weight * likelihood + bonus * mapped + flag_weight * flags
                score += weights["bridge"] if bridge else 0
                estimate = score + cover.heads[0].estimate
                found.append((estimate, score, link, cover, likelihood, mapped, flags, bridge))
        found.sort(key=_first, reverse=True)
        for estimate, score, link, cover, likelihood, mapped, flags, bridge in found[:MAX_FILLINGS]:
            if estimate <= found[0][0] - MARGIN:
                break
            evidence = {"link": likelihood, "mapped": mapped, "flags": flags}
            if bridge:
                cover, evidence["bridge"] = _bridged(node, cover, *bridge), 1
            fillings.append(Filling(estimate, Option(score, link, evidence), cover))
        return fillings

    def _case_frame(self, word: str, concepts: tuple[str, ...]) -> LexicalRule | None:
        """The word's rule for one of the concepts, or else its first, if that has a frame.

        One rule stands for all with the same frame, so that they share what is worked out from it.
        """
        shared = (each for each in self._view.rules(word) if each.concept in concepts)
        rule = max(shared, key=self._layer_of, default=None) or self._view.frame(word)
        if rule is None or not (frame := self._rules.own_mappings(rule)):
            return None
        key = rule.word[0], frame, rule.slots, self._layer_of(rule)
        return self._by_frame.setdefault(key, rule)

    def _by_case_frame(
        self, rule: LexicalRule, slots: tuple[str, ...], *kinds: str
    ) -> dict[str, float]:
        """The options by which a word's own frame differs from what its kind would give."""
        usual, own = self._usual(slots, *kinds), self._written(rule, slots, *kinds)
        if next(iter(own), None) == next(iter(usual), None) and not rule.slots:
            return {}
        if rule.slots and self._layer_of(rule):
            # The user's case frame outranks the corpus.
            framed = {read_link(way.link).relation for way in rule.slots}
            own = {o: chance * (1e3 if _relation(o) in framed else 0) for o, chance in own.items()}
        return {option: chance for option, chance in own.items() if chance > 0.2}

    def _written(
        self, rule: LexicalRule | None, slots: tuple[str, ...], kind: str, head_kind: str
    ) -> dict[str, float]:
        """The options that map back from the slots, first first."""
        options: dict[str, float] = {}
        for sense, slot in enumerate(slots):
            for rank, way in enumerate(self._rules.links_of(self._target, rule, head_kind, slot)):
                for filler in _kinds_for(way.link, way.category, kind):
                    chance = 0.4 ** (sense + rank) * (0.6 if filler == kind else 0.3)
                    options.setdefault(f"{filler} {way.link}", chance)
        return options

    def _license(
        self, chain: tuple[str, ...], slots: tuple[str, ...], role: str, kind: str, head_kind: str
    ) -> Arc:
        """The written options, and the learned ones that keep the meaning, with their chances."""
        written = self._usual(slots, kind, head_kind)
        prior = dict(self._cases.refine(written, chain))
        for option, chance in written.items():
            prior[option] += 0.02 * chance
        relations = set(map(_relation, written))
        strict = bool(written) and slots[0] in self._rules.strict_slots
        unlikely = UNLIKELY_FOR_A_CLAUSE if role == "CLAUSE" else UNLIKELY
        floor, licensed = unlikely * max(prior.values(), default=0), {}
        for option, chance in sorted(prior.items(), key=itemgetter(1), reverse=True):
            if _relation(option) in relations or (
                chance > floor
                and not strict
                and not self._rules.is_strict(self._target, head_kind, _relation(option))
            ):
                licensed[option] = chance
        kept = dict(_varied(licensed.items()))
        mapped = (each for each in kept if _relation(each) in relations and "|" not in each)
        return Arc(kept, frozenset(mapped))

    def last_resort(self, node: Instance, cover: Cover, head_kind: str) -> Filling:
        """The slot's own link, even if it is not meant for this kind, unless that says nothing."""
        links_of = functools.partial(self._rules.links_of, self._target, None, head_kind)
        own = [way for slot in node.slots for way in links_of(slot)]
        fitting = [
            [way for way in ways if cover.kind in _kinds_for(way.link, way.category, cover.kind)]
            for ways in (own, links_of(LAST_RESORT))
        ]
        ways = [*fitting[0], *(way for way in own if read_link(way.link).marker), *fitting[1]]
        score = self._weights["link"] * log(UNLIKELY)
        option = Option(score, ways[0].link if ways else "PIECE", {"link": log(UNLIKELY)})
        return Filling(score + cover.heads[0].estimate, option, cover)


def _bridged(node: Instance, cover: Cover, word: str, form: str, link: str) -> Cover:
    """The cover, hung from a word that says its slot."""
    estimate, kind = cover.heads[0].estimate, kind_of(category_of(word), "PRED" in form)
    slot = Slot([Filling(estimate, Option(0.0, link, {}), cover)], node)
    head = Head(word, only(form), [slot], (), estimate=estimate)
    return Cover(kind, [head], traits(kind, form, [link]), cover.holds_clause)


def _varied(options: Iterable[tuple[str, float]]) -> Iterable[tuple[str, float]]:
    """The likeliest, and beyond those the best for each kind of filler that they lack."""
    kinds = set()
    for rank, (option, chance) in enumerate(options):
        if (kind := option.partition(" ")[0]) not in kinds or rank < MAX_OPTIONS:
            kinds.add(kind)
            yield option, chance


@functools.lru_cache(1 << 11)
def _read_option(option: str) -> tuple[str, str, int, list[str]]:
    """Its kind, its link, how many flags that has, and any word that bridges it."""
    kind, _, rest = option.partition(" ")
    link, *bridge = rest.split("|")
    return kind, link, link.count("+"), bridge


@functools.lru_cache(1 << 11)
def _relation(option: str) -> str:
    return read_link(_read_option(option)[1]).relation


def _kinds_for(link: str, category: str, source_kind: str) -> tuple[str, ...]:
    """The kinds of filler that a written mapping takes."""
    role = read_link(link).role
    if category:
        return NOMINAL if category == "N" else (category,)
    if role in CLAUSAL_ROLES:
        starred = (source_kind,) if source_kind.endswith("*") else ()
        return "V", "ADJ*", "N*", *starred
    if role in ("COORD", "PIECE"):
        return (source_kind,)
    if role == "MODIFIER":
        return "ADJ", "ADV", "DET", "NUM"
    return "N", "LIT", *((source_kind,) if source_kind in NOMINAL else ())
