"""Learns cases from sentence pairs. One learner serves the shipped corpus and users' memories."""

import functools
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from shalt.cases import contexts
from shalt.cases.counts import Source
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES
from shalt.learning.alignment import Links, align
from shalt.learning.growth import grow
from shalt.learning.trust import trusted
from shalt.structures.dependency import LITERAL, Node, lexeme_of
from shalt.structures.expressions import Expression
from shalt.structures.passage import Passage


class AlignedPair(NamedTuple):
    sides: tuple[list[Node], list[Node]]
    links: Links

    def partners(self) -> dict[Node, list[Node]]:
        """For each linked node of either side, the nodes that it is linked to."""
        partners: dict[Node, list[Node]] = {}
        for row, column in self.links:
            one, other = self.sides[0][row], self.sides[1][column]
            partners.setdefault(one, []).append(other)
            partners.setdefault(other, []).append(one)
        return partners


def listed(knowledge: Knowledge, word: str) -> dict[str, float]:
    """As how many cases the dictionary and the rules count for each translation of a word."""
    counts: dict[str, float] = defaultdict(float)
    for pair in knowledge.lexicon.pairs(LANGUAGES[0], lexeme_of(word)):
        counts[pair.translation] += 0.3
    for rule in knowledge.rules.spelled(LANGUAGES[0], lexeme_of(word)):
        for said in knowledge.rules.words(LANGUAGES[1], rule.concept):
            counts[said.word] += 1
    return counts


def align_pairs(
    pairs: Sequence[tuple[Passage, Passage]], knowledge: Knowledge, cases: Source | None = None
) -> list[AlignedPair]:
    """`cases`, for the first language, lend their counts to a batch too small to align alone."""
    sides = [(nodes_of(first), nodes_of(second)) for first, second in pairs]

    @functools.cache
    def prior(word: str) -> Mapping[str, float]:
        counts = listed(knowledge, word)
        row = (cases.get(contexts.concept(word)) if cases else None) or {}
        # Scaled down, so that a word which the user translates anew can still find its partner.
        scale = min(1.0, 20 / (sum(row.values()) or 1))
        for expression, count in row.items():
            for member in Expression.read(expression).members:
                counts[member.word] += count * scale
        return counts

    links = align(sides, prior)
    grow(sides, links)
    links = trusted(sides, links, prior)
    return [AlignedPair(*each) for each in zip(sides, links, strict=True)]


def nodes_of(passage: Passage) -> list[Node]:
    for root in passage.roots():
        for node in list(root.walk()):
            if node.word == LITERAL and " " in node.text and node.text[0].isalpha():
                _unfold(node)
    return [node for root in passage.roots() for node in root.walk()]


def _unfold(run: Node) -> None:
    """Makes a compound of a run of foreign words, each of which has its own counterpart."""
    *words, last = re.finditer(r"\S+", run.text)
    start, head = run.at, run
    run.text, run.at = last[0], start + last.start()
    for word in reversed(words):
        node = Node(
            LITERAL, "COMPOUND", "", word[0], start + word.start(), start + word.end(), True
        )
        head.attach(node)
        head = node
