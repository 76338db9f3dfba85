"""Builds the right side of an `equiv` rule as a DS of the source language.

What the rule does not name is carried over. Where that cannot be done without loss, the rule
does not apply.
"""

from collections.abc import Iterator
from typing import NamedTuple

from shalt.knowledge.equivalences import NONE, Equivalence, Pattern, SlotPattern
from shalt.knowledge.view import NOMINAL, ConceptView, is_predicate
from shalt.structures.dependency import CORE_ROLES, Node, form_of, read_form, read_link
from shalt.structures.pins import Pins
from shalt.transfer.matching import Match, feature_of, value_of

_CLAUSAL = ("CLAUSE", "RELATIVE", "COMPLEMENT")
_NOMINAL_FEATURES = ("DEF", "NUM", "COUNTER", "PRED")
_OF_CLAUSES = ("NEG", "MODAL", "TENSE", "QUESTION")
_SCOPED = {"NEG", "MODAL"}
"""A DS has one scope for these, so those of two nodes cannot be merged."""


class Reading(NamedTuple):
    """A DS, with what the rules that made it have pinned."""

    root: Node
    pins: Pins


class _LossError(Exception):
    """The rule would lose or garble something here."""


def copied(reading: Reading) -> tuple[Reading, dict[Node, Node]]:
    """A copy to change, and the copy of each node."""
    copies = {node: node.copy() for node in reading.root.walk()}
    for node in copies.values():
        node.head = copies.get(node.head) if node.head else None
        node.dependents = [copies[each] for each in node.dependents]
        node.attachments = tuple(
            each._replace(head=copies[each.head])
            for each in node.attachments
            if each.head in copies
        )
    old, pins = reading.pins, Pins()
    pins.concepts = {copies[n]: name for n, name in old.concepts.items() if n in copies}
    pins.slots = {copies[n]: name for n, name in old.slots.items() if n in copies}
    pins.features = {copies[n]: dict(form) for n, form in old.features.items() if n in copies}
    return Reading(copies[reading.root], pins), copies


def realise(view: ConceptView, reading: Reading, rule: Equivalence, match: Match) -> Reading | None:
    """The reading itself is left as it is."""
    reading, copies = copied(reading)
    own = Match(
        {name: copies[node] for name, node in match.nodes.items()},
        match.values,
        {name: (word, copies[node]) for name, (word, node) in match.derived.items()},
    )
    try:
        return _Builder(view, reading, rule, own).build()
    except _LossError:
        for node in copies.values():
            node.discard()
        return None


