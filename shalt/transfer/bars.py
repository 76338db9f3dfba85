"""The roles that an arc may not take in the target, whatever the cases say."""

import tomllib

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.knowledge.base import Knowledge
from shalt.knowledge.membership import Membership
from shalt.runtime.resources import shipped
from shalt.structures.graph import Instance

TRANSITIVE = 0.3
"""A verb is that, if it has an object in this share of its cases."""
_RULES = tomllib.loads(shipped("kb/core/links.toml").read_text("utf-8"))["barred"]


class Bars:
    def __init__(self, knowledge: Knowledge, cases: Cases) -> None:
        self._is_a, self._cases = Membership(knowledge).is_a, cases

    def roles(self, node: Instance) -> tuple[str, ...]:
        roles: tuple[str, ...] = ()
        relation, slot = node.relation, node.slots[0] if node.slots else ""
        for rule in _RULES:
            applies = relation in rule.get("links", ()) or slot in rule.get("slots", ())
            if applies and ("filler" not in rule or self._takes_part(node, rule["filler"])):
                roles += tuple(rule["roles"])
        return roles

    def _takes_part(self, node: Instance, name: str) -> bool:
        if node.head is None or not self._is_a(node, name):
            return False
        row = self._cases.row(contexts.transitivity(node.head.word))
        return row is not None and row.counts.get("T", 0) > TRANSITIVE * row.total
