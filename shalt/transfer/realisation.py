"""Builds the right side of an `equiv` rule, as another graph for what an instance heads.

What the rule does not name is carried over. Where that cannot be done without loss, the rule
does not apply. A new instance gets a wording if the source language has one, for the cases' sake.
"""

from collections.abc import Iterator

from shalt.knowledge.equivalences import NONE, Equivalence, Pattern, SlotPattern
from shalt.knowledge.membership import NOMINAL, Membership
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import (
    CORE_ROLES,
    ROOT,
    form_of,
    is_predicate,
    read_form,
    read_link,
)
from shalt.structures.graph import Instance
from shalt.transfer.matching import Match, feature_of, value_of
from shalt.transfer.pinning import pin_concept

_NOMINAL_FEATURES = ("DEF", "NUM", "COUNTER", "PRED")
_OF_CLAUSES = ("NEG", "MODAL", "TENSE", "QUESTION")
_SCOPED = {"NEG", "MODAL"}
"""An instance has one scope for these, so those of two cannot be merged."""


class _LossError(Exception):
    """The rule would lose or garble something here."""


class Realiser:
    def __init__(self, ours: ConceptView, theirs: ConceptView) -> None:
        """`ours` is the view of the graph's wording, and `theirs` that of the target language."""
        self.ours, self.theirs, self.graph = ours, theirs, Membership(ours.knowledge)

    def realise(self, rule: Equivalence, match: Match) -> Instance | None:
        """The matched graph is left as it is."""
        copies = match.nodes[rule.left.name].copies()
        own = Match(
            {name: copies[node] for name, node in match.nodes.items()},
            match.values,
            {name: (word, copies[node]) for name, (word, node) in match.derived.items()},
        )
        try:
            return _Builder(self, rule, own).build()
        except _LossError:
            return None


