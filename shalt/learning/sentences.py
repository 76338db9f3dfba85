"""Extracts the cases that bring a user's sentence back whole, or repaired."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from shalt.analysis.analyser import stop_of
from shalt.cases import memory
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import Node
from shalt.structures.passage import Passage, Unit


def sentence_cases(
    languages: tuple[Adapter, Adapter],
    source: Passage,
    target: Passage,
    aligned: Mapping[Node, list[Node]],
) -> Iterator[tuple[str, str]]:
    """Keys and options, for a pair whose units correspond one to one."""
    stops = [[stop_of(unit) for unit in passage.units[:-1]] for passage in (source, target)]
    if stops[0] != stops[1] or not source.units or not target.units:
        return
    for ours, theirs in zip(source.units, target.units, strict=True):
        spans = memory.protected_nodes(ours)
        partners = [_partners([node], aligned, theirs) for node in spans]
        copies = [
            found[0]
            for node, found in zip(spans, partners, strict=True)
            if found and found[0].text == node.text
        ]
        if len(copies) < len(spans) or len(spans) < len(
            memory.protected_nodes(theirs)
        ) - _words_kept(ours, aligned):
            continue
        if ours.stop in (".", "。") and theirs.roots:
            yield (
                memory.sentence(source.text[ours.at : ours.to]),
                target.text[theirs.at : theirs.to],
            )
        if len(spans) == sum(1 for root in ours.roots for _ in root.walk()):
            continue
        for gap in memory.gaps(ours):
            counterpart = _partners(gap, aligned, theirs)
            is_noun = (
                bool(counterpart) and counterpart[0].category == "N" and _adjacent(counterpart)
            )
            if (gap and is_noun) or (spans and not gap):
                key = memory.near(memory.skeleton(languages[0], source.text, ours, spans, gap))
                yield key, memory.skeleton(languages[1], target.text, theirs, copies, counterpart)


def _words_kept(unit: Unit, aligned: Mapping[Node, list[Node]]) -> int:
    """How many of its words the translation has as they are."""
    words = (node for root in unit.roots for node in root.walk() if not node.protected)
    return sum(any(each.protected for each in aligned.get(node, ())) for node in words)


def _partners(nodes: list[Node], aligned: Mapping[Node, list[Node]], unit: Unit) -> list[Node]:
    """The nodes of the unit that say these and nothing else, their head first."""
    found = {partner for node in nodes for partner in aligned.get(node, ())}
    exact = all(node in aligned for node in nodes) and all(
        unit.at <= partner.at < unit.to and set(aligned[partner]) <= set(nodes) for partner in found
    )
    return sorted(found, key=lambda node: (node.head in found, node.at)) if exact else []


def _adjacent(nodes: list[Node]) -> bool:
    in_order = sorted(nodes, key=lambda node: node.at)
    return all(b.at - a.to <= 1 for a, b in pairwise(in_order))
