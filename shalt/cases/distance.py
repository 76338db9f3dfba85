"""The distance from an arc to the case base, relaxed along is-a.

A case is an arc that won against other heads, seen through several contexts: its own words, their
classes, the parser's opinion. Each context has a weight, learned from the heads that won and those
that lost, and an arc's distance is the negated sum of its contexts' weights.
"""

import functools
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import exp
from typing import NamedTuple

from shalt.cases.contexts import construction, outline
from shalt.cases.counts import Cases
from shalt.knowledge.base import Knowledge
from shalt.structures.dependency import Node
from shalt.structures.expressions import MAX_LABEL, pattern

WON, LOST = "won", "lost"
LEXICAL = ("ah ", "aa ", "ad ")
"""The contexts that one sentence of the user's is evidence for."""
USER_WEIGHT = 2.0
_CLASS_DEPTHS = (3, 6)


class Choice(NamedTuple):
    """The contexts of each possible head of one node, and which of them won."""

    heads: list[list[str]]
    winner: int


class Distance:
    def __init__(self, language: str, knowledge: Knowledge, cases: Cases) -> None:
        self._language, self._knowledge, self._cases = language, knowledge, cases
        self.classes = functools.lru_cache(1 << 12)(self._classes_of)

    def distances(self, node: Node, heads: Sequence[Node]) -> list[float]:
        """`heads` are nearest first."""
        return [-self._weight(*keys) for keys in self.contexts(node, heads)]

    def has_case(self, root: Node) -> bool:
        """Whether a whole DS is one learned concept."""
        nodes = list(islice(root.walk(), MAX_LABEL + 1))
        key = construction(pattern(nodes, self._knowledge.rules.kept))
        return len(nodes) <= MAX_LABEL and self._cases.shipped.get(key) is not None

    def nearest_case(self, keys: Iterable[str]) -> str:
        """The context that counts most for or against an arc, and how much."""
        key = max(keys, key=lambda key: abs(self._weight(key)) * (3 if key[:3] in LEXICAL else 1))
        return f"{key.partition(' ')[2]}: {exp(self._weight(key)):.2g} times as likely"

    def contexts(
        self, node: Node, heads: Sequence[Node], parsed_head: Node | None = None
    ) -> list[list[str]]:
        """`parsed_head` is needed only if the node has been moved since."""
        parsed_head = parsed_head or node.head
        link, relation, word = node.link, node.relation, node.word
        broad, narrow = self.classes(word)
        found = []
        for rank, head in enumerate(heads):
            kind, parsed = head.kind, "parsed" if head is parsed_head else "other"
            head_broad, head_narrow = self.classes(head.word)
            rival = heads[1 if rank == 0 else 0].word
            taken = any(each.relation == relation and each is not node for each in head.dependents)
            found.append([
                f"ap {node.role} {parsed}",
                f"ap {link} {kind} {parsed} {taken}",
                f"ap {link} {kind} {min(rank, 2)} {head is heads[-1]}",
                f"ap {link} {head.link} {parsed}",
                f"ap {link} {kind} {head.form} {head.role} {parsed}",
                f"ap {link} {node.form} {outline(node)} {kind} {min(rank, 2)} {parsed}",
                f"ap {link} {kind} {outline(head)} {head.link} {rank == 0}",
                f"ah {relation} {head.word}",
                f"aa {relation} {head.word} {word}",
                f"ad {relation} {kind} {word}",
                f"ar {relation} {head.word} {rival}",
                f"aw {node.role} {head.word}",
                f"ac {relation} {head.word} {broad}",
                f"ac {relation} {head_narrow} {word}",
                f"ac {relation} {head.word} {narrow}",
                f"ac {relation} {kind} {head_broad} {self.classes(rival)[0]}",
                f"ac {relation} {head_narrow}",
                f"ac {relation} {kind} {narrow}",
                f"ac {relation} {head_broad} {broad}",
            ])  # fmt: skip
        return found

    def _weight(self, *keys: str) -> float:
        weight = self._cases.clues.weight(keys) if self._cases.clues else 0.0
        for key in keys if self._cases.user else ():
            if key[:3] in LEXICAL and (own := self._cases.user.get(key)):
                won, lost = own.get(WON, 0), own.get(LOST, 0)
                weight += USER_WEIGHT * (won - lost) / (won + lost + 4)
        return weight

    def _classes_of(self, word: str) -> tuple[str, ...]:
        """A broad class of the word, and a narrow one."""
        if word.partition(":")[2].startswith("<"):
            return word, word
        # The general lexicon's classes are finer than the written ones, and cover more words.
        knowledge, language = self._knowledge, self._language
        name = knowledge.lexicon.class_of(language, word) or knowledge.class_of(language, word)
        line = knowledge.classes.lineage(name)
        return tuple(line[-min(depth + 1, len(line))] for depth in _CLASS_DEPTHS)


def lexical_cases(choice: Choice) -> Iterator[tuple[str, str]]:
    """The contexts and outcomes that one of the user's sentences counts for."""
    for index, keys in enumerate(choice.heads):
        outcome = WON if index == choice.winner else LOST
        yield from ((key, outcome) for key in keys if key[:3] in LEXICAL)
