"""Finds the constructions that an instance heads, and weighs each in its context."""

import functools
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from math import log
from operator import itemgetter

from shalt.analysis.candidates import FEW
from shalt.analysis.vocabulary import LIKELY, Vocabulary, is_in_capitals
from shalt.cases import contexts
from shalt.cases.constructions import (
    Record,
    by_trigger,
    fillers,
    fits,
    source_side,
    trigger,
    turns_negation,
)
from shalt.cases.counts import REST, Cases
from shalt.cases.distance import Distance
from shalt.cases.weights import Weights, weigh
from shalt.knowledge.base import Knowledge
from shalt.runtime.tables import Table
from shalt.structures.expressions import (
    MAX_LABEL,
    MAX_PHRASE,
    Concept,
    Conditions,
    Expression,
    bind,
    fragments,
    pattern,
    read_pattern,
)
from shalt.structures.graph import Instance, Sense

MAX_CONSTRUCTIONS = 3
MARGIN = 1.0
"""One that is expected to score this much below its words, taken one by one, is dropped."""
REARRANGED = 0.3
"""One that only puts another word at the head must be this usual, as it may change the point."""
CORRECTED = 0.5
"""The term `user` from which a sense is the user's correction."""
CLUED = 8
"""A source side that was met less often has no clues."""

_Nodes = tuple[Instance, ...]


@dataclass(slots=True)
class Construction:
    concept: Concept
    record: Record
    origin: str
    words: frozenset[str]
    evidence: dict[str, float]
    score: float
    outlook: float


@dataclass(slots=True)
class _Side:
    """The constructions that have one source side."""

    key: str
    conditions: Conditions
    rivals: list[Construction]
    prior: dict[str, float]
    """By rank, if there are clues."""


