"""Ambiguity in a tree: a PARA or DUMMY node, with a daughter for each reading."""

from collections.abc import Iterable, Iterator, Sequence

from shalt.rewriting.run import Run
from shalt.structures.tree import Tree

PARA, DUMMY, SEQ = "PARA", "DUMMY", "SEQ"
PACKED = frozenset([PARA, DUMMY])


def as_reading(forest: list[Tree]) -> Tree:
    return forest[0] if len(forest) == 1 else Tree(SEQ, {}, forest)


def trees_of(reading: Tree) -> list[Tree]:
    return reading.children if reading.category == SEQ else [reading]


def readings(forest: Iterable[Tree]) -> Iterator[Tree]:
    """The trees, with each packed node replaced by its readings."""
    for tree in forest:
        if tree.category in PACKED:
            yield from readings(tree.children)
        else:
            yield tree


def with_children(tree: Tree, children: list[Tree]) -> Tree:
    """The tree itself if it has these daughters, or else a new node that has."""
    if len(children) == len(tree.children) == common_start([children, tree.children]):
        return tree
    return Tree(tree.category, tree.properties.copy(), children)


def common_start(forests: Sequence[Sequence[Tree]]) -> int:
    """How many trees at the start of these forests are the very same."""
    for count, trees in enumerate(zip(*forests, strict=False)):
        if any(tree is not trees[0] for tree in trees):
            return count
    return min(map(len, forests))


def common_end(forests: Sequence[Sequence[Tree]]) -> int:
    return common_start([forest[::-1] for forest in forests])


def pack(forests: Sequence[list[Tree]], run: Run) -> list[Tree]:
    """One forest with all these as its readings, and a dummy node only where they differ."""
    distinct: list[list[Tree]] = []
    run.spend(len(forests) ** 2 // 16)
    for forest in forests:
        if forest not in distinct:
            distinct.append(forest)
    first = distinct[0]
    if len(distinct) == 1:
        return first
    start = common_start(distinct)
    end = common_end([forest[start:] for forest in distinct])
    middles = [forest[start : len(forest) - end] for forest in distinct]
    if _differ_in_one_daughter(middles):
        node = with_children(middles[0][0], pack([tree.children for (tree,) in middles], run))
    else:
        node = Tree(DUMMY, {}, [*readings(map(as_reading, middles))])
        run.shared = True
        for tree in (node, *node.children):
            run.notice(tree)
    return [*first[:start], node, *first[len(first) - end :]]


def _differ_in_one_daughter(forests: Sequence[list[Tree]]) -> bool:
    if any(len(forest) != 1 or forest[0].category in PACKED for forest in forests):
        return False
    first, *others = trees = [tree for (tree,) in forests]
    daughters = [tree.children for tree in trees]
    return (
        all(
            (tree.category, tree.properties, len(tree.children))
            == (first.category, first.properties, len(first.children))
            for tree in others
        )
        and common_start(daughters) + common_end(daughters) == len(first.children) - 1
    )
