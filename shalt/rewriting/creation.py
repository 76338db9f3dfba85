"""Compiles the trees that a rule creates."""

from collections.abc import Callable, Sequence

from shalt.rewriting import syntax as s
from shalt.rewriting.code import Expression, Lines, indented
from shalt.rewriting.index import ANYTHING, Flags, Values
from shalt.rewriting.run import BUILT, FLAGS, RUN, Bindings
from shalt.rewriting.scope import Scope
from shalt.structures.tree import Tree

SetProperty = Callable[[Expression, Values, str, s.Value, s.Place, Scope], Lines]


def new_node(target: str, category: str, scope: Scope) -> Lines:
    return [
        f"{target} = Tree({scope.code.constant(category)}, {{}}, [])",
        f"bound[{RUN}].size += 1",
        f"if bound[{BUILT}] is not None:",
        f"\tbound[{BUILT}][id({target})] = {target}",
        *raising(scope.program.index.raised_by_new(category)),
    ]


def raising(flags: Flags) -> Lines:
    """Tells the index of a node that is new or has changed."""
    if len(flags) > 4:
        return raising_each(str(flags))
    return [f"bound[{FLAGS}][{flag:d}] = True" for flag in flags]


def raising_each(flags: Expression) -> Lines:
    return [f"for flag in {flags}:", f"\tbound[{FLAGS}][flag] = True"]


class Creation:
    def __init__(
        self, terms: Sequence[s.Term], scope: Scope, in_place: bool, set_property: SetProperty
    ) -> None:
        self._terms, self._scope, self._in_place = terms, scope, in_place
        self._set_property = set_property
        self._moved: set[tuple[int | None, bool]] = set()
        every = [part for part in s.parts(tuple(terms)) if isinstance(part, s.Term)]
        self._whole = {scope.find(term.name) for term in every if term.daughters is None}
        self._bare = {scope.find(t.name) for t in every if t.daughters is None and not t.splice}
        # What must be read before any node is given other daughters.
        self._snapshots: Lines = []
        self._steps: Lines = []

    def lines(self) -> Lines:
        made = self._sequence(self._terms)
        return [*self._snapshots, *self._steps, f"made = {made}"]

    def _sequence(self, terms: Sequence[s.Term]) -> Expression:
        return f"[{', '.join([self._term(term) for term in terms])}]"

    def _term(self, term: s.Term) -> Expression:
        """An item of a list: one node, or a starred forest."""
        scope, name = self._scope, f"made{len(self._steps)}"
        slot = scope.find(term.name)
        if slot is None and term.name[0] != "@" and not term.splice:
            self._steps += new_node(name, category := s.category_of(term.name), scope)
            return self._node(name, scope.categories_of_new(category), term)
        movable = self._moves(slot, term)
        if movable and not term.splice and scope.is_node(slot):
            return self._node(f"bound[{slot}]", scope.categories(slot), term)
        forest = self._forest(term, movable)
        if not term.settings and term.daughters is None:
            return f"*{forest}"
        self._steps.append(f"{name} = {forest}")
        if term.settings:
            settings = self._settings("tree", ANYTHING, term)
            self._steps += [f"for tree in {name}:", *indented(settings)]
        if term.daughters is not None:
            daughters, code = self._sequence(term.daughters), scope.code
            self._steps.append(
                f"{name} = {code.constant(_headed)}({name}, {daughters}, {code.constant(term)})"
            )
        return f"*{name}"

    def _node(self, tree: Expression, categories: Values, term: s.Term) -> Expression:
        self._steps += self._settings(tree, categories, term)
        if term.daughters is not None:
            daughters = self._sequence(term.daughters)
            self._steps.append(f"{tree}.children = {daughters}")
        return tree

    def _settings(self, tree: Expression, categories: Values, term: s.Term) -> Lines:
        return [
            line
            for setting in term.settings
            for line in self._set_property(tree, categories, *setting, term.place, self._scope)
        ]

    def _moves(self, slot: int | None, term: s.Term) -> bool:
        """Whether these very nodes can be taken. They can be only once."""
        movable = (
            self._in_place
            and slot is not None
            and (slot, term.splice) not in self._moved
            and not (term.splice and slot in self._bare)
            and self._whole.isdisjoint(self._scope.ancestors.get(slot, ()))
        )
        self._moved.add((slot, term.splice))
        return movable

    def _forest(self, term: s.Term, movable: bool) -> Expression:
        code, forest = self._scope.code, self._scope.owners(term.name, term.place)
        if movable and not term.splice:
            return forest
        if term.splice and self._scope.is_node(slot := self._scope.find(term.name)):
            forest = f"bound[{slot}].children[:]"
        elif term.splice:
            forest = code.call(_daughters, forest)
        if term.daughters is not None and not term.splice:
            forest = code.call(_childless, forest)
        elif not movable:
            forest = code.call(_copies, forest, "bound")
        name = f"snapshot{len(self._snapshots)}"
        self._snapshots.append(f"{name} = {forest}")
        return name


def _daughters(forest: list[Tree]) -> list[Tree]:
    return [child for tree in forest for child in tree.children]


def _childless(forest: list[Tree]) -> list[Tree]:
    return [Tree(tree.category, tree.properties.copy()) for tree in forest]


def _copies(forest: list[Tree], bound: Bindings) -> list[Tree]:
    copies: list[Tree] = bound[RUN].copy(forest)
    if bound[BUILT] is not None:
        bound[BUILT].update((id(tree), tree) for tree in copies)
    return copies


def _headed(heads: list[Tree], daughters: list[Tree], term: s.Term) -> list[Tree]:
    """A head that is absent leaves its daughters in its place."""
    if len(heads) > 1:
        raise term.place.error(f"{term.name} is several nodes, so it cannot be a head")
    for head in heads:
        head.children = daughters
    return heads or daughters
