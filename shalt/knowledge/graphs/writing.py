"""Prints a concept graph."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from shalt.knowledge.base import Knowledge
from shalt.knowledge.expressions import quote
from shalt.knowledge.graphs import EQUAL, LITERAL, MARKS, NUMBER, PIECES, QUOTATION, TEXT, TRUE
from shalt.knowledge.naming import name_of
from shalt.structures.graph import Graph, Instance, Statement


class _Frame(NamedTuple):
    concept: str
    facets: list[str]
    slots: list[tuple[str, "_Frame"]]

    def written(self, indent: str | None) -> str:
        deeper = None if indent is None else indent + "  "
        before = " " if deeper is None else f"\n{deeper}"
        slots = [f"{before}({slot} {filler.written(deeper)})" for slot, filler in self.slots]
        return f"({' '.join([self.concept, *self.facets])}{''.join(slots)})"


def write_graph(graph: Graph, knowledge: Knowledge, indented: bool = False) -> str:
    frame = _Writer(graph.language, knowledge).graph(graph)
    if len(frame.slots) == 1 and not frame.facets:
        frame = frame.slots[0][1]
    return frame.written("" if indented else None)


def concepts_of(instance: Instance) -> dict[str, float]:
    """Its best concept, and then its near ties, each with how much better it scores."""
    if instance.protected:
        kind = (
            QUOTATION if instance.quotation else NUMBER if instance.category == "NUM" else LITERAL
        )
        return {kind: 0.0}
    scores: dict[str, float] = {}
    for sense in instance.senses:
        name, score = name_of(sense.concept), sense.score + sense.outlook
        scores[name] = max(score, scores.get(name, score))
    best = next(iter(scores.values()))
    return {name: round(score - best, 2) for name, score in scores.items()}


class _Writer:
    def __init__(self, language: str, knowledge: Knowledge) -> None:
        self._language, self._slots = language, knowledge.rules.feature_slots

    def graph(self, graph: Graph) -> _Frame:
        facets = [*_strings(**{name: getattr(graph, name) for name in MARKS})]
        facets += [f"(:place {graph.at} {graph.to})"] * bool(graph.at)
        return _Frame(TEXT, facets, [(":says", self._statement(e)) for e in graph.statements])

    def _statement(self, statement: Statement) -> _Frame:
        roots = [self._instance(root) for root in statement.roots]
        frame = roots[0] if len(roots) == 1 else _Frame(PIECES, [], [(":piece", r) for r in roots])
        frame.facets.extend(_strings(stop=statement.stop, gap=statement.gap))
        frame.slots.extend((":remark", self.graph(each)) for each in statement.parentheses)
        return frame

    def _instance(self, instance: Instance) -> _Frame:
        (concept, _), *ties = concepts_of(instance).items()
        facets = [
            f"({self._slots.get(name, name)} {TRUE if value == 'T' else quote('*' + value)})"
            for name, value in instance.features.items()
            if name != "PRED"
        ]
        slots = [(each.slots[0], self._instance(each)) for each in instance.dependents]
        slots += [(":aside", self.graph(each)) for each in instance.parentheses]
        if instance.quotation:
            slots.append((":quoting", self.graph(instance.quotation)))
        if instance.protected:
            facets += _strings(value=instance.text)
        facets += _strings(term=instance.term)
        if ties:
            facets.append(f"(:tied {' '.join(f'({quote(name)} {n:g})' for name, n in ties)})")
        facets += [f"(:tied-head {head.at} {-loss:g})" for head, loss in instance.rivals]
        wording = [
            self._language,
            quote(instance.word),
            quote(instance.link),
            instance.at,
            instance.to,
        ]
        if not instance.protected and instance.text != instance.lexeme:
            wording.append(_string(instance.text))
        facets.append(f"(:wording {' '.join(map(str, wording))})")
        frame = _Frame(quote(concept), facets, slots)
        if "PRED" not in instance.features:
            return frame
        # The agent goes before the theme, so only one that is first can be lifted out.
        agents = [slots.pop(0)] if slots and slots[0][0] == ":agent" else []
        return _Frame(EQUAL, [], [*agents, (":theme", frame)])


def _strings(**slots: str) -> Iterator[str]:
    return (f"(:{slot} {_string(text)})" for slot, text in slots.items() if text)


def _string(text: str) -> str:
    """A line break or the like is written by its code, so that a graph can stay on one line."""
    parts: list[str] = []
    for is_plain, run in groupby(text, lambda char: len(f"a{char}a".splitlines()) == 1):
        if is_plain:
            parts.append('"' + "".join(run).replace("\\", "\\\\").replace('"', '\\"') + '"')
        else:
            parts += [f"(:code {ord(char)})" for char in run]
    return " ".join(parts)