class _Builder:
    def __init__(self, realiser: Realiser, rule: Equivalence, match: Match) -> None:
        self._view, self._theirs, self._graph = realiser.ours, realiser.theirs, realiser.graph
        self._rule, self._match, self._kept = rule, match, realiser.ours.knowledge.rules.kept
        self._old = match.nodes[rule.left.name]
        staying = set(_instances(self._graph, rule.right))
        self._gone = [node for name, node in match.nodes.items() if name not in staying]
        self._heads = {node: node.head for node in match.nodes.values()}
        self._heirs: dict[Instance, Instance] = {}
        """For an instance that is gone, the one that a relation derived from it."""
        self._spans = [(node.at, node.to) for node in self._gone]

    def build(self) -> Instance:
        old, nodes = self._old, self._match.nodes
        if any(node.protected or node.term or node.parentheses for node in self._gone):
            raise _LossError
        place, clausal = (old.head, old.link, old.slots, old.pinned_slot), is_predicate(old)
        subject = self._subject(old)
        sharing = any(_shares_subject(each) for each in old.dependents)
        for node in nodes.values():
            if node.head is not None and node is not old:
                node.head.dependents.remove(node)
            node.head = node.original = None
        self._consume(self._rule.left)
        own_scope = {node: _SCOPED & node.features.keys() for node in nodes.values()}
        old.pinned_slot = ""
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
        new.head, new.link, new.slots, new.pinned_slot = place
        _tidy(new)
        return new

    @staticmethod
    def _subject(node: Instance) -> Instance | None:
        return next((each for each in node.dependents if each.role == "SUBJECT"), None)

    def _consume(self, left: Pattern) -> None:
        """Takes away the features that the left side names."""
        for pattern in left.walk():
            if node := self._match.nodes.get(pattern.name):
                named = {feature_of(self._graph, slot) for slot in pattern.slots}
                node.form = form_of({k: v for k, v in node.features.items() if k not in named})

    def _instance(self, pattern: Pattern, clausal: bool) -> Instance | None:
        node = self._match.nodes.get(pattern.name) or self._new(pattern, clausal)
        if node is None:
            return None
        if node.category != "V" and (pattern.predicative or clausal):
            node.form = form_of({**node.features, "PRED": "T"})
        if pattern.pinned and pattern.concept:
            pin_concept(node, pattern.concept, self._theirs)
        for slot in pattern.slots:
            if feature := feature_of(self._graph, slot):
                self._set(node, feature, slot)
            elif slot.filler.name != NONE and not (slot.optional and self._unbound(slot.filler)):
                ways = self._view.links(node, slot.name) or self._theirs.links(node, slot.name)
                wants_clause = bool(ways) and ways[0].link.startswith("CLAUSE")
                known = self._match.nodes.get(slot.filler.name)
                if filler := self._instance(slot.filler, wants_clause and not known):
                    self._fill(node, slot, filler)
        return node

    def _unbound(self, pattern: Pattern) -> bool:
        """Whether an optional part holds nothing that was matched."""
        match = self._match
        return not any(p.name in match.nodes or p.name in match.derived for p in pattern.walk())

    def _new(self, pattern: Pattern, clausal: bool) -> Instance | None:
        if pattern.name in self._match.derived:
            word, origin = self._match.derived[pattern.name]
            node = self._heirs[origin] = Instance(word, at=origin.at, to=origin.to)
            self._view.classify(node)
        elif not pattern.concept:
            return None
        else:
            ours, theirs = (_words(v, pattern.concept, clausal) for v in (self._view, self._theirs))
            if not (ours or theirs):
                raise _LossError
            at, to = self._spans.pop(0) if self._spans else (self._old.to, self._old.to)
            node = Instance((ours or theirs)[0], at=at, to=to)
            self._view.classify(node)
            if not ours:
                pin_concept(node, pattern.concept, self._theirs, node.category)
        node.text, node.setting = node.lexeme, self._old.setting
        return node

    def _set(self, node: Instance, feature: str, slot: SlotPattern) -> None:
        filler = slot.filler
        value = value_of(filler) if filler.constant else self._match.values.get(filler.name, "")
        had = node.features.get(feature, value)
        if had != value and self._kept(f"{feature}={had}"):
            raise _LossError
        if slot.pinned:
            node.pin({feature: value})
        # A wording of the target's would only mislead the cases about the source.
        in_source = not slot.pinned or slot.name.startswith(":")
        if in_source and self._graph.feature(node, feature) != value:
            node.form = form_of({**node.features, feature: value})

    def _fill(self, head: Instance, slot: SlotPattern, filler: Instance) -> None:
        was_under = self._heads.get(filler)
        if was_under is not head or slot.name not in filler.slots:
            self._link(head, slot.name, filler)
        if filler.role == "SUBJECT" and "passive" in head.form and was_under is not head:
            self._link(head, ":theme", filler)  # A raised subject of a passive is its object.
        elif slot.pinned:
            filler.pinned_slot = slot.name
        head.attach(filler)

    def _link(self, head: Instance, slot: str, filler: Instance) -> None:
        filler.slots, filler.pinned_slot = (slot,), ""
        if not (link := self._view.link(head, slot, filler)):
            link, filler.pinned_slot = self._theirs.link(head, slot, filler), slot
        if not link:
            raise _LossError
        if read_link(filler.link).relation != link:  # Otherwise it keeps its flags.
            filler.link = link

    def _carry(self, gone: Instance, heir: Instance) -> None:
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
        if gone is self._old:
            heir.pinned = {**gone.pinned, **heir.pinned}
        for dependent in list(gone.dependents):
            if (gone.category in NOMINAL) != (heir.category in NOMINAL) and dependent.role not in (
                ("SUBJECT", "CLAUSE", "PIECE") if is_predicate(gone) else ()
            ):
                self._convert(dependent, heir)
            heir.attach(dependent)

    def _carry_copula(self, theme: Instance, heir: Instance) -> None:
        """A predicate that is now an argument gives up what was said of its whole clause."""
        moved = {name: value for name, value in theme.features.items() if name in _OF_CLAUSES}
        if any(name in heir.features and name in _SCOPED for name in moved):
            raise _LossError
        theme.form = form_of({k: v for k, v in theme.features.items() if k not in moved})
        heir.form = form_of({**moved, **heir.features})
        for clause in [each for each in theme.dependents if each.role == "CLAUSE"]:
            heir.attach(clause)

    def _convert(self, dependent: Instance, heir: Instance) -> None:
        """Suits a noun's dependent to a verb, or a verb's to a noun."""
        if dependent.role == "MODIFIER" and dependent.category in ("ADJ", "ADV"):
            category = "ADJ" if heir.category in NOMINAL else "ADV"
            if dependent.category != category:
                word = self._view.converted(dependent.word, category)
                if word is None or dependent.term:
                    raise _LossError
                dependent.word, dependent.senses, dependent.original = word, [], None
                dependent.link = ROOT  # The side that it had is that of its old category.
                self._view.classify(dependent)
                self._link(heir, ":property" if category == "ADJ" else ":skill", dependent)
        elif dependent.role == "PPADJUNCT":
            slot = dependent.slots[0]
            ways = [read_link(way.link).relation for way in self._view.links(heir, slot)]
            if dependent.relation not in ways:
                self._link(heir, slot, dependent)
        else:
            raise _LossError


def _words(view: ConceptView, concept: str, clausal: bool) -> list[str]:
    return (view.words(concept, "V", "ADJ") if clausal else []) or view.words(concept)


def _instances(graph: Membership, pattern: Pattern) -> Iterator[str]:
    """The names that stand for nodes. The filler of a feature is none, even if named like one."""
    yield pattern.name
    for slot in pattern.slots:
        if not feature_of(graph, slot):
            yield from _instances(graph, slot.filler)


def _shares_subject(node: Instance) -> bool:
    return (
        node.role == "COORD"
        and is_predicate(node)
        and "AGENT" not in node.form
        and not any(each.role == "SUBJECT" for each in node.dependents)
    )


def _tidy(root: Instance) -> None:
    """Refuses a second subject or object, and drops what no longer holds."""
    for node in (each for each in root.walk() if each.original is None):
        roles = [each.role for each in node.dependents if each.role in CORE_ROLES]
        if len(set(roles)) < len(roles):
            raise _LossError
        if "SUBJECT" in roles and "AGENT" in node.form and "passive" not in node.form:
            node.form = form_of({**read_form(node.form), "AGENT": ""})
