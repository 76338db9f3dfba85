"""Extracts the cases that bring a user's text back whole, or repaired."""

from collections.abc import Iterable, Iterator, Mapping

from shalt.analysis.analyser import stop_of
from shalt.cases import contexts, memory
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage, Unit


def sentence_cases(
    source: Passage,
    target: Passage,
    aligned: Mapping[Node, list[Node]],
    habits: Iterable[tuple[str, str]],
) -> Iterator[tuple[str, str]]:
    """Keys and options. `habits` are the target's cases of style."""
    ours, theirs = memory.words_in_order(source), memory.words_in_order(target)
    if len(ours) > 1:
        index = {node: number for number, node in enumerate(theirs)}
        words = [
            (*memory.gist(n), [index[each] for each in aligned.get(n, ()) if each in index])
            for n in ours
        ]
        partners = [(node.at, node.to, node.category, node.form) for node in theirs]
        style = [(key.removeprefix(contexts.habit("")), value) for key, value in habits]
        precedent = memory.Precedent(target.text, memory.symbols(source), words, partners, style)
        yield memory.precedent(source.text), precedent.write()
        yield from ((key, source.text) for key in memory.edges(source.text))
    stops = [[stop_of(unit) for unit in passage.units] for passage in (source, target)]
    if len(stops[0]) > 1 and stops[0] == stops[1]:
        for one, other in zip(source.units, target.units, strict=True):
            if stop_of(one) == "." and _says_the_same(one, other, aligned):
                yield (
                    memory.sentence(source.text[one.at : one.to]),
                    target.text[other.at : other.to],
                )


def _says_the_same(one: Unit, other: Unit, aligned: Mapping[Node, list[Node]]) -> bool:
    """Whether no word of either has its partner in another sentence."""
    return bool(one.roots and other.roots) and all(
        there.at <= partner.at < there.to
        for here, there in ((one, other), (other, one))
        for root in here.roots
        for node in root.walk()
        for partner in aligned.get(node, ())
    )
