"""Finds the DSs that the `equiv` rules make equivalent to one, within its own language."""

from collections.abc import Iterator

from shalt.knowledge.base import Knowledge
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import Node
from shalt.structures.pins import Pins
from shalt.transfer.concept_mapper import directed_rules, outline
from shalt.transfer.matching import Matcher
from shalt.transfer.realisation import Reading, realise

MAX_PARAPHRASES = 8
MAX_COMPOSED = 2


class Paraphraser:
    def __init__(self, language: str, knowledge: Knowledge) -> None:
        self._view = ConceptView(language, knowledge)
        rules = [
            rule
            for rule in directed_rules(knowledge)
            if rule.idiomatic and not rule.semi and rule.unsayable.get(language) != "right"
        ]
        self._matcher = Matcher(self._view, rules)

    def equivalents(self, root: Node) -> list[Node]:
        """Nearest first."""
        found, level = {outline(root): root}, [Reading(root, Pins())]
        for _ in range(MAX_COMPOSED):
            following = {outline(each.root): each for one in level for each in self._steps(one)}
            level = [each for key, each in following.items() if key not in found][:MAX_PARAPHRASES]
            found |= {outline(each.root): each.root for each in level}
        return list(found.values())[1 : MAX_PARAPHRASES + 1]

    def _steps(self, reading: Reading) -> Iterator[Reading]:
        for node in reading.root.walk():
            for rule, match in self._matcher.matches(node):
                if result := realise(self._view, reading, rule, match):
                    yield result
