"""Attaches to each node of a DS the concepts that it can map to. Nothing is composed yet."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import log
from operator import itemgetter

from shalt.analysis.names import Names
from shalt.analysis.unknown import Guesser
from shalt.analysis.vocabulary import Candidate, Vocabulary
from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import (
    COPY,
    MAX_FRAGMENT,
    NAME,
    Expression,
    Member,
    Sense,
    fragments,
    pattern,
    phrase,
)
from shalt.structures.dependency import Node, read_form

MAX_SENSES = 4
MARGIN = 3.0
"""A sense that scores this much below the word's best is dropped."""
MAX_TERM = 4
_NOTHING: dict[str, float] = {}
_first = itemgetter(0)


class Mapper:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._source, self._knowledge, self._cases = source, knowledge, cases
        self._weights = weights
        self.vocabulary = Vocabulary(source, target, knowledge, cases, weights)
        self._guesser = Guesser(source, target, knowledge, self.vocabulary)
        self._names = Names(self.vocabulary)

    def map(self, root: Node, text: str, reviewed: Mapping[int, str] | None = None) -> None:
        """`text` is the segment; `reviewed` has the senses that the user chose in it, by offset."""
        # No multi-word concept may take in a fixed word, or the arc of a word that stands apart.
        fixed: set[Node] = set()
        apart: set[Node] = set()
        nodes, is_strict = list(root.walk()), self._knowledge.rules.is_strict
        for node in nodes:
            node.senses = self._word_senses(node)
            if reviewed and node.at in reviewed and not node.term:
                node.senses = [
                    Sense((node,), Expression.read(reviewed[node.at]), _NOTHING, 0, "user")
                ]
                fixed.add(node)
            elif node.term or self._is_prescribed(node):
                fixed.add(node)
            elif node.head is not None and is_strict(self._source, node.head.kind, node.relation):
                apart.add(node)
            elif node.link == "DOBJECT" and any(each.role == "COORD" for each in node.dependents):
                apart.add(node)  # Its conjunct would be left to the verb.
        named: set[Node] = set()
        for name in self._names.find(nodes):
            if fixed.isdisjoint(name) and not self._is_vouched_for(name, text):
                name[0].senses = [replace(self._only(name[0], COPY, NAME), nodes=name)]
                named.update(name)
        fixed |= named
        for node in nodes:
            if node.dependents and node not in named:
                node.senses += self._multi_word_senses(node, text, fixed, apart)

    def _is_vouched_for(self, name: tuple[Node, ...], text: str) -> bool:
        """Whether the user has translated a part of it, or a rule has the whole."""
        senses = [*self._multi_word_senses(name[0], text, set(), set())]
        senses += [sense for node in name for sense in node.senses]
        return any(
            sense.prescribed
            or (sense.origin == "user" and sense.expression.words != COPY)
            or (sense.origin == "written" and set(sense.nodes) >= set(name))
            for sense in senses
        )

    def _is_prescribed(self, node: Node) -> bool:
        """Whether the user's knowledge has a word for it, which no learned fragment may hide."""
        return any(sense.prescribed for sense in node.senses)

    def other_senses(self, node: Node) -> list[Sense]:
        """Those that were too unlikely to keep, for a reviewer to choose from."""
        if node.term or node.protected:
            return []
        kept = {sense.expression for sense in node.senses}
        candidates = (each for each in self.vocabulary.word(node.word) if _fits(each, node))
        return [_sense((node,), each) for each in candidates if each.expression not in kept]

    def _word_senses(self, node: Node) -> list[Sense]:
        if node.term:
            return [self._only(node, node.term, "glossary")]
        if node.protected:
            return [self._only(node, node.word, "protected")]
        candidates = [
            each for each in self.vocabulary.word(node.word) if each.plain or _fits(each, node)
        ]
        # A copy cannot be conjugated, so the guesser must make a verb of it.
        conjugated = node.category == "V" and ("MODAL" in node.form or "NEG" in node.form)
        if conjugated or (_is_inflected(node) and any(e.origin == "written" for e in candidates)):
            candidates = [e for e in candidates if e.words != COPY or e.origin == "user"]
        if conjugated and "MODAL=can" in node.form and "VOICE" in node.form:
            candidates = [e for e in candidates if not e.words.startswith("N:")] or candidates
        prior = {each.words: each.probability for each in candidates}
        if len(prior) == (contexts.UNSAID in prior):
            return [self._only(node, *self._guesser.guess(node))]
        if len(candidates) == 1:
            return [_sense((node,), candidates[0])]
        # Once the user has translated a word, other teams' habits say little about it.
        is_taught = "user" in [each.origin for each in candidates]
        odds = self._cases.sharpen(prior, contexts.word_clues(node), shipped=not is_taught)
        scale, weight = sum(prior.values()) / sum(odds.values()), self._weights["context"]
        scored = []
        for each in candidates:
            context = log(odds[each.words] * scale / each.probability)
            scored.append((each.score + weight * context + each.outlook, context, each))
        scored.sort(key=_first, reverse=True)
        kept = [each for each in scored[:MAX_SENSES] if each[0] > scored[0][0] - MARGIN]
        if len(kept) == 1 and kept[0][2].words == contexts.UNSAID:
            kept = scored[:2]
        return [_sense((node,), each, "context", context, weight) for _, context, each in kept]

    def _only(self, node: Node, word: str, origin: str) -> Sense:
        expression = Expression((Member(word),), ())
        return Sense((node,), expression, _NOTHING, 0.0, origin, 0, self.vocabulary.outlook(word))

    def _multi_word_senses(
        self, root: Node, text: str, fixed: set[Node], apart: set[Node]
    ) -> Iterator[Sense]:
        meaning, learned = self._knowledge.rules.kept, set()
        candidates = fragments(root)[1:]
        if self._cases.user and len(whole_phrase := phrase(root)) > MAX_FRAGMENT:
            candidates = [*dict.fromkeys([*candidates, whole_phrase])]
        for nodes in candidates:
            if fixed.isdisjoint(nodes) and apart.isdisjoint(nodes[1:]):
                for each in self.vocabulary.fragment(pattern(nodes, meaning), nodes):
                    if _fits(each, root) and _keeps_negation(each, nodes):
                        arcs = sum([len(node.dependents) for node in nodes])
                        whole = root.head is None and arcs < len(nodes)
                        if whole or not each.loose:
                            learned.add(nodes)
                            yield _sense(nodes, each, "whole", whole, self._weights["whole"])
        for nodes in _terms(root):
            if not text or any(node.term for node in nodes) or meaning(nodes[-1].form):
                return
            term = f"{root.category}:{text[nodes[-1].at : root.at]}{root.lexeme}"
            for each in self.vocabulary.term(term, len(nodes)):
                listed_only = each.origin == "dictionary" and (
                    nodes in learned or root.category != "N"
                )
                if _fits(each, root) and not listed_only:
                    if each.prescribed:
                        root.senses.clear()
                    # A written term is meant to be taken whole.
                    yield _sense(
                        nodes, each, "whole", each.origin == "written", self._weights["whole"]
                    )