class Constructions:
    def __init__(
        self,
        source: str,
        knowledge: Knowledge,
        cases: Cases,
        vocabulary: Vocabulary,
        weights: Weights,
    ) -> None:
        self._source, self._cases, self._weights = source, cases, weights
        self._vocabulary, self._kept = vocabulary, knowledge.rules.kept
        self._classes = Distance(source, knowledge, cases).classes
        self._row = functools.lru_cache(1 << 12)(self._read_row)
        self._sides = functools.lru_cache(1 << 12)(self._read_sides)

    def headed_by(self, word: str) -> Iterator[Construction]:
        """Those whose patterns have this root, and are in the corpus."""
        table, prefix = self._cases.shipped, contexts.construction(word + "|")
        longer = table.items(prefix) if isinstance(table, Table) else ()
        for key in (word, *(key.partition(" ")[2] for key, _ in longer)):
            for name in self._row(key):
                yield from (each for side in self._sides(key, name) for each in side.rivals)

    def senses(self, root: Instance, apart: Collection[Instance]) -> list[Sense]:
        """No construction takes in a fixed word, or the arc of one that stands `apart`."""
        found: list[tuple[float, Sense]] = []
        for nodes in fragments(root, MAX_PHRASE if self._cases.user else MAX_LABEL):
            key = pattern(nodes, self._kept)
            if not (row := self._row(key)) or _is_interrupted(nodes):
                continue
            if any(n.fixed or (n in apart and n is not root) for n in nodes):
                continue
            names = [""] * ("" in row)
            if len(row) > len(names):
                slots = ((i, d) for i, node in enumerate(nodes) for d in node.dependents)
                names += row.keys() & {trigger(i, each.relation) for i, each in slots}
            for name in sorted(names):
                for side in self._sides(key, name):
                    bound = bind(side.conditions, nodes)
                    hidden = (*(bound or ()), root) if side.conditions.relation else bound
                    if bound is not None and not any(each in apart for each in hidden or ()):
                        found += self._weighed(side, nodes, bound)
        found.sort(key=itemgetter(0), reverse=True)
        return [sense for gain, sense in found[:MAX_CONSTRUCTIONS] if gain > -MARGIN]

    def _weighed(self, side: _Side, nodes: _Nodes, bound: _Nodes) -> Iterator[tuple[float, Sense]]:
        """Each that fits, with what it is expected to gain over the best senses of its words."""
        root, odds, weights = nodes[0], side.prior, self._weights
        rivals = [
            each for each in side.rivals if fits(each.concept.expression, root, bound, self._kept)
        ]
        if odds and rivals:
            clues = contexts.construction_clues(side.key, nodes, fillers(nodes, self._classes))
            odds = self._cases.sharpen(odds, clues)
        literal = sum([node.senses[0].score + node.senses[0].outlook for node in nodes])
        for each in rivals:
            parts, own = self._parts(each, nodes)
            hidden = (node.senses[0] for node in nodes if node.senses[0] not in parts)
            if each.origin != "user" and any(map(is_correction, hidden)):
                continue
            if (rank := str(each.record.rank)) in odds:
                own["clued"] = log(odds[rank] / sum(odds.values()) / side.prior[rank])
            score = each.score + weigh(own, weights) + sum([part.score for part in parts])
            counted = each.origin, each.record.seen, each.outlook
            sense = Sense(
                each.concept, nodes, each.evidence | own, score, *counted, False, bound, parts
            )
            yield score + each.outlook - literal, sense

    def _parts(
        self, construction: Construction, nodes: _Nodes
    ) -> tuple[tuple[Sense, ...], dict[str, float]]:
        """The words' own chances smooth its own. A word that it does not bear out is evidence."""
        parts, evidence, words = [], dict[str, float](), construction.words
        for node in nodes:
            for sense in node.senses:
                members = sense.concept.expression.members
                if len(sense.instances) == 1 and all(each.word in words for each in members):
                    parts.append(sense)
                    break
            else:
                known = self._vocabulary.word(node.word)
                if any(each.expression.members[0].word in words for each in known):
                    evidence["unlikely"] = evidence.get("unlikely", 0) + 1
                else:
                    weight = log(self._vocabulary.unsaid(node.word) + 0.03)
                    evidence["dropped"] = evidence.get("dropped", 0) + 1
                    evidence["light"] = evidence.get("light", 0) + weight
        return tuple(parts), evidence

    def _read_row(self, key: str) -> dict[str, dict[str, list[int]]]:
        row: dict[str, dict[str, list[int]]]
        row = self._cases.shipped.get(contexts.construction(key)) or {}  # type: ignore[assignment]
        if own := self._cases.user.get(contexts.construction(key)):
            met = int(max(own.values()))
            taught = {text: Record(int(n), met, 0, -1, 0, 0) for text, n in own.items() if text}
            for name, records in by_trigger(taught).items():
                row[name] = row.get(name, {}) | records
        return row

    def _read_sides(self, key: str, name: str) -> list[_Side]:
        sides: dict[Conditions, _Side] = {}
        words = [each.word for each in read_pattern(key)]
        if any(map(self._vocabulary.is_strict, words)):
            return []
        for text, numbers in self._row(key)[name].items():
            said, record = Expression.read(text), Record(*numbers)
            is_doubtful = record.seen < FEW and turns_negation(key, said)
            if not is_doubtful and self._is_believed(words, said, record):
                side = sides.setdefault(
                    said.conditions, _Side(source_side(key, said), said.conditions, [], {})
                )
                side.rivals.append(
                    self._construction(Concept(self._source, key, said), record, len(words))
                )
                if record.matches >= CLUED and record.projects:
                    side.prior[str(record.rank)] = record.seen / record.matches
        for side in sides.values():
            if side.prior:
                side.prior[REST] = max(0.02, 1 - sum(side.prior.values()))
        return list(sides.values())

    def _is_believed(self, words: Sequence[str], said: Expression, record: Record) -> bool:
        vocabulary, ours = self._vocabulary, {member.word for member in said.members}
        if record.projects:
            top = said.members[0]
            if top.variable >= 0 and top.word[2] == "A" and words[0].startswith(("N:", "PRON:")):
                return False  # An adjective cannot stand for its noun: "use the old one".
            is_rearranged = top.variable >= 0 and not record.dropped
            if is_rearranged and record.seen < REARRANGED * record.matches:
                return False
            if any(is_in_capitals(w) and ours.isdisjoint(self._usual(w)) for w in words):
                return False
            is_negated = any("NEG" in member.form for member in said.members)
            if not is_negated and any(self._is_reversed(word, ours) for word in words):
                return False
            if not is_negated and "NEG" in said.absorbed and self._is_literal(words, said):
                return False  # The translators' negation was on a word outside it.
            return not any(
                "-" in w and vocabulary.hyphenated.loses_name(w, said.words) for w in words
            )
        if record.seen > 1:
            return record.seen >= LIKELY * record.matches
        # One sentence of the user's is no proof of an idiom: it may have been aligned badly.
        usual = [*map(self._usual, words)]
        return ours <= set().union(*usual) and not any(map(ours.isdisjoint, usual))

    def _usual(self, word: str) -> set[str]:
        """The target words of its likely concepts."""
        likely = (each for each in self._vocabulary.word(word) if each.probability > LIKELY)
        return {member.word for each in likely for member in each.expression.members}

    def _is_literal(self, words: Sequence[str], said: Expression) -> bool:
        usual = set().union(*map(self._usual, words))
        return all(each.word in usual for each in said.members if each.variable < 0)

    def _is_reversed(self, word: str, said: set[str]) -> bool:
        """Whether a negative word is said as its stem would be, or not at all."""
        opposites = self._vocabulary.opposites(word)
        return bool(opposites & said) and said.isdisjoint(self._usual(word))

    def _construction(self, concept: Concept, record: Record, size: int) -> Construction:
        members, conditions = concept.expression.members, concept.expression.conditions
        words, share = (
            [each.word for each in members if each.variable < 0],
            record.seen / (record.matches + 1),
        )
        terms = {
            "construction": 1,
            "share": log(share),
            "idiom": -log(1 - share),
            "scarce": 1 / record.seen,
            "narrow": record.projects and 1 / record.projects,
            "fragment": size - 1,
            "variables": len(conditions.variables),
            "turned": members[0].variable >= 0,
            "added": record.added,
            "whole": conditions.whole,
            "taught": size * (not record.projects),
        }
        evidence = {name: float(value) for name, value in terms.items() if value}
        origin, outlook = (
            "corpus" if record.projects else "user",
            sum(map(self._vocabulary.outlook, words)),
        )
        return Construction(
            concept,
            record,
            origin,
            frozenset(words),
            evidence,
            weigh(evidence, self._weights),
            outlook,
        )


def _is_interrupted(nodes: _Nodes) -> bool:
    """Whether another word stands inside a term, as "storage" does in "target storage system"."""
    return any(
        each.at < other.at < each.head.at
        for each in nodes[1:]
        if each.head and each.head.category == "N" and each.role in ("COMPOUND", "MODIFIER")
        for other in each.head.dependents
        if other not in nodes
    )


def is_correction(sense: Sense) -> bool:
    return sense.evidence.get("user", 0) >= CORRECTED