class _Builder:
    def __init__(self, view: ConceptView, reading: Reading, rule: Equivalence, match: Match):
        self._view, self._reading, self._rule, self._match = view, reading, rule, match
        self._kept = view.knowledge.rules.kept
        self._old = match.nodes[rule.left.name]
        staying = set(_instances(view, rule.right))
        self._gone = [node for name, node in match.nodes.items() if name not in staying]
        self._arcs = {
            node: (node.head, view.slots(node), node.link) for node in match.nodes.values()
        }
        self._heirs: dict[Node, Node] = {}
        """For a node that is gone, the one that a relation derived from it."""
        self._spans = [(node.at, node.to) for node in self._gone]

    def build(self) -> Reading:
        old, nodes = self._old, self._match.nodes
        if any(node.protected or node.term or node.parentheses for node in self._gone):
            raise _LossError
        head, link, clausal = old.head, old.link, is_predicate(old)
        subject = self._subject(old)
        sharing = any(_shares_subject(each) for each in old.dependents)
        for node in nodes.values():
            if node.head is not None:
                node.head.dependents.remove(node)
                node.head, node.attachments = None, ()
        self._consume(self._rule.left)
        own_scope = {node: _SCOPED & node.features.keys() for node in nodes.values()}
        slot = self._reading.pins.slots.pop(old, None)
        new = self._instance(self._rule.right, clausal)
        if new is None:
            raise _LossError
        for node in self._gone:
            self._carry(node, self._heirs.get(node, new))
        if clausal and new is not old and old not in self._gone and not is_predicate(old):
            self._carry_copula(old, new)
        if new is not old and own_scope.get(new, set()) not in (set(), _SCOPED & {*new.features}):
            raise _LossError
        if sharing and self._subject(new) is not subject:
            raise _LossError
        new.link = link
        if head is not None:
            head.attach(new)
        if slot and head:
            self._reading.pins.slots.setdefault(new, slot)
        root = self._reading.root if head else new
        _tidy(root)
        return Reading(root, self._reading.pins)

    @staticmethod
    def _subject(node: Node) -> Node | None:
        return next((each for each in node.dependents if each.role == "SUBJECT"), None)

    def _consume(self, left: Pattern) -> None:
        """Takes away the features that the left side names."""
        for pattern in left.walk():
            if node := self._match.nodes.get(pattern.name):
                named = {feature_of(self._view, slot) for slot in pattern.slots}
                node.form = form_of({k: v for k, v in node.features.items() if k not in named})

    def _instance(self, pattern: Pattern, clausal: bool) -> Node | None:
        node = self._match.nodes.get(pattern.name) or self._new(pattern, clausal)
        if node is None:
            return None
        if node.category != "V" and (pattern.predicative or clausal):
            node.form = form_of({**node.features, "PRED": "T"})
        if pattern.pinned and pattern.concept:
            self._reading.pins.concepts[node] = pattern.concept
        for slot in pattern.slots:
            if feature := feature_of(self._view, slot):
                self._set(node, feature, slot)
            elif slot.filler.name != NONE and not (slot.optional and self._unbound(slot.filler)):
                ways = self._view.links(node, slot.name)
                wants_clause = bool(ways) and ways[0].link.startswith("CLAUSE")
                known = self._match.nodes.get(slot.filler.name)
                if filler := self._instance(slot.filler, wants_clause and not known):
                    self._fill(node, slot, filler)
        return node

    def _unbound(self, pattern: Pattern) -> bool:
        """Whether an optional part holds nothing that was matched."""
        match = self._match
        return not any(p.name in match.nodes or p.name in match.derived for p in pattern.walk())

    def _new(self, pattern: Pattern, clausal: bool) -> Node | None:
        if pattern.name in self._match.derived:
            word, origin = self._match.derived[pattern.name]
            node = self._heirs[origin] = Node(word, at=origin.at, to=origin.to)
        elif not pattern.concept:
            return None
        else:
            words = self._view.words(pattern.concept, "V", "ADJ") if clausal else []
            if not (words := words or self._view.words(pattern.concept)):
                raise _LossError
            at, to = self._spans.pop(0) if self._spans else (self._old.to, self._old.to)
            node = Node(words[0], at=at, to=to)
        node.text = node.lexeme
        return node

    def _set(self, node: Node, feature: str, slot: SlotPattern) -> None:
        filler = slot.filler
        value = value_of(filler) if filler.constant else self._match.values.get(filler.name, "")
        had = node.features.get(feature, value)
        if had != value and self._kept(f"{feature}={had}"):
            raise _LossError
        if slot.pinned:
            self._reading.pins.set(node, {feature: value})
        # A wording of the target's would only mislead the cases about the source.
        in_source = not slot.pinned or slot.name.startswith(":")
        if in_source and self._view.feature(node, feature) != value:
            node.form = form_of({**node.features, feature: value})

    def _fill(self, head: Node, slot: SlotPattern, filler: Node) -> None:
        was_under, could_fill, link = self._arcs.get(filler, (None, (), ""))
        unchanged = was_under is head and slot.name in could_fill
        new = link if unchanged else self._link(head, slot.name, filler)
        filler.link = link if read_link(link).relation == new else new  # Keeps its flags.
        if filler.role == "SUBJECT" and "passive" in head.form and was_under is not head:
            filler.link = "DOBJECT"  # A raised subject of a passive is its logical object.
        head.attach(filler)
        if slot.pinned and slot.name in self._view.slots(filler):
            self._reading.pins.slots[filler] = slot.name

    def _link(self, head: Node, slot: str, filler: Node) -> str:
        ways = [
            way for way in self._view.links(head, slot) if way.category in ("", filler.category)
        ]
        for way in ways:
            role = read_link(way.link).role
            if role in ("COORD", "MODIFIER", *CORE_ROLES) or way.category:
                return way.link
            if (role in _CLAUSAL) == is_predicate(filler):
                return way.link
        raise _LossError

    def _carry(self, gone: Node, heir: Node) -> None:
        """Gives the heir the slots of a node that the rule did not name."""
        features, derived = dict(heir.features), gone in self._heirs
        if gone is not self._old and self._kept(gone.form) and not (derived and is_predicate(gone)):
            raise _LossError
        for name, value in gone.features.items():
            if name in _NOMINAL_FEATURES or (gone is not self._old and not derived):
                continue
            clash = features.setdefault(name, value) != value or name == "NEG" in heir.features
            if (clash and self._kept(f"{name}={value}")) or (name == "VOICE" and not self._heirs):
                raise _LossError
        heir.form = form_of(features)
        if gone is self._old and (pinned := self._reading.pins.features.pop(gone, None)):
            self._reading.pins.features[heir] = pinned | self._reading.pins.features.get(heir, {})
        for dependent in list(gone.dependents):
            if (gone.category in NOMINAL) != (heir.category in NOMINAL) and dependent.role not in (
                ("SUBJECT", "CLAUSE", "PIECE") if is_predicate(gone) else ()
            ):
                self._convert(dependent, heir)
            dependent.attachments = ()
            heir.attach(dependent)

    def _carry_copula(self, theme: Node, heir: Node) -> None:
        """A predicate that is now an argument gives up what was said of its whole clause."""
        moved = {name: value for name, value in theme.features.items() if name in _OF_CLAUSES}
        if any(name in heir.features and name in _SCOPED for name in moved):
            raise _LossError
        theme.form = form_of({k: v for k, v in theme.features.items() if k not in moved})
        heir.form = form_of({**moved, **heir.features})
        for clause in [each for each in theme.dependents if each.role == "CLAUSE"]:
            clause.attachments = ()
            heir.attach(clause)

    def _convert(self, dependent: Node, heir: Node) -> None:
        """Suits a noun's dependent to a verb, or a verb's to a noun."""
        if dependent.role == "MODIFIER" and dependent.category in ("ADJ", "ADV"):
            category = "ADJ" if heir.category in NOMINAL else "ADV"
            if dependent.category != category:
                word = self._view.converted(dependent.word, category)
                if word is None or dependent.term:
                    raise _LossError
                dependent.word = word
                dependent.link = self._link(
                    heir, ":property" if category == "ADJ" else ":skill", dependent
                )
        elif dependent.role == "PPADJUNCT" and (slots := self._view.slots(dependent)):
            ways = [read_link(way.link).relation for way in self._view.links(heir, slots[0])]
            if dependent.relation not in ways:
                dependent.link = self._link(heir, slots[0], dependent)
        else:
            raise _LossError


def _instances(view: ConceptView, pattern: Pattern) -> Iterator[str]:
    """The names that stand for nodes. The filler of a feature is none, even if named like one."""
    yield pattern.name
    for slot in pattern.slots:
        if not feature_of(view, slot):
            yield from _instances(view, slot.filler)


def _shares_subject(node: Node) -> bool:
    return (
        node.role == "COORD"
        and is_predicate(node)
        and "AGENT" not in node.form
        and not any(each.role == "SUBJECT" for each in node.dependents)
    )


def _tidy(root: Node) -> None:
    """Refuses a second subject or object, and drops what no longer holds."""
    nodes = list(root.walk())
    for node in nodes:
        roles = [each.role for each in node.dependents if each.role in CORE_ROLES]
        if len(set(roles)) < len(roles):
            raise _LossError
        if "SUBJECT" in roles and "AGENT" in node.form and "passive" not in node.form:
            node.form = form_of({**read_form(node.form), "AGENT": ""})
        if any(each.head not in nodes for each in node.attachments):
            node.attachments = ()
