"""Maps back: from a concept graph to a target DS whose alternative covers stay packed."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import log
from operator import attrgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights, weigh
from shalt.formats.placeholders import unnumbered
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import LITERAL, category_of
from shalt.structures.graph import Instance, Sense, Variant
from shalt.structures.packed import Cover, Filling, Head, Option, Slot
from shalt.transfer.expansion import Expansion, cover_of
from shalt.transfer.forms import Forms, Shared, carried_form
from shalt.transfer.links import MAX_FILLINGS, Arc, Links
from shalt.transfer.pinning import Forms as FormsOfShape
from shalt.transfer.pinning import with_features
from shalt.transfer.valency import Valencies

MARGIN = 1.5
_estimate = attrgetter("estimate")
_PREDICATIVE = ("N", "ADJ", "NUM", "LIT", "PRON")


class InverseMapper:
    def __init__(self, target: ConceptView, cases: Cases, weights: Weights) -> None:
        self.cases, self.weights, self.kept = cases, weights, target.knowledge.rules.kept
        self.links = Links(target, cases, weights)
        self.forms = Forms(target.language, target.knowledge, cases, weights)
        self.valencies = Valencies(cases)
        self._predicate = functools.lru_cache(1 << 11)(self._chance_of_predicate)

    def kinds(self, node: Instance, category: str) -> tuple[str, ...]:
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
        return self.cases.refine({"T": 0.6 * from_clause}, [key])["T"]


@dataclass(slots=True)
class _Covered:
    """What has been worked out for one instance. An unchanged copy shares it."""

    placeholder: int
    covers: dict[str, Cover] = field(default_factory=dict)
    """By kind. The empty kind leaves the instance unsaid."""
    linked: list[Filling] = field(default_factory=list)
    """By constructions that have their own link."""
    forms: Shared = field(default_factory=dict)


class Covering:
    """One graph on its way back. Each part is worked out when a head first needs it."""

    def __init__(self, mapper: InverseMapper, keep_order: bool) -> None:
        """`keep_order` is that of unnumbered placeholders."""
        self._mapper, self._keep_order = mapper, keep_order
        self._covered: dict[Instance, _Covered] = {}
        self._arcs: dict[tuple[Instance, str], Arc] = {}
        self._slots: dict[tuple[Instance, str, str], Slot] = {}

    def whole(self, root: Instance) -> Slot:
        """The slot that the whole graph fills."""
        fillings = []
        for reading in root.readings():
            own = reading.root
            chances = self._mapper.cases.refine({own.kind: 1.0}, contexts.root_kind(own))
            for kind, cover in self.covers(own).items():
                evidence = {"kind": log(chances.get(kind, 0) + 0.003)}
                link = Option(weigh(evidence, self._mapper.weights), root.link, evidence)
                filling = Filling(link.score + cover.heads[0].estimate, link, cover)
                fillings.append(self._varied(filling, reading))
        return Slot(sorted(fillings, key=_estimate, reverse=True), root)

    def covers(self, node: Instance) -> Mapping[str, Cover]:
        return self._cover(node).covers

    def placeholder(self, node: Instance) -> int:
        """Where the first unnumbered placeholder of its phrase stands."""
        return self._cover(node).placeholder

    def slot(self, node: Instance, head_word: str, head_kind: str) -> Slot:
        """The ways to say an instance, or a variant of it, under a target head."""
        if (slot := self._slots.get((node, head_word, head_kind))) is None:
            if not (node.original or node).variants:
                fillings = self._fillings(node, head_word, head_kind)
            else:
                fillings = [
                    self._varied(filling, reading)
                    for reading in node.readings()
                    for filling in self._fillings(reading.root, head_word, head_kind)
                ]
                fillings = _best(fillings)
            slot = Slot(fillings, node, self._side(node), self.placeholder(node))
            self._slots[node, head_word, head_kind] = slot
        return slot

    def forms(self, node: Instance, form: str, word: str, kind: str) -> FormsOfShape:
        shared = self._covered[node.original or node].forms
        forms = functools.partial(self._mapper.forms.options, shared, node, form, word, kind)
        return with_features(forms, node.pinned) if node.pinned else forms

    def _side(self, node: Instance) -> str:
        return contexts.side(node)

    def _kinds(self, node: Instance, category: str) -> tuple[str, ...]:
        return self._mapper.kinds(node, category)

    def _fillings(self, node: Instance, head_word: str, head_kind: str) -> list[Filling]:
        links, covered = self._mapper.links, self._cover(node)
        if (arc := self._arcs.get((node, head_kind))) is None:
            arc = self._arcs[node, head_kind] = links.arc(node, head_kind, covered.covers)
        fillings = links.fillings(node, arc, covered.covers, head_word, head_kind)
        if covered.linked and node.relation == (node.original or node).relation:
            linked = [each for each in covered.linked if links.allows(each, head_kind)]
            return fillings if node.pinned_slot else _best(fillings + linked)
        return fillings

    def _varied(self, filling: Filling, reading: Variant) -> Filling:
        if not reading.steps:
            return filling
        score, link = weigh(reading.evidence, self._mapper.weights), filling.link
        option = Option(link.score + score, link.value, {**link.evidence, **reading.evidence})
        return Filling(filling.estimate + score, option, filling.filler, reading.steps)

    def _cover(self, node: Instance) -> _Covered:
        node = node.original or node
        if (covered := self._covered.get(node)) is not None:
            return covered
        own = _placeholder(node) if self._keep_order else -1
        held = [at for at in (own, *map(self.placeholder, node.dependents)) if at >= 0]
        covered = self._covered[node] = _Covered(min(held, default=-1))
        found: dict[str, list[Head]] = {}
        for sense in node.senses:
            top = sense.expression.members[0]
            if top.word == contexts.UNSAID:
                covered.covers[""] = Cover("", [], unsaid=sense)
            elif top.variable < 0:
                for kind in self._kinds(node, category_of(top.word)):
                    if head := self._head(sense, kind, own):
                        found.setdefault(kind, []).append(head)
            else:
                for kind, heads in Expansion(self, sense).turned(self._mapper.kept):
                    if top.link:
                        link, cover = Option(0.0, top.link, {}), cover_of(kind, heads)
                        covered.linked.append(Filling(heads[0].estimate, link, cover))
                    else:
                        found.setdefault(kind, []).extend(heads)
        for kind, heads in found.items():
            if len(heads) > 1:
                heads.sort(key=_estimate, reverse=True)
                while heads[-1].estimate <= heads[0].estimate - MARGIN:
                    heads.pop()
            covered.covers[kind] = cover_of(kind, heads, _shares_nothing(node))
        return covered

    def _head(self, sense: Sense, kind: str, placeholder: int) -> Head | None:
        """The root of a concept's expression with its slots, if its variables can be said."""
        node, members = sense.instances[0], sense.expression.members
        form, word = carried_form(node, sense.expression), members[0].word
        head = Head(
            word, self.forms(node, form, word, kind), [], sense.instances, sense, sense.score
        )
        head.estimate, head.verbatim = sense.score + sense.outlook, bool(node.term)
        head.placeholder, head.form = placeholder, form
        if kind == "V" and not sense.variables:
            head.valencies = functools.partial(self._mapper.valencies.losses, node, word)
        if len(members) > 1 or len(sense.instances) > 1:
            return Expansion(self, sense).complete(head, kind)
        for dependent in node.dependents:
            head.slots.append(slot := self.slot(dependent, word, kind))
            head.estimate += slot.fillings[0].estimate
        return head


def _best(fillings: list[Filling]) -> list[Filling]:
    fillings.sort(key=_estimate, reverse=True)
    floor = fillings[0].estimate - MARGIN
    return [each for each in fillings[: MAX_FILLINGS + 1] if each.estimate > floor]


def _shares_nothing(node: Instance) -> bool:
    """Whether it is a conjunct with its own object or auxiliaries, even if those go unsaid."""
    return node.link.startswith("COORD") and (
        "+before" in node.link or any(each.link == "DOBJECT" for each in node.dependents)
    )


def _placeholder(node: Instance) -> int:
    """Its place, if it is or holds a placeholder that the program fills by position."""
    if node.protected and (node.word != LITERAL or "%" in node.text or "{" in node.text):
        return node.at if unnumbered(node.text) else -1
    return -1
