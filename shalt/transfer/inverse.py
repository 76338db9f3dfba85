"""Maps back: from the packed senses of a DS to a target DS whose alternative covers stay packed."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import log
from operator import attrgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.formats.placeholders import unnumbered
from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import Member, Sense
from shalt.structures.dependency import LITERAL, Node, category_of, kind_of, traits
from shalt.structures.packed import Cover, Filling, Head, Option, Slot
from shalt.transfer.forms import Forms, Shared, carried_form
from shalt.transfer.links import Arc, Links
from shalt.transfer.valency import Valencies

MARGIN = 2.0
_estimate = attrgetter("estimate")
_NO_EVIDENCE: dict[str, float] = {}
_PREDICATIVE = ("N", "ADJ", "NUM", "LIT", "PRON")


@dataclass(slots=True)
class _Covered:
    """What has been worked out for one source node."""

    size: int
    placeholder: int
    covers: dict[str, Cover] = field(default_factory=dict)
    """By kind. The empty kind leaves the node unsaid."""
    arcs: dict[str, Arc] = field(default_factory=dict)
    """By the kind of its target head."""
    slots: dict[tuple[str, str], Slot] = field(default_factory=dict)
    """By the word and kind of its target head."""
    forms: Shared = field(default_factory=dict)


class InverseMapper:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._cases, self._weights = cases, weights
        self.links = Links(source, target, knowledge, cases, weights)
        self.forms = Forms(target, knowledge, cases, weights)
        self.valencies = Valencies(cases)
        self._predicate = functools.lru_cache(1 << 11)(self._chance_of_predicate)

    def map_back(self, root: Node, keep_order: bool = True, form: str | None = None) -> Slot:
        """The slot that the whole DS fills.

        `keep_order` is that of unnumbered placeholders; `form`, if given, is that of the root.
        """
        done: dict[Node, _Covered] = {}
        for node in reversed(list(root.walk())):
            size, first = 1, _placeholder(node) if keep_order else -1
            for dependent in node.dependents:
                size += done[dependent].size
                if (held := done[dependent].placeholder) >= 0:
                    first = held if first < 0 else min(first, held)
            done[node] = _Covered(size, first)
            self._cover(node, done)
        chances = self._cases.refine({root.kind: 1.0}, contexts.root_kind(root))
        fillings = []
        for kind, cover in done[root].covers.items():
            if form is not None:
                for head in cover.heads:
                    head.forms = functools.partial(_only, form)
            evidence = {"kind": log(chances.get(kind, 0) + 0.003)}
            option = Option(self._weights["kind"] * evidence["kind"], root.link, evidence)
            fillings.append(Filling(option.score + cover.heads[0].estimate, option, cover))
        return Slot(sorted(fillings, key=lambda filling: -filling.estimate), root)

    def _cover(self, node: Node, done: dict[Node, _Covered]) -> None:
        found = done[node].covers
        for sense in node.senses:
            word = sense.expression.members[0].word
            if word == contexts.UNSAID:
                found[""] = Cover("", [], unsaid=sense)
                continue
            for kind in self._kinds(node, category_of(word)):
                if kind not in found:
                    found[kind] = Cover(kind, [])
                found[kind].heads.append(self._head(sense, kind, done))
        for kind, cover in found.items():
            if len(heads := cover.heads) > 1:
                heads.sort(key=_estimate, reverse=True)
                floor = heads[0].estimate - MARGIN
                while heads[-1].estimate <= floor:
                    heads.pop()
            if heads:
                best = heads[0]
                assert best.sense is not None
                links = _links_of(best) + ["CLAUSE"] * _shares_nothing(node)
                cover.traits = traits(kind, carried_form(node, best.sense.expression), links)

    def _kinds(self, node: Node, category: str) -> tuple[str, ...]:
        """Whether a word of this category is a predicate here, or is not, or may be either."""
        kind = node.kind
        if category not in _PREDICATIVE or category == kind:
            return (category,)
        if kind[-1] == "*" and (node.dependents or node.head is None) and contexts.frame(node):
            return (category + "*",)
        if kind[-1] == "*" and node.head is None and "NEG" in node.form:
            return (category + "*",)  # "Not a file" is not "no file".
        is_sentence = kind == "V" and node.head is None and node.setting.stop == "m"
        if is_sentence and "S" in contexts.frame(node):
            return (category + "*",)
        chance = self._predicate(contexts.predicate(node, category), kind == "V" or kind[-1] == "*")
        if chance > 0.7 or (node.head is None and chance > 0.5):
            return (category + "*",)
        either = node.head is not None and (chance > 0.25 or kind[-1] == "*")
        return (category, category + "*") if either else (category,)

    def _chance_of_predicate(self, key: str, from_clause: bool) -> float:
        return self._cases.refine({"T": 0.6 * from_clause}, [key])["T"]

    def _add_slot(self, head: Head, kind: str, node: Node, covered: _Covered) -> None:
        if (slot := covered.slots.get((head.word, kind))) is None:
            if (arc := covered.arcs.get(kind)) is None:
                arc = covered.arcs[kind] = self.links.arc(node, kind, covered.covers)
            fillings = self.links.fillings(node, arc, covered.covers, head.word, kind)
            size = contexts.size(covered.size)
            slot = Slot(fillings, node, contexts.side(node), size, covered.placeholder)
            covered.slots[head.word, kind] = slot
        head.slots.append(slot)
        head.estimate += slot.fillings[0].estimate

    def _head(self, sense: Sense, kind: str, done: dict[Node, _Covered]) -> Head:
        """The root of a concept's expression, with its slots."""
        node, members = sense.nodes[0], sense.expression.members
        form = carried_form(node, sense.expression)
        forms = functools.partial(
            self.forms.options, done[node].forms, node, form, members[0].word, kind
        )
        root = Head(members[0].word, forms, [], sense.nodes, sense, sense.score)
        root.estimate, root.verbatim = sense.score + sense.outlook, bool(node.term)
        root.placeholder = _placeholder(node) if done[node].placeholder >= 0 else -1
        if kind == "V":
            root.valencies = functools.partial(self.valencies.losses, node, root.word)
        if len(members) > 1 or len(sense.nodes) > 1:
            self._add_members(root, sense, kind, done)
            return root
        for dependent in node.dependents:
            self._add_slot(root, kind, dependent, done[dependent])
        return root

    def _add_members(self, root: Head, sense: Sense, kind: str, done: dict[Node, _Covered]) -> None:
        """The other words of a concept are slots that have no choice."""
        (members, anchors, _), heads, kinds = sense.expression, [root], [kind]
        for member in members[1:]:
            heads.append(Head(member.word, functools.partial(_only, member.form), [], sense.nodes))
            kinds.append(kind_of(category_of(member.word), "PRED" in member.form))
        open_slots = [
            (dependent, anchors[index] if anchors else 0)
            for index, covered in enumerate(sense.nodes)
            for dependent in covered.dependents
            if dependent not in sense.nodes
        ]
        if len(sense.nodes) > 1:
            open_slots.sort(key=lambda pair: pair[0].at)
        for dependent, anchor in open_slots:
            if dependent.link == "DOBJECT":
                anchor = _object_of(members, anchor)
            self._add_slot(heads[anchor], kinds[anchor], dependent, done[dependent])
        for index in reversed(range(1, len(members))):
            member, inner = members[index], heads[index]
            shown = traits(kinds[index], member.form, _links_of(inner))
            cover = Cover(kinds[index], [inner], shown)
            filling = Filling(inner.estimate, Option(0.0, member.link, _NO_EVIDENCE), cover)
            heads[member.head].slots.insert(0, Slot([filling]))
            heads[member.head].estimate += inner.estimate


def _links_of(head: Head) -> list[str]:
    return [slot.fillings[0].link.value or "MODIFIER" for slot in head.slots]


def _object_of(members: Sequence[Member], verb: int) -> int:
    """A verb with an object of its own leaves a second one to that: 図のリンクを解除する."""
    for index, member in enumerate(members[1:], 1):
        if member.head == verb and member.link == "DOBJECT" and member.word.startswith("N:"):
            return index
    return verb


def _shares_nothing(node: Node) -> bool:
    """Whether it is a conjunct with its own object or auxiliaries, even if those go unsaid."""
    return node.link.startswith("COORD") and (
        "+before" in node.link or any(each.link == "DOBJECT" for each in node.dependents)
    )


def _only(form: str, shape: str) -> Sequence[Option]:
    return (Option(0.0, form, _NO_EVIDENCE),)


def _placeholder(node: Node) -> int:
    """Its place, if it is or holds a placeholder that the program fills by position."""
    if node.protected and (node.word != LITERAL or "%" in node.text or "{" in node.text):
        return node.at if unnumbered(node.text) else -1
    return -1
