"""How a GWL rule passes over a forest whose readings share their structure.

No node is changed in place, since other readings may hold it: a rule works on copies of the few
levels that its pattern reaches. What lies under a shared node is rewritten once for all.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Expression
from shalt.rewriting.index import ANYTHING, Accepts, acceptor
from shalt.rewriting.patterns import Pattern
from shalt.rewriting.readings import (
    PACKED,
    SEQ,
    as_reading,
    common_end,
    pack,
    readings,
    trees_of,
    with_children,
)
from shalt.rewriting.run import APPLIED, BUILT, END, RUN, Bindings
from shalt.rewriting.scope import Scope
from shalt.rewriting.traversal import Match, Rewrite, Visit
from shalt.structures.tree import Tree


class _Undecided(Exception):
    """The match depends on which reading of this dummy node is taken."""

    def __init__(self, dummy: Tree) -> None:
        self.dummy = dummy


class PatternOverReadings(Pattern):
    """An item takes a dummy node whole, unless the rule has to tell its readings apart."""

    def __init__(self, rule: s.Rule, scope: Scope) -> None:
        super().__init__(rule.pattern, rule.conditions, scope)
        inspected = {scope.find(name) for name in _inspected(rule)}
        for slots, _ in self.shared:
            inspected |= slots
        self.whole: dict[int, Accepts] = {}
        self.apart: set[int] = set()
        self.names_dummy = False
        for slot, node in self.nodes.items():
            categories = self.kinds[slot].get(s.CATEGORY, ANYTHING)
            if categories.among and categories.words & PACKED:
                self.names_dummy = True
            elif not isinstance(node, s.Node):
                continue
            elif (
                slot in inspected
                or self.own[slot]
                or node.daughters is not None
                or (rule.readings == "apart" and not self._is_gap(node))
            ):
                self.apart.add(slot)
            elif self.kinds[slot]:
                self.whole[slot] = acceptor(self.kinds[slot])
        self.levels = 1 + max(map(len, scope.ancestors.values()), default=0)

    def _test(self, slot: int) -> Expression:
        accepts, apart = acceptor(self.kinds[slot]), slot in self.apart
        if not apart and slot not in self.whole:
            return self._plain_test(slot)

        def starts(tree: Tree) -> bool:
            if tree.category == SEQ:
                return any(map(starts, tree.children[:1])) or not tree.children
            return any(map(starts, tree.children)) if tree.category in PACKED else accepts(tree)

        def accepts_readings(tree: Tree) -> bool:
            if tree.category not in PACKED:
                return accepts(tree)
            possible = [*filter(starts, readings([tree]))]
            if possible and (apart or any(each.category == SEQ for each in possible)):
                raise _Undecided(tree)
            return bool(possible)

        return self.scope.code.call(accepts_readings, "tree")

    def narrow(self, bound: Bindings) -> None:
        """Leaves to each dummy node that was taken whole only the readings that matched."""
        for slot, accepts in self.whole.items():
            taken = bound[slot] or []
            for tree in taken if isinstance(taken, list) else [taken]:
                if tree.category in PACKED:
                    tree.children = [*filter(accepts, readings([tree]))]
                    if len(tree.children) == 1:
                        (only,) = tree.children
                        tree.category, tree.properties = only.category, only.properties
                        tree.children = only.children


def _inspected(rule: s.Rule) -> Iterator[str]:
    """The names whose properties or daughters the action or the new tree depends on."""
    parts = [*s.parts((rule.operations, rule.creation))]
    targets = {id(part.target) for part in parts if isinstance(part, s.Assignment)}
    for part in parts:
        match part:
            case s.Property(name) if id(part) not in targets:
                yield name
            case s.Has(s.Name(name)):
                yield name
            case s.Term(name) if part.splice or part.settings or part.daughters is not None:
                yield name


def sharing_traversal(
    rule: s.Rule, pattern: PatternOverReadings, match: Match, rewrite: Rewrite
) -> Visit:
    def visit(forest: list[Tree], bound: Bindings) -> None:
        forest[:] = _Pass(rule, pattern, match, rewrite, bound, {}).sisters(forest, 1)

    return visit


@dataclass
class _Pass:
    rule: s.Rule
    pattern: PatternOverReadings
    match: Match
    rewrite: Rewrite
    bound: Bindings
    # Each node is kept beside its result, so that its id stays its own.
    done: dict[tuple[str, int, int], tuple[Tree, Tree]]

    def sisters(self, trees: list[Tree], level: int) -> list[Tree]:
        if self.rule.top_to_bottom:
            return [self.below(tree, level) for tree in self.scan(trees)]
        return self.scan([self.below(tree, level) for tree in trees])

    def below(self, tree: Tree, level: int) -> Tree:
        if not tree.children or level == self.rule.depth or id(tree) in (self.bound[BUILT] or ()):
            return tree
        key = "below", id(tree), level if self.rule.depth else 0
        if key not in self.done:
            if tree.category in PACKED:
                children = self.each_reading(tree, lambda reading: self.below(reading, level))
            elif tree.category == SEQ:
                children = [self.below(child, level) for child in tree.children]
            else:
                children = self.sisters(tree.children, level + 1)
            self.done[key] = tree, with_children(tree, children)
        return self.done[key][1]

    def each_reading(self, dummy: Tree, change: Callable[[Tree], Tree]) -> list[Tree]:
        """A rule that stops at its first match still has one in every reading."""
        before = after = self.bound[APPLIED]
        changed = []
        for reading in dummy.children:
            self.bound[APPLIED] = before
            changed.append(change(reading))
            after = after or self.bound[APPLIED]
        self.bound[APPLIED] = after
        return changed

    def scan(self, trees: list[Tree]) -> list[Tree]:
        trees, position = trees.copy(), 0
        while position < len(trees) and not (self.rule.once and self.bound[APPLIED]):
            if (found := self.apply_at(trees, position)) is not None:
                made, end = found
                trees[position:end] = made
                position += len(made)
            else:
                if trees[position].category in PACKED:
                    trees[position] = self.within(trees[position])
                position += 1
        return trees

    def within(self, dummy: Tree) -> Tree:
        """A match that lies inside one reading leaves the others as they are."""

        def scanned(reading: Tree) -> Tree:
            trees = self.scan(trees_of(reading))
            if reading.category == SEQ and len(trees) != 1:
                return with_children(reading, trees)
            return as_reading(trees)

        key = "within", id(dummy), 0
        if key not in self.done:
            self.done[key] = dummy, with_children(dummy, self.each_reading(dummy, scanned))
        return self.done[key][1]

    def apply_at(self, trees: list[Tree], start: int) -> tuple[list[Tree], int] | None:
        """What the rule makes of the sisters from `start`, and where those that it took end."""
        cases = [*self.cases(trees, start)]
        # How many sisters each match leaves after it.
        tails = [len(case) - end for case, end in cases if end]
        inside = trees[start].category in PACKED and not self.pattern.names_dummy
        if not tails or (inside and min(tails) >= len(trees) - start - 1):
            return None
        if self.rule.readings == "together":
            cases = [(case, end) for case, end in cases if end]
        tail = min(*tails, common_end([trees, *(case for case, _ in cases)]))
        results = [self.rewritten(case, start, end) if end else case for case, end in cases]
        made = pack([result[start : len(result) - tail] for result in results], self.bound[RUN])
        return made, len(trees) - tail

    def cases(self, trees: list[Tree], start: int) -> Iterator[tuple[list[Tree], int]]:
        """Each choice of readings that the pattern tells apart, and the end of its match or 0."""
        try:
            matched = self.match(trees, start, self.bound) and self.bound[END] > start
        except _Undecided as undecided:
            dummy = undecided.dummy
        else:
            yield trees, self.bound[END] if matched else 0
            return
        for reading in dummy.children:
            self.bound[RUN].spend(1 + len(trees) // 4)
            chosen = _choose(trees[start:], dummy, reading, self.pattern.levels)
            yield from self.cases(trees[:start] + chosen, start)

    def rewritten(self, trees: list[Tree], start: int, end: int) -> list[Tree]:
        originals: dict[int, tuple[Tree, Tree]] = {}
        copies = _copies(trees[start:end], self.pattern.levels, originals)
        result = [*trees[:start], *copies, *trees[end:]]
        # Only a variable that an earlier case has set can make this second match differ.
        if [found for _, found in self.cases(result, start)] != [end]:
            return trees
        self.pattern.narrow(self.bound)
        end = self.rewrite(result, start, self.bound)
        result[start:end] = _restored(result[start:end], originals, set())
        return result


def _choose(trees: Iterable[Tree], dummy: Tree, reading: Tree, levels: int) -> list[Tree]:
    chosen: list[Tree] = []
    for tree in trees:
        if tree is dummy:
            chosen += trees_of(reading)
        elif levels > 1 and tree.children:
            chosen.append(with_children(tree, _choose(tree.children, dummy, reading, levels - 1)))
        else:
            chosen.append(tree)
    return chosen


def _copies(trees: list[Tree], levels: int, originals: dict[int, tuple[Tree, Tree]]) -> list[Tree]:
    if not levels:
        return trees.copy()
    copies = []
    for tree in trees:
        children = _copies(tree.children, levels - (tree.category not in PACKED), originals)
        copies.append(copy := Tree(tree.category, tree.properties.copy(), children))
        originals[id(copy)] = copy, tree
    return copies


def _restored(
    trees: list[Tree], originals: dict[int, tuple[Tree, Tree]], seen: set[int]
) -> list[Tree]:
    """Puts back the shared original of each copy that the rule did not change."""
    restored = []
    for tree in trees:
        if id(tree) not in seen:
            seen.add(id(tree))
            tree.children[:] = _restored(tree.children, originals, seen)
        _, original = originals.get(id(tree), (tree, tree))
        same = (tree.category, tree.properties) == (original.category, original.properties)
        if same and with_children(original, tree.children) is original:
            tree = original
        restored.append(tree)
    return restored
