"""The built-in functions on PARA nodes, and the functions that `call-lisp` knows by default."""

import math
from collections.abc import Callable
from typing import Any

from shalt.rewriting.run import Procedure, Run
from shalt.structures.tree import Tree

PARA, SEQ, DUMMY = "PARA", "SEQ", "DUMMY"


def as_reading(forest: list[Tree]) -> Tree:
    return forest[0] if len(forest) == 1 else Tree(SEQ, {}, forest)


def trees_of(reading: Tree) -> list[Tree]:
    return reading.children if reading.category == SEQ else [reading]


def number(word: object) -> float | None:
    try:
        value = float(word)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    return value if math.isfinite(value) else None


def _is_packed(forest: list[Tree]) -> bool:
    return len(forest) == 1 and forest[0].category in (PARA, DUMMY)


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
        run.kinds |= run.classify(readings[position])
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

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "plus": lambda *terms: sum(float(term or 0) for term in terms),
    "difference": lambda left, right: float(left or 0) - float(right or 0),
    "times": lambda *factors: math.prod(float(factor or 0) for factor in factors),
    "add1": lambda term: float(term or 0) + 1,
    "sub1": lambda term: float(term or 0) - 1,
    "length": lambda datum: len(datum or ()),
    "concat": lambda *words: "".join(word or "" for word in words),
    "upcase": lambda word: word and word.upper(),
    "downcase": lambda word: word and word.lower(),
    "strip-prefix": lambda word, prefix: word and word.removeprefix(prefix or ""),
    "strip-suffix": lambda word, suffix: word and word.removesuffix(suffix or ""),
}
