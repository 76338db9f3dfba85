"""Compiles a pattern with its conditions, testing each condition as early as it can be."""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

from shalt.rewriting import matchers as m
from shalt.rewriting import syntax as s
from shalt.rewriting.code import Expression, indented
from shalt.rewriting.conditions import all_of, among, compile_condition, conjuncts, restriction
from shalt.rewriting.index import ANYTHING, Either, Kind, Values, acceptor, by_selectivity
from shalt.rewriting.matchers import Matcher
from shalt.rewriting.readings import readings
from shalt.rewriting.scope import Scope
from shalt.rewriting.values import read_property
from shalt.structures.tree import Tree

Slots = frozenset[int]

_MAX_IMPLIED = 4
"""The index does not look at conditions that are nested deeper."""


def compile_check(condition: s.Condition, scope: Scope) -> Expression:
    return compile_condition(condition, scope, _has)


def _has(has: s.Has, scope: Scope) -> Expression:
    mothers = scope.owners(*has.owner)
    match = Pattern(has.pattern, (), scope).matcher(m.SUCCEED).at("mother.children", "position")
    each = ["for position in range(len(mother.children)):", *indented(match)]
    return scope.code.result_of([f"for mother in {mothers}:", *indented(each)])


class Pattern:
    """From right to left, the outermost items are matched backwards, against reversed sisters."""

    def __init__(
        self,
        items: Sequence[s.Item],
        conditions: Iterable[s.Condition],
        scope: Scope,
        right_to_left: bool = False,
    ) -> None:
        self.items, self.scope, self.right_to_left = tuple(items), scope, right_to_left
        scope.declare(items)
        self.nodes = {scope.slots[each.name]: each for each in _named(items)}
        self.kinds: dict[int, dict[str, Values]] = {slot: {} for slot in self.nodes}
        self.own: dict[int, list[s.Condition]] = {slot: [] for slot in self.nodes}
        self.shared: list[tuple[Slots, s.Condition]] = []
        for slot, node in self.nodes.items():
            if isinstance(node, s.Node):
                if node.categories is not None:
                    self.kinds[slot][s.CATEGORY] = Values(node.categories)
                conditions = [*node.conditions, *conditions]
        for condition in conjuncts(conditions):
            self._file(condition)
        for slot, kind in self.kinds.items():
            scope.matched[slot] = kind.get(s.CATEGORY, ANYTHING)
        self._opening: int | None = None

    def _file(self, condition: s.Condition) -> None:
        slots = frozenset(self.scope.mentioned(condition) & self.nodes.keys())
        about_presence = any(isinstance(part, s.Name) for part in (condition, *condition[:1]))
        if (
            len(slots) != 1
            or (about_presence and not isinstance(condition, s.Has))
            or isinstance(self.nodes[slot := min(slots)], s.Group)
        ):
            self.shared.append((slots, condition))
        elif (found := restriction(condition, self.scope)) is not None:
            name, kind = found[0].name, self.kinds[slot]
            kind[name] = kind.get(name, ANYTHING).intersection(found[1])
        else:
            self.own[slot].append(condition)

    def required(self) -> list[Kind | Either]:
        """The kinds of node that every match includes."""
        required: list[Kind | Either] = []
        conditions = [condition for _, condition in self.shared]
        for slot, node in self.nodes.items():
            above = [self.nodes[each] for each in self.scope.ancestors[slot]]
            if any(each.least == 0 or len(getattr(each, "alternatives", "")) > 1 for each in above):
                continue
            if node.least and self.kinds[slot]:
                required.append(self.kinds[slot])
            for condition in self.own[slot] if node.least else ():
                if isinstance(condition, s.Has):
                    required += Pattern(condition.pattern, (), self.scope).required()
                else:
                    conditions.append(condition)
        return required + [each for condition in conditions for each in self._implied(condition)]

    def _implied(self, condition: s.Condition, depth: int = 0) -> list[Kind | Either]:
        """The kinds of node without which a condition cannot hold."""
        if (found := restriction(condition, self.scope)) is not None:
            (owner, name, _), values = found
            slot = self.scope.find(owner)
            if slot in self.nodes and self.scope.is_node(slot) and not self.scope.sees_readings:
                return [{s.CATEGORY: self.scope.matched[slot], name: values}]
        match condition:
            case s.Search(s.Property() as tested):
                return self._implied(tested)
            case s.Junction(junction, parts) if depth < _MAX_IMPLIED:
                each = [self._implied(part, depth + 1) for part in parts]
                if junction == "and":
                    return [kind for kinds in each for kind in kinds]
                return [Either(each)] if all(each) else []
        return []

    def opening(self) -> Expression:
        """Takes the test of the first node out of the matcher, to spare a call at most nodes."""
        first = self.items[-1 if self.right_to_left else 0] if self.items else None
        if not isinstance(first, s.Node) or first.least == 0:
            return "True"
        test = self._test(slot := self.scope.slots[first.name])
        self._opening = slot if first.most == 1 else None
        return test

    def matcher(self, then: Matcher) -> Matcher:
        match = self._sequence(self.items, frozenset(), then, self.right_to_left)
        return self._checked([c for slots, c in self.shared if not slots], match)

    def _test(self, slot: int) -> Expression:
        """Whether the variable `tree` holds a node of the slot's kind."""
        if not self.scope.sees_readings:
            return self._plain_test(slot)
        accepts = acceptor(self.kinds[slot])

        def accepts_a_reading(tree: Tree) -> bool:
            return accepts(tree) or any(map(accepts, readings([tree])))

        return self.scope.code.call(accepts_a_reading, "tree")

    def _plain_test(self, slot: int) -> Expression:
        kind, scope = self.kinds[slot], self.scope
        names = [*kind.keys() & {s.CATEGORY}, *by_selectivity(kind)]
        return all_of([among(read_property("tree", n, scope), kind[n], scope.code) for n in names])

    def _slots(self, items: Iterable[s.Item]) -> Slots:
        return frozenset(self.scope.slots[each.name] for each in _named(items))

    def _checked(self, conditions: Sequence[s.Condition], then: Matcher) -> Matcher:
        checks = [compile_check(condition, self.scope) for condition in conditions]
        return m.checked(all_of(checks), then) if checks else then

    def _due(self, before: Slots, after: Slots, then: Matcher) -> Matcher:
        """Tests the conditions whose last name has just been bound."""
        checks = [
            self._shared_check(condition, slots)
            for slots, condition in self.shared
            if slots <= after and not slots <= before
        ]
        return m.checked(all_of(checks), then) if checks else then

    def _shared_check(self, condition: s.Condition, slots: Slots) -> Expression:
        """A comparison must hold of every node that a run or an optional item took, if any."""
        check = compile_check(condition, self.scope)
        if isinstance(condition[0] if isinstance(condition, s.Not) else condition, s.Comparison):
            for slot in slots:
                if slot in self.scope.runs:
                    check = _of_each(slot, check, self.scope)
                elif slot in self.scope.optional:
                    check = f"(bound[{slot}] is None or {check})"
        return check

    def _sequence(
        self, items: Sequence[s.Item], known: Slots | None, then: Matcher, backwards: bool = False
    ) -> Matcher:
        """`known` is what is bound before the items; None leaves shared conditions for later."""
        ordered = list(items[::-1] if backwards else items)
        while ordered:
            item, then = ordered.pop(), m.shallow(self.scope.code, then)
            if isinstance(item, s.Edge):
                then = m.edge(not ordered, then)
                continue
            gap = None
            if _is_one(item) and ordered and self._is_gap(ordered[-1]) and not backwards:
                gap = ordered.pop()
            taken = [item] if gap is None else [gap, item]
            before = None if known is None else known | self._slots(ordered)
            if before is not None:
                then = self._due(before, before | self._slots(taken), then)
            if isinstance(item, s.Node) and isinstance(gap, s.Node):
                slot = self.scope.slots[item.name]
                test, rest = self._test(slot), self._within(item, then)
                then = m.seek(
                    self.scope.slot_if_used(gap.name), slot, test, self._shortest(gap), rest
                )
            else:
                then = self._item(item, then, backwards)
        return m.shallow(self.scope.code, then)

    def _shortest(self, node: s.Node) -> bool:
        return node.shortest and not self.right_to_left

    def _is_gap(self, item: s.Item) -> bool:
        if not isinstance(item, s.Node) or (item.least, item.most) != (0, None):
            return False
        slot = self.scope.slots[item.name]
        return not self.kinds[slot] and not self.own[slot] and item.daughters is None

    def _item(self, item: s.Node | s.Group | s.Disorder, then: Matcher, backwards: bool) -> Matcher:
        if isinstance(item, s.Disorder):
            return self._disorder(item.items, then, backwards)
        slot = self.scope.slots[item.name]
        if item.most is None:
            return self._repetition(item, then, backwards)
        if item.least:
            return self._once(item, then, backwards)
        then = m.shared(self.scope.code, then)
        present = self._once(item, then, backwards)
        return m.first_of([present, m.cleared([*self._slots([item]), slot], then)])

    def _once(self, item: s.Node | s.Group, then: Matcher, backwards: bool) -> Matcher:
        slot = self.scope.slots[item.name]
        if isinstance(item, s.Node):
            if slot == self._opening:
                return m.given(slot, self._within(item, then))
            return m.one(slot, self._test(slot), self._within(item, then))
        start, inner = self.scope.reserve(), [*self._slots([item])]
        close = m.close_group(slot, start, backwards, m.shared(self.scope.code, then))
        alternatives = [self._sequence(each, None, close, backwards) for each in item.alternatives]
        return m.open_group(start, m.first_of([m.cleared(inner, each) for each in alternatives]))

    def _within(self, node: s.Node, then: Matcher) -> Matcher:
        """What is left to match once the node itself is bound: its conditions and daughters."""
        slot = self.scope.slots[node.name]
        if node.daughters is not None:
            saved, daughters, rest = self.scope.reserve(), list(node.daughters), None
            if daughters and isinstance(last := daughters[-1], s.Node) and self._is_gap(last):
                rest = self.scope.slot_if_used(last.name)
                daughters.pop()
            whole = len(daughters) == len(node.daughters)
            inside = self._sequence(daughters, None, m.ascend(saved, whole, rest, then))
            then = m.descend(slot, saved, inside)
        # While a run is being matched, its slot holds one member at a time.
        runs = self.scope.runs
        self.scope.runs = runs - {slot}
        then = self._checked(self.own[slot], then)
        self.scope.runs = runs
        return then

    def _repetition(self, item: s.Node | s.Group, then: Matcher, backwards: bool) -> Matcher:
        slot, code = self.scope.slots[item.name], self.scope.code
        member = (
            None if self._is_gap(item) else self._once(item, m.FINISH, backwards).function(code)
        )
        if inner := self._slots([item]) - {slot}:
            forwards = self._once(item, m.FINISH, False).function(code)
            then = m.last_repetition(slot, [*inner], forwards, then)
        shortest = isinstance(item, s.Node) and (
            item.shortest if backwards else self._shortest(item)
        )
        return m.run_of(slot, member, item.least, shortest, backwards, then)

    def _disorder(self, items: Sequence[s.Item], then: Matcher, backwards: bool) -> Matcher:
        code = self.scope.code
        then = m.shared(code, then)

        @functools.cache
        def rest(left: frozenset[int]) -> Matcher:
            if not left:
                return then
            # An optional item that is tried first would match nothing and hide a longer match.
            present = [self._present(items[each], rest(left - {each}), backwards) for each in left]
            if all(getattr(items[each], "least", 1) == 0 for each in left):
                present.append(m.cleared([*self._slots(items[each] for each in left)], then))
            return m.shared(code, m.first_of(present))

        return rest(frozenset(range(len(items))))

    def _present(self, item: s.Item, then: Matcher, backwards: bool) -> Matcher:
        if isinstance(item, s.Node | s.Group):
            item = item._replace(least=1)
        return self._sequence([item], None, then, backwards)


def _of_each(slot: int, check: Expression, scope: Scope) -> Expression:
    return scope.code.result_of([
        f"trees, failed = bound[{slot}], False",
        "for tree in trees or ():",
        f"\tbound[{slot}] = [tree]",
        f"\tif failed := not {check}:",
        "\t\tbreak",
        f"bound[{slot}] = trees",
        "return not failed",
    ])  # fmt: skip


def _is_one(item: s.Item) -> bool:
    return isinstance(item, s.Node) and item.least == item.most == 1


def _named(items: Iterable[Any]) -> list[s.Node | s.Group]:
    named: list[s.Node | s.Group] = []
    for item in items:
        if isinstance(item, s.Node):
            named += [item, *_named(item.daughters or ())]
        elif isinstance(item, s.Group):
            named += [item, *(each for inner in item.alternatives for each in _named(inner))]
        elif isinstance(item, s.Disorder):
            named += _named(item.items)
    return named
