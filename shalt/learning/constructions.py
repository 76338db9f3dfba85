"""Extracts constructions from two aligned DSs, as treelet and tree-to-tree systems do.

A dependent that hangs alike on both sides stays an open slot. Any other becomes a variable, so
that the construction says where it goes, even if that is to the top.
"""

from collections.abc import Iterator, Mapping, Sequence

from shalt.knowledge.mapping import MappingRules
from shalt.structures.dependency import LITERAL, NUMBER, ONE, ROOT, Node, form_of, read_form
from shalt.structures.expressions import (
    COPY,
    MAX_LABEL,
    VARIABLE,
    Conditions,
    Expression,
    Member,
    Variable,
    sort_of,
)

MAX_VARIABLES = 3
MAX_STRAYS = 2
"""On each side, words that align with nothing."""
MAX_MEMBERS = 8

_LEXICALISED = ("CAUSATIVE", "DEGREE", "MODAL", "NEG")
_ARGUMENTS = ("SUBJECT", "DOBJECT", "COMPLEMENT")


class Correspondence:
    """One sentence pair, read from one side."""

    def __init__(
        self, source: Sequence[Node], aligned: Mapping[Node, list[Node]], rules: MappingRules
    ) -> None:
        self._aligned, self._rules = aligned, rules
        self.counterparts: dict[Node, Node] = {}
        """For a word that heads what it is aligned with, the head of its translation."""
        for node in source:
            partners = aligned.get(node, ())
            tops = [each for each in partners if each.head not in partners]
            if len(tops) == 1 and not any(node.head in aligned[each] for each in partners):
                self.counterparts[node] = tops[0]

    def word(self, node: Node) -> Expression | None:
        """The smallest concept: one source word, and the target words that say just that."""
        partners, top = self._aligned.get(node, ()), self.counterparts.get(node)
        if top is None or node.protected or any(self._aligned[each][1:] for each in partners):
            return None
        if not any(each.protected for each in partners):
            return self._expression((node,), set(partners), {})
        if len(partners) > 1:
            return None
        if top.word in (NUMBER, ONE) and node.category == "NUM" and top.text.isdigit():
            return Expression((Member(f"NUM:{top.text}"),))
        spellings = node.text.lower(), node.lexeme.lower()
        return (
            Expression((Member(COPY),))
            if top.word == LITERAL and top.text.lower() in spellings
            else None
        )

    def label(self, source: Sequence[Node], target: Sequence[Node]) -> Expression | None:
        """A whole label is a concept however its words align."""
        if len(source) < 2 or not _is_label(source) or not _is_label(target):
            return None
        expression = self._expression(tuple(source), set(target), {})
        return expression and expression._replace(anchors=(), conditions=Conditions(whole=True))

    def constructions(self, nodes: tuple[Node, ...]) -> Iterator[Expression]:
        """Those for some connected words: the least, and that with each unaligned neighbour."""
        aligned = self._aligned
        said = [each for node in nodes for each in aligned.get(node, ())]
        if (
            any(_is_literal(each) for each in said)
            or any(node not in nodes for each in said for node in aligned[each])
            or sum([node not in aligned for node in nodes]) > MAX_STRAYS
        ):
            return
        slots = {
            top: each
            for node in nodes
            for each in node.dependents
            if each not in nodes and (top := self.counterparts.get(each))
        }
        if not (targets := self._connected(said, slots)):
            return
        variables = self._variables(nodes, targets, slots)
        if variables is None or sum([each not in aligned for each in targets]) > MAX_STRAYS:
            return
        larger = [targets] if variables or len(nodes) > 1 else []
        if said and len(nodes) < 3:
            words = [each for each in targets if each not in variables]
            near = [d for each in words for d in each.dependents if not d.dependents]
            near += [each.head for each in words if each.head and len(each.head.dependents) == 1]
            strays = {each for each in near if each not in targets and self._is_stray(each)}
            larger += [{*targets, each} for each in sorted(strays, key=lambda node: node.at)]
        for each in larger:
            if expression := self._expression(nodes, each, variables):
                yield expression

    def _is_stray(self, node: Node) -> bool:
        return node not in self._aligned and not _is_literal(node)

    def _climb(self, node: Node, said: Sequence[Node], slots: Mapping[Node, Node]) -> list[Node]:
        """The node, and its heads as far as they may be in the construction."""
        chain = [node]
        while (head := chain[-1].head) and (head in said or head in slots or self._is_stray(head)):
            chain.append(head)
        return chain

    def _connected(self, said: Sequence[Node], slots: Mapping[Node, Node]) -> set[Node]:
        """The least target fragment with these words, and with any slot that has become a head."""
        if not said and not slots:
            return set()
        spine = self._climb(said[0] if said else next(iter(slots)), said, slots)
        height = max(index for index, each in enumerate(spine) if each in slots or each in said)
        targets = set()
        for word in said[1:]:
            chain = self._climb(word, said, slots)
            if (meeting := next((each for each in chain if each in spine), None)) is None:
                return set()
            targets.update(chain[: chain.index(meeting)])
            height = max(height, spine.index(meeting))
        return targets.union(spine[: height + 1]) if said else {spine[height]}

    def _variables(
        self, nodes: tuple[Node, ...], targets: set[Node], slots: Mapping[Node, Node]
    ) -> dict[Node, Node] | None:
        """By target node, the slots that do not hang where they would by default. It adds them."""
        root = next(each for each in targets if each.head not in targets)
        variables = {top: slot for top, slot in slots.items() if top in targets}
        for top, slot in slots.items():
            head = top.head
            if top in targets or slot.head is None:
                continue
            own = self._aligned.get(slot.head, ())
            moves_up = root in variables and slot.head is nodes[0] and slot.link != "DOBJECT"
            is_argument = slot.link.startswith(_ARGUMENTS)
            if own and not moves_up:
                is_open = head in own and (head.head not in own or head.link == "COMPOUND")
            else:
                is_open = head is root and not is_argument
            bridged = head is not None and self._is_stray(head) and head.head in targets
            if not is_open and head is not None and (head in targets or bridged):
                targets.update((top, head))
                variables[top] = slot
            elif not is_open and is_argument and not own:
                return None
        return variables if len(variables) <= MAX_VARIABLES else None

    def _expression(
        self, nodes: tuple[Node, ...], fragment: set[Node], variables: Mapping[Node, Node]
    ) -> Expression | None:
        if len(fragment) > MAX_MEMBERS:
            return None
        targets, pending = [], [each for each in fragment if each.head not in fragment]
        while pending:
            targets.append(target := pending.pop())
            pending += [each for each in reversed(target.dependents) if each in fragment]
        root, top, kept = nodes[0], targets[0], self._rules.kept
        specified = {
            slot: Variable(nodes.index(slot.head), sort_of(slot.kind), slot.relation)
            for slot in variables.values()
        }
        order, members = sorted(specified, key=specified.__getitem__), []
        for each in targets:
            word, form = "NUM:1" if each.word == ONE else each.word, each.form
            if slot := variables.get(each):
                word = f"{VARIABLE}{order.index(slot)}{sort_of(each.kind)}"
                if (added := self._added(slot, each, each is top)) is None:
                    return None
                form = added
            head = targets.index(each.head) if each.head and each is not top else -1
            members.append(Member(word, head, each.link, form))
        absorbed = implied = relation = link = ""
        if top in variables:
            absorbed, implied = kept(root.form), members[0].form
            if "MODAL" in absorbed and "MODAL" in implied:
                # Two modals have become one, and only its wording says both: たい場合がある.
                wording = top.features.get("WORDING", "")
                implied = form_of({**read_form(implied), "WORDING": wording})
            if sort_of(top.kind) != sort_of(root.kind) or len(targets) == 1:
                if (root.head is None) != (top.head is None):
                    return None
                relation, link = root.relation, top.link if top.head else ""
        elif root.form != top.form:
            ours, theirs = (read_form(self._rules.meaning(each.form)) for each in (root, top))
            changed = [name for name in _LEXICALISED if ours.get(name) != theirs.get(name)]
            absorbed = form_of({name: root.features.get(name, "") for name in changed})
            implied = form_of({name: top.features.get(name, "") for name in changed})
        members[0] = Member(members[0].word, -1, link, implied)
        anchors = [
            min([targets.index(t) for t in self._aligned.get(node, ()) if t in fragment], default=0)
            for node in nodes
        ]
        conditions = Conditions(tuple(specified[slot] for slot in order), relation)
        return Expression(
            tuple(members), tuple(anchors) if any(anchors) else (), absorbed, conditions
        )

    def _added(self, slot: Node, said: Node, is_root: bool) -> str | None:
        """The features that a variable gains; None if it loses any that translation must keep."""
        ours, theirs = (read_form(self._rules.meaning(each.form)) for each in (slot, said))
        if any(theirs.get(name) != value for name, value in ours.items()):
            return None
        added = {name: said.features[name] for name in theirs if name not in ours}
        if is_root and "MODAL" not in theirs and sort_of(said.kind) == "V":
            added["WORDING"] = said.features.get(
                "WORDING", ""
            )  # The source's verb may have become it.
        return form_of(added)


def _is_literal(node: Node) -> bool:
    return node.protected and node.word != ONE


def _is_label(nodes: Sequence[Node]) -> bool:
    """Whether a segment's nodes are one small DS of plain words, which does not end in a stop."""
    if not 0 < len(nodes) <= MAX_LABEL or nodes[0].link not in (ROOT, f"{ROOT}:...", f"{ROOT}::"):
        return False
    return not any(node.protected for node in nodes) and all(node.head for node in nodes[1:])
