"""The links by which the target language can hang a slot on its head."""

import functools
from collections.abc import Mapping
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import LexicalRule
from shalt.structures.dependency import Node, read_link
from shalt.structures.packed import Cover, Filling, Option

MAX_FILLINGS = 4
MARGIN = 4.0
UNLIKELY = 0.002
LAST_RESORT = ":adjunct"
"""The slot whose mappings say what no other can."""

_CLAUSAL_ROLES = ("CLAUSE", "RELATIVE", "COMPLEMENT")
_NOMINAL_KINDS = ("N", "PRON", "NUM", "LIT")


class Links:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._source, self._target = source, target
        self._rules, self._cases, self._weights = knowledge.rules, cases, weights
        self._layer_of = knowledge.layer_of
        self._licensed = functools.lru_cache(1 << 13)(self._license)
        self._frames = functools.lru_cache(1 << 13)(self._case_frames)

    def fillings(
        self, node: Node, covers: Mapping[str, Cover], head_word: str, head_kind: str
    ) -> list[Filling]:
        """The best ways to say a node under a target head."""
        head = node.head
        assert head is not None
        rules = self._frames(head.word, head_word)
        chain = tuple(contexts.link_chain(node, head, head_kind))
        prior, mapped = self._licensed(
            chain, node.relation, node.kind, head.kind, head_kind, *rules
        )
        odds = prior
        if len(prior) > 1:
            clues = contexts.link_clues(node, head, head_kind)
            odds = self._cases.sharpen(prior, clues + contexts.link_word_clues(node, head_word))
        total, weights, fillings = sum(odds.values()), self._weights, []
        for option, chance in odds.items():
            kind, _, link = option.partition(" ")
            if cover := covers.get(kind):
                evidence = {"link": log(chance / total), "mapped": float(option in mapped)}
                score = weights["link"] * evidence["link"] + weights["mapped"] * evidence["mapped"]
                estimate = score + cover.heads[0].estimate
                fillings.append(Filling(estimate, Option(score, link, evidence), cover))
        if not fillings:
            fillings = [
                self._last_resort(node, *each, head_kind) for each in covers.items() if each[0]
            ]
        if unsaid := covers.get(""):
            sense = unsaid.unsaid
            assert sense is not None
            fillings.append(Filling(sense.score, Option(sense.score, "", sense.evidence), unsaid))
        fillings.sort(key=lambda filling: -filling.estimate)
        floor = fillings[0].estimate - MARGIN
        return [filling for filling in fillings[:MAX_FILLINGS] if filling.estimate >= floor]

    def _case_frames(
        self, source: str, target: str
    ) -> tuple[LexicalRule | None, LexicalRule | None]:
        """The rules of the concept that both words say; failing that, the first of each."""
        ours = self._rules.rules_for(self._source, source)
        theirs = self._rules.rules_for(self._target, target)
        shared = ((one, other) for one in ours for other in theirs if one.concept == other.concept)
        return next(shared, (ours[0] if ours else None, theirs[0] if theirs else None))

    def _license(
        self,
        chain: tuple[str, ...],
        relation: str,
        kind: str,
        source_kind: str,
        target_kind: str,
        source_rule: LexicalRule | None,
        target_rule: LexicalRule | None,
    ) -> tuple[dict[str, float], frozenset[str]]:
        """How likely each `kind link` is before its words are known, and which are written."""
        rules, written = self._rules, {}
        slots = rules.slots_of(self._source, source_rule, source_kind, relation, kind.rstrip("*"))
        framed = {mapping.slot for mapping in target_rule.slots} if target_rule else set()
        for sense, slot in enumerate(slots):
            ways = rules.links_of(self._target, target_rule, target_kind, slot)
            for rank, way in enumerate(ways):
                for filler in _kinds_for(way.link, way.category, kind):
                    chance = 0.4 ** (sense + rank) * (0.6 if filler == kind else 0.3)
                    written.setdefault(
                        f"{filler} {way.link}", (chance, slot in framed and not sense)
                    )
        prescribed = {option: chance for option, (chance, in_frame) in written.items() if in_frame}
        if prescribed and target_rule and self._layer_of(target_rule):
            return prescribed, frozenset(prescribed)  # The user's case frame outranks the corpus.
        prior = dict(self._cases.refine({o: chance for o, (chance, _) in written.items()}, chain))
        for option, (chance, in_frame) in written.items():
            prior[option] += chance * (0.3 if in_frame else 0.03)
        relations = {_relation(option) for option in written}
        strict = bool(slots and written) and slots[0] in rules.strict_slots
        floor, licensed = UNLIKELY * max(prior.values(), default=0), {}
        for option, chance in sorted(prior.items(), key=lambda item: -item[1])[:20]:
            if _relation(option) in relations or (
                chance > floor and not strict and not self._is_strict(option, target_kind)
            ):
                licensed[option] = chance
        return licensed, frozenset(option for option in licensed if _relation(option) in relations)

    def _is_strict(self, option: str, head_kind: str) -> bool:
        """Whether a link says something, such as "without", that may not be added."""
        slots = self._rules.slots_of(self._target, None, head_kind, _relation(option), "")
        return bool(slots) and all(slot in self._rules.strict_slots for slot in slots)

    def _last_resort(self, node: Node, kind: str, cover: Cover, head_kind: str) -> Filling:
        rules = self._rules
        assert node.head is not None
        slots = rules.slots_of(self._source, None, node.head.kind, node.relation, node.category)
        ways = [
            way
            for slot in (*slots, LAST_RESORT)
            for way in rules.links_of(self._target, None, head_kind, slot)
            if kind in _kinds_for(way.link, way.category, kind)
        ]
        evidence = {"link": log(UNLIKELY)}
        option = Option(
            self._weights["link"] * log(UNLIKELY), ways[0].link if ways else "PIECE", evidence
        )
        return Filling(option.score + cover.heads[0].estimate, option, cover)


def _relation(option: str) -> str:
    return read_link(option.partition(" ")[2]).relation


def _kinds_for(link: str, category: str, source_kind: str) -> tuple[str, ...]:
    """The kinds of filler that a written mapping takes."""
    role = read_link(link).role
    if category:
        return _NOMINAL_KINDS if category == "N" else (category,)
    if role in _CLAUSAL_ROLES:
        return "V", "ADJ*", "N*", "LIT*", "NUM*", "PRON*"
    if role in ("COORD", "PIECE"):
        return (source_kind,)
    return ("ADJ", "ADV", "DET", "NUM") if role == "MODIFIER" else _NOMINAL_KINDS
