"""Composes the concept graph of a DS, once its senses are chosen."""

from collections.abc import Mapping
from dataclasses import replace

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import LexicalRule
from shalt.knowledge.view import SET
from shalt.structures.concepts import NAME, Instance, Sense
from shalt.structures.dependency import Node, read_form, read_link
from shalt.transfer.forms import carried_form

CONJUNCTIONS = {":and": "and", ":list": "and", ":or": "or"}


def with_sets(instance: Instance) -> Instance:
    """The graph with each coordination as a *set, whose members a DS hangs on the last of them."""
    slots = [(slot, with_sets(filler)) for slot, filler in instance.slots]
    joined = [(slot, filler) for slot, filler in slots if slot in CONJUNCTIONS]
    last = replace(instance, slots=[each for each in slots if each not in joined])
    if not joined:
        return last
    members = [(":member", each) for each in (*(filler for _, filler in joined), last)]
    return Instance(SET, {":conjunction": CONJUNCTIONS[joined[-1][0]]}, members, instance.nodes)


class Composer:
    def __init__(self, source: str, target: str, knowledge: Knowledge) -> None:
        self._source, self._target, self._rules = source, target, knowledge.rules
        self._layer_of = knowledge.layer_of

    def compose(self, root: Node, chosen: Mapping[Node, Sense]) -> Instance:
        """A node that has no chosen sense takes its best."""
        sense = chosen.get(root) or root.senses[0]
        slots = self._rules.feature_slots
        features = {
            slots[name]: name.lower() if value == "T" else value
            for name, value in read_form(carried_form(root, sense.expression)).items()
            if name in slots
        }
        fillers = [
            each for node in sense.nodes for each in node.dependents if each not in sense.nodes
        ]
        filled = [(self.slot(each), self.compose(each, chosen)) for each in fillers]
        return Instance(self.concept(sense), features, filled, sense.nodes)

    def rule(self, sense: Sense) -> LexicalRule | None:
        """The written rule for the source word whose concept the target word also says."""
        said = sense.expression.members[0].word
        rules = () if sense.nodes[1:] else self._rules.rules_for(self._source, sense.nodes[0].word)
        for rule in sorted(rules, key=self._layer_of, reverse=True):
            if any(each.word == said for each in self._rules.words(self._target, rule.concept)):
                return rule
        return None

    def concept(self, sense: Sense) -> str:
        """A learned or listed concept is named by its words, so its name outlasts a rebuild."""
        if rule := self.rule(sense):
            return rule.concept
        if sense.origin in ("protected", "unknown", NAME):
            return f'"{sense.copied}"'
        ours = "-".join(node.lexeme for node in sorted(sense.nodes, key=lambda node: node.at))
        sides = sorted([(self._source, ours), (self._target, sense.spelled)])
        return "*" + "/".join(words for _, words in sides).replace(" ", "-")

    def slot(self, node: Node) -> str:
        """The slot that a node's arc maps to. A marker that no rule maps names its own."""
        assert node.head is not None
        rule = next(iter(self._rules.rules_for(self._source, node.head.word)), None)
        slots = self._rules.slots_of(
            self._source, rule, node.head.kind, node.relation, node.category
        )
        return slots[0] if slots else ":" + (read_link(node.link).marker or node.role.lower())
