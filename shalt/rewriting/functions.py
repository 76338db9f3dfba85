"""The built-in functions on PARA nodes, and the functions that `call-lisp` knows by default."""

import functools
import math
from collections.abc import Callable
from typing import Any

from shalt.rewriting.readings import PACKED, as_reading, trees_of
from shalt.rewriting.run import Procedure, Run
from shalt.structures.tree import Tree


def number(word: object) -> float | None:
    try:
        value = float(word)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    return value if math.isfinite(value) else None


def _is_packed(forest: list[Tree]) -> bool:
    return len(forest) == 1 and forest[0].category in PACKED


def map_readings(forest: list[Tree], procedure: Procedure, run: Run) -> list[Tree]:
    if not _is_packed(forest):
        procedure(forest, run)
        return forest
    readings = forest[0].children
    for position, reading in enumerate(readings):
        result = [reading]
        procedure(result, run)
        readings[position] = as_reading(result)
        if len(result) == 1 and len(alone := trees_of(result[0])) == 1:
            readings[position] = alone[0]
            alone[0].properties.update(result[0].properties)
        run.notice(readings[position])
    return forest


def sort(forest: list[Tree], name: str) -> list[Tree]:
    """Highest first. Ties keep their order, and readings without a score come last."""

    def score(reading: Tree) -> float:
        scores = (number(tree.properties.get(name)) for tree in [reading, *trees_of(reading)])
        return next((score for score in scores if score is not None), -math.inf)

    if _is_packed(forest):
        forest[0].children.sort(key=score, reverse=True)
    return forest


def cut(forest: list[Tree], count: str) -> list[Tree]:
    if _is_packed(forest):
        del forest[0].children[_position(count) :]
    return forest


def injection(forest: list[Tree], position: str) -> list[Tree]:
    readings = forest[0].children if _is_packed(forest) else [as_reading(forest)]
    if _position(position) > len(readings):
        raise ValueError(f"there is no reading {position} among {len(readings)}")
    return trees_of(readings[_position(position) - 1])


def _position(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise ValueError(f"{word!r} is not a whole number from 1 up")
    return int(word)


SELECTIONS = {"sort": sort, "cut": cut, "injection": injection}


def _plus(*terms: str | None) -> float:
    return sum(float(term or 0) for term in terms)


def _text(change: Callable[..., str]) -> Callable[..., str]:
    return lambda *words: change(*(word or "" for word in words))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "plus": _plus,
    "difference": lambda first, *others: _plus(first) - _plus(*others),
    "times": lambda *factors: math.prod(map(_plus, factors)),
    "add1": functools.partial(_plus, "1"),
    "sub1": functools.partial(_plus, "-1"),
    "length": lambda *data: sum(len(datum or ()) for datum in data),
    "concat": _text(lambda *words: "".join(words)),
    "upcase": _text(str.upper),
    "downcase": _text(str.lower),
    "strip-prefix": _text(str.removeprefix),
    "strip-suffix": _text(str.removesuffix),
}
