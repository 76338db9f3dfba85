"""Knows the stock labels of interfaces, each of which is one concept when it stands alone."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator

from shalt.analysis.analyser import analyser_for
from shalt.runtime.resources import shipped
from shalt.structures.dependency import Vertex, form_of
from shalt.structures.expressions import Concept, Conditions, Expression, Member, pattern
from shalt.structures.graph import Sense, Statement

_WORD = re.compile(r"\w+")


def stock_sense(language: str, statement: Statement) -> Sense | None:
    """For a statement that has the DS of a stock label, whatever its case and its stop."""
    if len(statement.roots) != 1:
        return None
    (root,), size = statement.roots, statement.to - statement.at - len(statement.stop)
    if not (candidates := _by_word(language).get(root.text.lower().partition(" ")[0])):
        return None
    instances = tuple(root.walk())
    own = {word for each in instances for word in _WORD.findall(each.text.lower())}
    for label, words, said in candidates:
        # "To be copied" has the DS of "Copied".
        if size <= len(label) and own <= words and _shape_of(language, label) == [*_shape(root)]:
            whole = Expression((Member(f"ADV:{said}"),), (), root.form, Conditions(whole=True))
            concept = Concept(language, pattern(instances, str), whole)
            return Sense(concept, instances, {}, 0.0, "written")
    return None


@functools.cache
def _by_word(language: str) -> dict[str, list[tuple[str, set[str], str]]]:
    path, found = shipped(f"kb/{language}/stock-labels.tsv"), defaultdict(list)
    for line in path.read_text("utf-8").splitlines() if path.exists() else ():
        if line and not line.startswith("#"):
            label, said = line.split("\t")
            words = set(_WORD.findall(label.lower()))
            for key in words:
                found[key].append((label, words, said))
    return found


@functools.cache
def _shape_of(language: str, label: str) -> list[tuple[str, str, str]]:
    """A label is analysed only once a text has its words."""
    (passage,) = analyser_for(language).analyse([label])
    return [each for root in passage.roots() for each in _shape(root)]


def _shape(root: Vertex) -> Iterator[tuple[str, str, str]]:
    for each in root.walk():
        form = form_of({**each.features, "WORDING": ""})
        yield each.word, each.relation if each.head else "", form
