"""Finds the graphs that the `equiv` rules make equivalent to one, for its own language."""

from collections.abc import Iterator

from shalt.knowledge.view import ConceptView
from shalt.structures.graph import Instance
from shalt.transfer.concept_mapper import directed_rules, outline
from shalt.transfer.matching import Matcher
from shalt.transfer.realisation import Realiser

MAX_PARAPHRASES = 8
MAX_COMPOSED = 2


class Paraphraser:
    def __init__(self, view: ConceptView) -> None:
        rules = [
            rule
            for rule in directed_rules(view.knowledge)
            if rule.idiomatic and not rule.semi and rule.unsayable.get(view.language) != "right"
        ]
        self._matcher, self._realiser = Matcher(view, rules), Realiser(view, view)

    def equivalents(self, root: Instance) -> list[Instance]:
        """Nearest first."""
        found, level = {outline(root): root}, [root]
        for _ in range(MAX_COMPOSED):
            following = {outline(each): each for one in level for each in self._steps(one)}
            level = [each for key, each in following.items() if key not in found][:MAX_PARAPHRASES]
            found |= {outline(each): each for each in level}
        return list(found.values())[1 : MAX_PARAPHRASES + 1]

    def _steps(self, root: Instance) -> Iterator[Instance]:
        for instance in root.walk():
            for rule, match in self._matcher.matches(instance):
                if new := self._realiser.realise(rule, match):
                    yield _replaced(root, instance, new)


def _replaced(root: Instance, old: Instance, new: Instance) -> Instance:
    """A whole graph of its own."""
    if old.head is not None:
        copies = root.copies()
        new.head = head = copies[old.head]
        head.dependents[head.dependents.index(copies[old])] = new
        new = copies[root]
    for each in new.walk():
        each.original = None
    return new
