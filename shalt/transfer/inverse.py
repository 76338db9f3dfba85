"""Maps back: from the packed senses of a DS to a target DS whose alternative covers stay packed."""

import functools
from collections.abc import Sequence
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.formats.placeholders import unnumbered
from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import Sense
from shalt.structures.dependency import LITERAL, Node, category_of, kind_of, traits
from shalt.structures.packed import Cover, Filling, Head, Option, Slot
from shalt.transfer.forms import Forms, carried_form
from shalt.transfer.links import Links

MARGIN = 5.0
_NO_EVIDENCE: dict[str, float] = {}
_PREDICATIVE = ("N", "ADJ", "NUM", "LIT", "PRON")


class InverseMapper:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, cases: Cases, weights: Weights
    ) -> None:
        self._cases, self._weights = cases, weights
        self.links = Links(source, target, knowledge, cases, weights)
        self.forms = Forms(target, knowledge, cases, weights)

    def map_back(self, root: Node, keep_order: bool = True, form: str | None = None) -> Slot:
        """The slot that the whole DS fills.

        `keep_order` is that of unnumbered placeholders; `form`, if given, is that of the root.
        """
        covers: dict[Node, dict[str, Cover]] = {}
        placeholders: dict[Node, int] = {}
        for node in reversed(list(root.walk())):
            held = [_placeholder(node), *(placeholders[each] for each in node.dependents)]
            placeholders[node] = min((at for at in held if at >= 0 and keep_order), default=-1)
            covers[node] = self._covers(node, covers, placeholders)
        chances = self._cases.refine({root.kind: 1.0}, contexts.root_kind(root))
        fillings = []
        for kind, cover in covers[root].items():
            for head in cover.heads if form is not None else ():
                head.forms = functools.partial(_only, form)
            evidence = {"kind": log(chances.get(kind, 0) + 0.003)}
            option = Option(self._weights["kind"] * evidence["kind"], root.link, evidence)
            fillings.append(Filling(option.score + cover.heads[0].estimate, option, cover))
        return Slot(sorted(fillings, key=lambda filling: -filling.estimate), root)

    def _covers(
        self, node: Node, covers: dict[Node, dict[str, Cover]], placeholders: dict[Node, int]
    ) -> dict[str, Cover]:
        """By kind. The empty kind leaves the node unsaid."""
        found: dict[str, Cover] = {}
        for sense in node.senses:
            word = sense.expression.members[0].word
            if word == contexts.UNSAID:
                found[""] = Cover("", [], unsaid=sense)
                continue
            kind = self._kind(node, category_of(word))
            head = self._head(sense, kind, covers, placeholders)
            if kind not in found:
                found[kind] = Cover(kind, [])
            found[kind].heads.append(head)
        for kind, cover in found.items():
            if cover.heads:
                cover.heads.sort(key=lambda head: -head.estimate)
                best = cover.heads[0]
                cover.heads = [h for h in cover.heads if h.estimate > best.estimate - MARGIN]
                assert best.sense is not None
                links = [slot.fillings[0].link.value or "MODIFIER" for slot in best.slots]
                cover.traits = traits(kind, carried_form(node, best.sense.expression), links)
        return found

    def _kind(self, node: Node, category: str) -> str:
        if category not in _PREDICATIVE:
            return category
        chances = {"T": 0.6 if node.kind == "V" or node.kind.endswith("*") else 0.0}
        if not chances["T"] and category == node.category:
            return category
        chances = dict(self._cases.refine(chances, [contexts.predicate(node, category)]))
        return kind_of(category, chances["T"] > 0.5)

    def _head(
        self,
        sense: Sense,
        kind: str,
        covers: dict[Node, dict[str, Cover]],
        placeholders: dict[Node, int],
    ) -> Head:
        """The root of a concept's expression, with its other words as slots that have no choice."""
        node, (members, anchors, _) = sense.nodes[0], sense.expression
        form = carried_form(node, sense.expression)
        forms = functools.partial(self.forms.options, node, form, members[0].word, kind)
        root = Head(members[0].word, forms, [], sense.nodes, sense, sense.score)
        root.estimate, root.verbatim = sense.score + sense.outlook, bool(node.term)
        root.placeholder = _placeholder(node) if placeholders[node] >= 0 else -1
        heads, kinds = [root], [kind]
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
            head = heads[anchor]
            fillings = self.links.fillings(dependent, covers[dependent], head.word, kinds[anchor])
            head.slots.append(
                Slot(fillings, dependent, contexts.side(dependent), placeholders[dependent])
            )
            head.estimate += fillings[0].estimate
        for index in reversed(range(1, len(members))):
            member, inner = members[index], heads[index]
            links = [slot.fillings[0].link.value or "MODIFIER" for slot in inner.slots]
            cover = Cover(kinds[index], [inner], traits(kinds[index], member.form, links))
            filling = Filling(inner.estimate, Option(0.0, member.link, _NO_EVIDENCE), cover)
            heads[member.head].slots.insert(0, Slot([filling]))
            heads[member.head].estimate += inner.estimate
        return root


def _only(form: str, shape: str) -> Sequence[Option]:
    return (Option(0.0, form, _NO_EVIDENCE),)


def _placeholder(node: Node) -> int:
    """Its place, if it is or holds a placeholder that the program fills by position."""
    if node.protected and (node.word != LITERAL or "%" in node.text or "{" in node.text):
        return node.at if unnumbered(node.text) else -1
    return -1
