"""Maps back a graph whose wording is in the target language already, or that has none."""

import functools
from dataclasses import replace

from shalt.structures.dependency import is_predicate, kind_of
from shalt.structures.expressions import COPY, Member
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Filling, Option
from shalt.transfer.inverse import Covering
from shalt.transfer.pinning import Forms, only, with_features


def own_senses(root: Instance, language: str) -> None:
    """An instance that has no sense is said by its own word. A copy keeps its original's sense."""
    for each in (each for each in root.walk() if each.original is None):
        if each.senses:
            each.senses = [replace(each.senses[0], instances=(each,))]
        else:
            is_name = each.category == "N" and each.text[:1].isupper() and not each.form
            said, origin = Member(COPY if is_name else each.word), "protected" * each.protected
            each.senses = [Sense.certain(each, language, said, origin or "written")]


class NativeCovering(Covering):
    """No case applies, since cases lead from the other language."""

    def forms(self, node: Instance, form: str, word: str, kind: str) -> Forms:
        usual = functools.partial(self._mapper.forms.usual, form, kind)
        return with_features(only(form) if node.is_worded else usual, node.pinned)

    def _side(self, node: Instance) -> str:
        return "x"

    def _kinds(self, node: Instance, category: str) -> tuple[str, ...]:
        return (kind_of(category, is_predicate(node)),)

    def _fillings(self, node: Instance, head_word: str, head_kind: str) -> list[Filling]:
        covers, links = self.covers(node), self._mapper.links
        if unsaid := covers.get(""):
            return [Filling(0.0, Option(0.0, "", {}), unsaid)]
        if node.pinned_slot or not node.is_worded:
            written = links.written(node, covers, head_word, head_kind)
            return written or [links.last_resort(node, c, head_kind) for c in covers.values()]
        link = Option(0.0, node.link, {})
        return [Filling(cover.heads[0].estimate, link, cover) for cover in covers.values()]
