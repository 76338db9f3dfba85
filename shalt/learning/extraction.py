"""Extracts cases from two aligned DSs: the choices of words, forms, links and order."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from shalt.cases import contexts
from shalt.cases.counts import Counts
from shalt.cases.ngrams import START, stop_token
from shalt.generation.templates import Templates
from shalt.knowledge.mapping import MappingRules
from shalt.learning.constructions import Correspondence
from shalt.structures.dependency import CORE_ROLES, Node, root_shape, split_riders
from shalt.structures.expressions import MAX_LABEL, Expression, fragments, pattern

WELL_ALIGNED = 0.6
"""A pair teaches only if this share of its words have a partner."""

Aligned = Mapping[Node, list[Node]]


def is_well_aligned(source: Sequence[Node], target: Sequence[Node], aligned: Aligned) -> bool:
    return len(aligned) >= WELL_ALIGNED * (len(source) + len(target))


def regenerated(
    target: Sequence[Node], templates: Templates, shapes: dict[Node, str]
) -> Iterator[tuple[str, ...]]:
    """Each unit as generation makes it, so that n-grams are counted over its own tokens."""
    for root in (node for node in target if node.head is None):
        yield START, *templates.regenerate(root, root_shape(root), shapes), stop_token(root.link)


def constructions_of(
    source: Sequence[Node],
    target: Sequence[Node],
    aligned: Aligned,
    rules: MappingRules,
    most: int = MAX_LABEL,
) -> Iterator[tuple[Node, str, Expression]]:
    """Each construction of a pair, with the root and the key of its pattern."""
    correspondence = Correspondence(source, aligned, rules)
    if label := correspondence.label(source, target):
        yield source[0], pattern(source, rules.kept), label
    for root in source if is_well_aligned(source, target, aligned) else ():
        for nodes in fragments(root, most):
            for expression in correspondence.constructions(nodes):
                yield root, pattern(nodes, rules.kept), expression


class Extractor:
    """Counts cases for translating in one direction."""

    def __init__(self, rules: MappingRules) -> None:
        self._rules = rules
        self.counts: Counts = defaultdict(dict)

    def extract(self, source: Sequence[Node], aligned: Aligned, shapes: Mapping[Node, str]) -> None:
        """`shapes` has those target words whose forms are to be learned."""
        correspondence = Correspondence(source, aligned, self._rules)
        for node in source:
            if node not in aligned and not node.protected:
                self._word(node, contexts.UNSAID, contexts.UNSAID)
            elif expression := correspondence.word(node):
                self._word(node, expression.write(), expression.words)
        for node, top in correspondence.counterparts.items():
            if top in shapes:
                self._form(node, top, shapes[top])
            if top.category == "V":
                self._valency(node, top, aligned)
            if node.head is None and top.head is None:
                self.count(contexts.root_kind(node), top.kind)
        for head in source:
            if head.category == "V":
                self.count(
                    (contexts.transitivity(head.word),), "TF"["D" not in contexts.frame(head)]
                )
            if head.dependents and head in aligned:
                self._arcs(head, aligned, correspondence.counterparts)

    def takes(self, table: str, *about: str) -> bool:
        """Whether one more choice about these things is to be counted."""
        return True

    def choice(self, chain: tuple[str, ...], clues: list[str], option: str) -> None:
        """Records that an option was taken, among those of a chain, where these clues held."""
        self.count([clue for clue in clues if not clue.startswith(contexts.TOO_MANY)], option)

    def count(self, keys: Iterable[str], option: str) -> None:
        counts = self.counts
        for key in keys:
            row = counts[key]
            row[option] = row.get(option, 0) + 1

    def _word(self, node: Node, expression: str, words: str) -> None:
        if self.takes("w", node.word):
            self.count((contexts.concept(node.word),), expression)
            self.count((contexts.total(words),), "n")
            if words != contexts.UNSAID or not node.dependents:
                self.choice((contexts.concept(node.word),), contexts.word_clues(node), words)

    def _form(self, node: Node, top: Node, shape: str) -> None:
        form, option = split_riders(node.form)[0], split_riders(top.form)[0]
        kind = top.kind
        if top.category != "V":
            self.count((contexts.predicate(node, top.category),), "T" if "*" in kind else "F")
        is_same = self._rules.meaning(form) == self._rules.meaning(option)
        if is_same and self.takes("f", node.word, node.link, form):
            clues = contexts.form_clues(node, form, kind, shape)
            clues += contexts.form_word_clues(node, form, top.word, shape)
            chain = contexts.form_chain(node, form, kind, shape)
            self.count((contexts.usual_form(kind, shape), *chain), option or contexts.PLAIN)
            self.choice(chain, clues, option or contexts.PLAIN)

    def _valency(self, node: Node, top: Node, aligned: Aligned) -> None:
        """It counts only if no argument came from elsewhere in the sentence, or went there."""
        near = {node, *node.dependents}, {top, *top.dependents}
        for head, others in zip((node, top), near[::-1], strict=True):
            for each in head.dependents:
                partners = aligned.get(each, ())
                stray = others.isdisjoint(partners) and (partners or each.category != "PRON")
                if stray and each.role in CORE_ROLES:
                    return
        roles = contexts.core_roles([each.link for each in top.dependents if each in aligned])
        chain, option = contexts.valency_chain(node), contexts.valency(roles, top.form)
        if self.takes("v", node.word, chain[0]):
            self.count(chain, option)
            self.choice(chain, contexts.valency_clues(node, top.word), option)

    def _arcs(self, head: Node, aligned: Aligned, counterparts: Mapping[Node, Node]) -> None:
        """Counts the links and order of the dependents that hang alike in both DSs."""
        parallel, targets = [], aligned[head]
        for node in head.dependents:
            top = counterparts.get(node)
            if top is None or top.head is None:
                continue
            option = f"{top.kind} {top.link}"
            if self._is_bridge(bridge := top.head, aligned):
                option = contexts.bridged(top.kind, bridge.link, bridge.word, bridge.form, top.link)
                top = bridge
            if top.head is None or top.head not in targets:
                continue
            parallel.append((node, top))
            if self.takes("l", node.link, head.word):
                kind = top.head.kind
                clues = contexts.link_clues(node, head, kind)
                clues += contexts.link_word_clues(node, top.head.word)
                self.count(chain := contexts.link_chain(node, head, kind), option)
                self.choice(chain, clues, option)
        for (first, one), (second, other) in combinations(parallel, 2):
            if one.head is other.head and self.takes("o", first.link, second.link):
                self._order(first, one, second, other)

    def _is_bridge(self, node: Node, aligned: Aligned) -> bool:
        """Whether it may say a source marker, as 使用して does "with"."""
        is_plain = not (node.protected or node.dependents[1:] or self._rules.kept(node.form))
        return is_plain and node not in aligned

    def _order(self, first: Node, one: Node, second: Node, other: Node) -> None:
        """Two sisters in source order, each with its counterpart."""
        order, turned = contexts.KEPT, contexts.SWAPPED
        if one.at > other.at:
            order, turned = turned, order
        sides = contexts.side(first) + contexts.side(second)
        chain = contexts.order_chain(one.link, other.link, sides)
        self.count(chain, order)
        self.choice(chain, contexts.order_clues(one.link, other.link, first, second), order)
        # Either of the two may be a word inside a concept, whose slots come first.
        self.count(contexts.order_chain(one.link, other.link, "x" + sides[1]), order)
        self.count(contexts.order_chain(other.link, one.link, "x" + sides[0]), turned)
