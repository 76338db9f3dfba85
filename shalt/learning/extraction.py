"""Extracts cases from two aligned DSs: concepts, arc cases, forms, order and n-grams."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from shalt.cases import contexts
from shalt.cases.counts import REST, Counts
from shalt.cases.ngrams import START, ngram_cases, stop_token
from shalt.cases.subjects import situate
from shalt.generation.templates import Templates
from shalt.knowledge.mapping import MappingRules
from shalt.structures.concepts import (
    COPY,
    MAX_FRAGMENT,
    MAX_LABEL,
    Expression,
    Member,
    fragments,
    pattern,
    phrase,
)
from shalt.structures.dependency import (
    CORE_ROLES,
    LITERAL,
    NUMBER,
    ONE,
    ROOT,
    Node,
    form_of,
    read_form,
    root_shape,
    split_riders,
)

LOOSE = "?"
"""Starts the key of a concept that adds or drops a word; the word follows."""

_LEXICALISED = ("CAUSATIVE", "DEGREE", "MODAL", "NEG")


class Extractor:
    """Counts cases for translating in one direction."""

    def __init__(self, rules: MappingRules, templates: Templates, loose: bool = False) -> None:
        """Loose concepts, and fragments that gave none, count only in a corpus that is pruned."""
        self._rules, self._templates, self._loose = rules, templates, loose
        self.counts: Counts = defaultdict(dict)

    def extract(
        self,
        source: Sequence[Node],
        target: Sequence[Node],
        aligned: dict[Node, list[Node]],
        subject: str = "",
    ) -> None:
        for root in (node for node in source if node.head is None):
            situate(root, subject)
        shapes = self._ngrams(target)
        label = self._label(source, target)
        linked = sum(node in aligned for node in source) + sum(node in aligned for node in target)
        if 2 * linked < len(source) + len(target):
            return
        counterparts = {
            node: top for node in source if (top := self._concepts(node, aligned, label))
        }
        for node, top in counterparts.items():
            self._form(node, top, shapes[top])
            if top.category == "V":
                self._valency(node, top, aligned)
            if node.head is None and top.head is None:
                self._count(contexts.root_kind(node), top.kind)
        if not self._loose:
            self._phrases(counterparts, aligned)
        for head in source:
            if head.dependents and head in aligned:
                self._arcs(head, aligned[head], counterparts)

    def choice(self, chain: tuple[str, ...], clues: list[str], option: str) -> None:
        """Records that an option was taken, among those of a chain, where these clues held."""
        self._count(clues, option)

    def _count(self, keys: Iterable[str], option: str, amount: int = 1) -> None:
        counts = self.counts
        for key in keys:
            row = counts[key]
            row[option] = row.get(option, 0) + amount

    def _ngrams(self, target: Sequence[Node]) -> dict[Node, str]:
        """They are counted over what generation makes of the DS, so the tokens are its own."""
        shapes: dict[Node, str] = {}
        for root in (node for node in target if node.head is None):
            tokens = self._templates.regenerate(root, root_shape(root), shapes)
            for key, token in ngram_cases((START, *tokens, stop_token(root.link))):
                self._count((key,), token)
        return shapes

    def _concepts(
        self, root: Node, aligned: dict[Node, list[Node]], label: tuple[Node, ...]
    ) -> Node | None:
        """Counts the concepts rooted here, and returns the target root of the smallest."""
        if root.protected:
            partners = aligned.get(root, ())
            return partners[0] if len(partners) == 1 else None
        if root not in aligned:
            self._word(root, contexts.UNSAID, contexts.UNSAID)
        counterpart = None
        for nodes in sorted(fragments(root), key=len):
            key, found = contexts.concept(pattern(nodes, self._rules.kept)), False
            for targets, stray in self._counterparts(nodes, aligned):
                if not (expression := self._expression(nodes, targets, aligned)):
                    continue
                if stray is not None:
                    side = "source" if stray in nodes else "target"
                    self._count((f"{LOOSE}{side} {stray.word}\t{key}",), expression.write())
                    continue
                counterpart, found = counterpart or targets[0], True
                self._count((contexts.total(expression.words),), "n")
                if len(nodes) == 1:
                    self._word(root, expression.write(), expression.words)
                else:
                    self._count((key,), expression.write())
            if self._loose and not found and len(nodes) > 1 and nodes != label:
                self._count((key,), REST)
        return counterpart

    def _phrases(self, counterparts: dict[Node, Node], aligned: dict[Node, list[Node]]) -> None:
        """Whole phrases that say each other, even with a word added. A memory repeats many."""
        for root, top in counterparts.items():
            ours, theirs = phrase(root), phrase(top)
            both = {*ours, *theirs}
            added = sum(node not in aligned for node in theirs)
            # Without an added word, a small one has been counted as a fragment.
            if (
                not ours
                or not theirs
                or 2 * added > len(theirs)
                or not (added or len(ours) > MAX_FRAGMENT)
            ):
                continue
            closed = all(node in aligned for node in ours) and all(
                both.issuperset(aligned.get(node, ())) for node in both
            )
            if closed and len(ours) > 1 and (said := self._expression(ours, list(theirs), aligned)):
                self._count((contexts.concept(pattern(ours, self._rules.kept)),), said.write())

    def _label(self, source: Sequence[Node], target: Sequence[Node]) -> tuple[Node, ...]:
        """A whole label is a concept however its words align. Returns its nodes, if it is one."""
        if len(source) < 2 or not _is_label(source) or not _is_label(target):
            return ()
        expression = self._expression(tuple(source), list(target), {})
        assert expression is not None
        self._count((contexts.concept(pattern(source, self._rules.kept)),), expression.write())
        return tuple(source)

    def _word(self, node: Node, expression: str, words: str) -> None:
        self._count((contexts.concept(node.word),), expression)
        if words != contexts.UNSAID or not node.dependents:
            self.choice((contexts.concept(node.word),), contexts.word_clues(node), words)

    def _counterparts(
        self, nodes: tuple[Node, ...], aligned: dict[Node, list[Node]]
    ) -> Iterator[tuple[list[Node], Node | None]]:
        """The connected target nodes that say just these, root first, and any unaligned word."""
        strays = [node for node in nodes if node not in aligned]
        targets = {target for node in nodes for target in aligned.get(node, ())}
        if not targets or any(each not in nodes for target in targets for each in aligned[target]):
            return
        if len(strays) > self._loose:
            return
        if ordered := _connected(targets):
            yield ordered, next(iter(strays), None)
        if self._loose and not strays and len(nodes) < 3:
            leaves = [d for target in targets for d in target.dependents if not d.dependents]
            heads = {target.head for target in targets if target.head is not None}
            for stray in sorted({*leaves, *heads}, key=lambda node: node.at):
                if stray not in aligned and (ordered := _connected({*targets, stray})):
                    yield ordered, stray

    def _expression(
        self, nodes: tuple[Node, ...], targets: list[Node], aligned: dict[Node, list[Node]]
    ) -> Expression | None:
        root, top = nodes[0], targets[0]
        if any(target.protected for target in targets):
            if len(nodes) > 1 or len(targets) > 1:
                return None
            if top.word in (NUMBER, ONE) and root.category == "NUM" and top.text.isdigit():
                return Expression((Member(f"NUM:{top.text}"),))
            copied = top.word == LITERAL and top.text.lower() in (
                root.text.lower(),
                root.lexeme.lower(),
            )
            return Expression((Member(COPY),)) if copied else None
        absorbed = implied = ""
        if root.form != top.form:
            ours, theirs = (read_form(self._rules.meaning(each.form)) for each in (root, top))
            changed = [name for name in _LEXICALISED if ours.get(name) != theirs.get(name)]
            absorbed = form_of({name: root.features.get(name, "") for name in changed})
            implied = form_of({name: top.features.get(name, "") for name in changed})
        members = [Member(top.word, form=implied)]
        members += [Member(t.word, targets.index(t.head), t.link, t.form) for t in targets[1:]]  # type: ignore[arg-type]
        anchors = [
            min((targets.index(t) for t in aligned.get(node, ())), default=0) for node in nodes
        ]
        return Expression(tuple(members), tuple(anchors) if any(anchors) else (), absorbed)

    def _form(self, node: Node, top: Node, shape: str) -> None:
        form, option = split_riders(node.form)[0], split_riders(top.form)[0]
        kind = top.kind
        if top.category != "V":
            self._count((contexts.predicate(node, top.category),), "T" if "*" in kind else "F")
        if self._rules.meaning(form) == self._rules.meaning(option):
            clues = contexts.form_clues(node, form, kind, shape)
            clues += contexts.form_word_clues(node, form, top.word, shape)
            chain = contexts.form_chain(node, form, kind, shape)
            self._count((contexts.usual_form(kind, shape), *chain), option or contexts.PLAIN)
            self.choice(chain, clues, option or contexts.PLAIN)

    def _valency(self, node: Node, top: Node, aligned: dict[Node, list[Node]]) -> None:
        """It counts only if no argument came from elsewhere in the sentence, or went there."""
        near = {node, *node.dependents}, {top, *top.dependents}
        for head, others in zip((node, top), near[::-1], strict=True):
            for each in head.dependents:
                partners = aligned.get(each, ())
                stray = others.isdisjoint(partners) and (partners or each.category != "PRON")
                if stray and each.role in CORE_ROLES:
                    return
        links = [each.link for each in top.dependents if each in aligned]
        chain, option = (
            contexts.valency_chain(node),
            contexts.valency(contexts.core_roles(links), top.form),
        )
        self._count(chain, option)
        self.choice(chain, contexts.valency_clues(node, top.word), option)

    def _arcs(self, head: Node, targets: list[Node], counterparts: dict[Node, Node]) -> None:
        """Counts the links and order of the dependents that hang alike in both DSs."""
        parallel = []
        for node in head.dependents:
            top = counterparts.get(node)
            if top is None or top.head is None or top.head not in targets:
                continue
            parallel.append((node, top))
            kind = top.head.kind
            clues = contexts.link_clues(node, head, kind) + contexts.link_word_clues(
                node, top.head.word
            )
            chain = contexts.link_chain(node, head, kind)
            self._count(chain, f"{top.kind} {top.link}")
            self.choice(chain, clues, f"{top.kind} {top.link}")
        for (first, one), (second, other) in combinations(parallel, 2):
            if one.head is other.head:
                self._order(first, one, second, other)

    def _order(self, first: Node, one: Node, second: Node, other: Node) -> None:
        """Two sisters in source order, each with its counterpart."""
        order, turned = contexts.KEPT, contexts.SWAPPED
        if one.at > other.at:
            order, turned = turned, order
        sides = contexts.side(first) + contexts.side(second)
        sizes = "".join(contexts.size(sum(1 for _ in node.walk())) for node in (first, second))
        chain = contexts.order_chain(one.link, other.link, sides)
        self._count(chain, order)
        self.choice(chain, contexts.order_clues(one.link, other.link, sides, sizes), order)
        # Either of the two may be a word inside a concept, whose slots come first.
        self._count(contexts.order_chain(one.link, other.link, "x" + sides[1]), order)
        self._count(contexts.order_chain(other.link, one.link, "x" + sides[0]), turned)


def _connected(nodes: set[Node]) -> list[Node]:
    """The nodes in walking order if they form one small tree, else none."""
    tops = [node for node in nodes if node.head not in nodes]
    if len(tops) != 1 or len(nodes) > MAX_LABEL:
        return []
    ordered, pending = [], tops
    while pending:
        ordered.append(node := pending.pop())
        pending += [each for each in reversed(node.dependents) if each in nodes]
    return ordered


def _is_label(nodes: Sequence[Node]) -> bool:
    """Whether a segment's nodes are one small DS of plain words, which does not end in a stop."""
    if not 0 < len(nodes) <= MAX_LABEL or nodes[0].link not in (ROOT, f"{ROOT}:...", f"{ROOT}::"):
        return False
    return (
        not any(node.protected or node.head is None for node in nodes[1:])
        and not nodes[0].protected
    )
