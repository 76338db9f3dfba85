"""Aligns a whole corpus with eflomal, symmetrised and held to the dictionary.

It samples, and needs much text. Users' pairs go to learning/alignment.py, which needs neither.
"""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from shalt.knowledge.base import Knowledge
from shalt.learning.alignment import Links, identical, spelling, touches
from shalt.learning.learner import listed
from shalt.structures.dependency import Node
from shalt.training.corpus import Sides


def align_corpus(pairs: Callable[[], Iterable[Sides]], knowledge: Knowledge) -> Iterator[Links]:
    """`pairs` is called twice, so that the corpus need not be held."""
    import eflomal

    texts: tuple[list[str], list[str]] = [], []
    words: set[str] = set()
    for sides in pairs():
        words.update(node.word for node in sides[0])
        for lines, nodes in zip(texts, sides, strict=True):
            tokens = (
                _token("=" + spelling(n) if n.protected else n.word) for n in _in_order(nodes)
            )
            lines.append(" ".join(tokens) + "\n")
    priors = [
        f"LEX\t{_token(word)}\t{_token(said)}\t{count:g}\n"
        for word in sorted(words)
        for said, count in listed(knowledge, word).items()
        if said
    ]
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "forward"), Path(folder, "reverse")
        eflomal.Aligner(n_samplers=2).align(*texts, *map(str, files), priors_input=priors)
        with files[0].open() as forward, files[1].open() as reverse:
            for sides, *lines in zip(pairs(), forward, reverse, strict=True):
                yield _symmetrised(sides, *(_read(line, sides) for line in lines))


def _in_order(nodes: Sequence[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: node.at)


def _token(word: str) -> str:
    return "_".join(word.lower().split())


def _read(line: str, sides: Sides) -> set[tuple[int, int]]:
    rows, columns = ([nodes.index(node) for node in _in_order(nodes)] for nodes in sides)
    places = (link.partition("-") for link in line.split())
    return {(rows[int(row)], columns[int(column)]) for row, _, column in places}


def _symmetrised(
    sides: Sides, forward: set[tuple[int, int]], reverse: set[tuple[int, int]]
) -> Links:
    """Identical words, then what both ways agree on, then what either adds along an arc."""
    links: Links = []
    partners: dict[Node, list[Node]] = {}
    either = sorted(forward ^ reverse)
    for row, column in [*identical(*sides), *sorted(forward & reverse), *either, *either]:
        one, other = sides[0][row], sides[1][column]
        ours, theirs = partners.get(one, []), partners.get(other, [])
        grows = (not ours and touches(one, theirs)) or (not theirs and touches(other, ours))
        if not (ours or theirs) or (grows and not one.protected and not other.protected):
            links.append((row, column))
            partners[one], partners[other] = [*ours, other], [*theirs, one]
    return links