def _terms(root: Node) -> Iterator[tuple[Node, ...]]:
    """The root with ever more of the words just before it, as long as they hang together."""
    nodes: tuple[Node, ...] = (root,)
    while len(nodes) < MAX_TERM and not root.protected:
        before = [d for node in nodes for d in node.dependents if d.to <= nodes[-1].at]
        nearest = max(before, key=lambda node: node.at, default=None)
        if nearest is None or nearest.protected or nodes[-1].at - nearest.to > 2:
            return
        nodes += (nearest,)
        yield nodes


def _is_inflected(node: Node) -> bool:
    """Whether its grammar shows that it is a word here, and no name."""
    return node.kind == "ADJ*" or ("NUM=pl" in node.form and node.text.islower())


def _fits(candidate: Candidate, node: Node) -> bool:
    """Whether the node has what the concept absorbs, and lacks what it implies."""
    expression = candidate.expression
    implied = expression.members[0].form
    if candidate.words == contexts.UNSAID:
        return not (
            node.dependents or node.parentheses or node.head is None or node.form.count("FOCUS")
        )
    if candidate.plain:
        return True
    features, absorbed = node.features, read_form(expression.absorbed)
    if any(features.get(name) != value for name, value in absorbed.items()):
        return False
    if "MODAL" in absorbed and "NEG" in features and "NEG" not in absorbed:
        return False  # The negation is that of the modal.
    return not any(name in features and name not in absorbed for name in read_form(implied))


def _keeps_negation(candidate: Candidate, nodes: tuple[Node, ...]) -> bool:
    """Whether a negation inside a fragment is in its translation too."""
    negated = any("NEG" in node.form for node in nodes[1:])
    return not negated or any("NEG" in member.form for member in candidate.expression.members)


def _sense(
    nodes: tuple[Node, ...], each: Candidate, term: str = "", value: float = 0, weight: float = 0
) -> Sense:
    """With one more term of the score, which depends on the sentence."""
    evidence = {**each.evidence, term: value} if value else each.evidence
    score = each.score + weight * value
    return Sense(
        nodes,
        each.expression,
        evidence,
        score,
        each.origin,
        each.seen,
        each.outlook,
        each.prescribed,
    )
