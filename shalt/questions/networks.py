"""From transition networks to context-free productions, in the paper's four steps."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shalt.structures.errors import LimitError

MAX_ALTERNATIVES = 2000
POP = ""

Productions = dict[str, list[tuple[str, ...]]]


class Arc(NamedTuple):
    label: str
    """A word class or a network; empty for a jump."""
    target: str


@dataclass(frozen=True)
class Concatenation:
    parts: tuple[Regular, ...]

    def __str__(self) -> str:
        shown = (f"({part})" if isinstance(part, Choice) else str(part) for part in self.parts)
        return " ".join(shown) or "ε"


@dataclass(frozen=True)
class Choice:
    parts: tuple[Regular, ...]

    def __str__(self) -> str:
        wide = any(isinstance(part, Concatenation) and part.parts for part in self.parts)
        return (" | " if wide else "|").join(map(str, self.parts))


@dataclass(frozen=True)
class Star:
    body: Regular

    def __str__(self) -> str:
        return f"{self.body}*" if isinstance(self.body, str) else f"({self.body})*"


Regular = str | Concatenation | Choice | Star
EMPTY = Concatenation(())


class Networks:
    """`states` holds each state's arcs. A network is named after the state where it starts."""

    def __init__(self, names: Sequence[str], states: Mapping[str, Sequence[Arc]]) -> None:
        self.names = tuple(names)
        self.binary: Productions = {
            state: [tuple(filter(None, arc)) for arc in arcs] for state, arcs in states.items()
        }
        self.regular = {name: _solve(name, states) for name in names}
        self.disjunctive = {name: _disjuncts(name, each) for name, each in self.regular.items()}
        self.lists: set[str] = set()
        """The symbols that stand for stars."""
        self.productions: Productions = {}
        for name, alternatives in self.disjunctive.items():
            self.productions[name] = []  # keeps its place before the symbols that it brings
            self.productions[name] = [self._without_stars(each) for each in alternatives]

    def steps(self) -> Iterator[tuple[str, list[str]]]:
        yield "Binary productions", write_productions(self.binary)
        yield "Regular expressions", [f"{name} → {each}" for name, each in self.regular.items()]
        forms = {
            name: [tuple(_write_disjunctive(name, part) for part in each) for each in alternatives]
            for name, alternatives in self.disjunctive.items()
        }
        yield "Disjunctive normal form", write_productions(forms)
        yield "Stars removed", write_productions(self.productions)

    def _without_stars(self, alternative: Iterable[str | Star]) -> tuple[str, ...]:
        return tuple(part if isinstance(part, str) else self._list(part) for part in alternative)

    def _list(self, star: Star) -> str:
        items = []
        for alternative in filter(None, _disjuncts(str(star), star.body)):
            # One symbol an item keeps lists binary, so that the j-th item stands at 2^j·1.
            symbols = self._without_stars(alternative)
            items.append("+".join(symbols))
            if len(symbols) > 1:
                self.productions[items[-1]] = [symbols]
        name = "/".join(items) if len(items) > 1 else f"{''.join(items)}/LIST"
        while name in self.binary:
            name += "'"
        self.lists.add(name)
        self.productions[name] = [*((i, name) for i in items), *((i,) for i in items), ()]
        return name


def write_productions(productions: Mapping[str, Sequence[Sequence[str]]]) -> list[str]:
    return [
        f"{name} → {' | '.join(' '.join(each) or 'ε' for each in alternatives)}"
        for name, alternatives in productions.items()
    ]


def _solve(start: str, states: Mapping[str, Sequence[Arc]]) -> Regular:
    """Eliminates the states that the network reaches, last first, by Arden's rule."""
    reached = [start]
    for state in reached:
        targets = dict.fromkeys(arc.target for arc in states[state])
        reached += [target for target in targets if target != POP and target not in reached]
    order = [start, *(state for state in states if state in reached[1:])]
    paths: dict[str, dict[str, Regular]] = {state: {} for state in order}
    for state in order:
        for label, target in states[state]:
            paths[state][target] = _choice(paths[state].get(target), label or EMPTY)
    for state in reversed(order):
        exits = paths.pop(state)
        loop = Star(exits.pop(state)) if state in exits else EMPTY
        exits = {target: _concatenate(loop, path) for target, path in exits.items()}
        for others in paths.values():
            if state in others:
                way_in = others.pop(state)
                for target, path in exits.items():
                    others[target] = _choice(_concatenate(way_in, path), others.get(target))
    return exits.get(POP, Choice(()))


def _choice(*options: Regular | None) -> Regular:
    flat = (each.parts if isinstance(each, Choice) else (each,) for each in options if each)
    parts = tuple(dict.fromkeys(itertools.chain(*flat)))
    return parts[0] if len(parts) == 1 else Choice(parts)


def _concatenate(*factors: Regular) -> Regular:
    flat = (each.parts if isinstance(each, Concatenation) else (each,) for each in factors)
    parts = tuple(itertools.chain(*flat))
    return parts[0] if len(parts) == 1 else Concatenation(parts)


def _disjuncts(name: str, expression: Regular) -> list[tuple[str | Star, ...]]:
    if isinstance(expression, str | Star):
        return [(expression,)]
    parts = [_disjuncts(name, part) for part in expression.parts]
    if isinstance(expression, Choice):
        return list(dict.fromkeys(itertools.chain(*parts)))
    if math.prod(map(len, parts)) > MAX_ALTERNATIVES:
        raise LimitError(f"network {name} passes the limit of {MAX_ALTERNATIVES} ways; split it")
    return [tuple(itertools.chain(*each)) for each in itertools.product(*parts)]


def _write_disjunctive(name: str, part: str | Star) -> str:
    """The paper rids a star of its bars by writing (A|B)* as (A*B*)*."""
    if isinstance(part, str):
        return part
    items = [" ".join(_write_disjunctive(name, p) for p in d) for d in _disjuncts(name, part.body)]
    starred = [f"({item})*" if " " in item else f"{item}*" for item in items if item]
    return starred[0] if len(starred) == 1 else f"({''.join(starred)})*"
