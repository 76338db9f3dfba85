"""Compiles values, calls and the trees that a rule creates into closures over its bindings."""

from collections.abc import Callable, Sequence
from typing import Any

from shalt.rewriting import functions
from shalt.rewriting import syntax as s
from shalt.rewriting.run import BUILT, RUN, Bindings, Datum, check_value
from shalt.rewriting.scope import Scope, suggestion
from shalt.structures.errors import ShaltError
from shalt.structures.tree import Tree

Evaluate = Callable[[Bindings], Any]
Build = Callable[[Bindings], list[Tree]]
Setter = Callable[[Tree, Bindings], None]


def constant(value: s.Condition, scope: Scope) -> s.Constant | None:
    """The value, if it is known before the rule runs."""
    if isinstance(value, s.Name) and scope.find(value.name) is None:
        return s.Constant(value.name)
    return value if isinstance(value, s.Constant) else None


def compile_value(value: s.Value, scope: Scope) -> Evaluate:
    if (known := constant(value, scope)) is not None:
        word = known.value
        return lambda bound: word
    match value:
        case s.Name(name, place):
            return compile_trees([s.Term(name, place)], scope, in_place=False)
        case s.Trees(terms):
            return compile_trees(terms, scope, in_place=False)
        case s.Variable(name):
            return lambda bound: bound[RUN].variables.get(name)
        case s.Property():
            return _property(value, scope)
        case s.Lookup(table, key):
            look_up, read = scope.program.words(table).get, compile_word(key, scope, table.place)
            return lambda bound: look_up(read(bound))
        case s.Concatenation(parts):
            return _concatenation([compile_word(part, scope, None) for part in parts])
    assert isinstance(value, s.Call)
    return _call(value, scope)


def compile_word(value: s.Value, scope: Scope, place: s.Place | None) -> Evaluate:
    """A value that must not be trees."""
    evaluate = compile_value(value, scope)
    if constant(value, scope) or isinstance(value, s.Property | s.Lookup | s.Concatenation):
        return evaluate

    def word(bound: Bindings) -> Datum:
        datum: Datum = evaluate(bound)
        if isinstance(datum, list):
            raise (place or bound[RUN].active.place).error("expected a word here, but got trees")
        return datum

    return word


def owners(name: str, place: s.Place, scope: Scope) -> Build:
    """The very nodes that a name or a variable holds."""
    if not name.startswith("@"):
        return scope.trees(scope.slot(name, place))

    def held(bound: Bindings) -> list[Tree]:
        datum = bound[RUN].variables.get(name)
        if isinstance(datum, str):
            raise place.error(f"{name} holds the word {datum!r}, not trees")
        return datum or []

    return held


def _property(value: s.Property, scope: Scope) -> Evaluate:
    name, slot = value.name, scope.find(value.owner)
    if slot is not None and scope.is_node(slot):
        if name == s.CATEGORY:
            return lambda bound: bound[slot].category
        return lambda bound: bound[slot].properties.get(name)
    trees = owners(value.owner, value.place, scope)

    def of_first(bound: Bindings) -> str | None:
        for tree in trees(bound):
            return tree.category if name == s.CATEGORY else tree.properties.get(name)
        return None

    return of_first


def _concatenation(parts: list[Evaluate]) -> Evaluate:
    def concatenate(bound: Bindings) -> str | None:
        word = "".join([part(bound) or "" for part in parts])
        if len(word) > 1000:
            bound[RUN].spend(len(word) // 1000)
        return word or None

    return concatenate


def compile_setter(name: str, value: s.Value, place: s.Place, scope: Scope) -> Setter:
    known = constant(value, scope)
    if known is not None and name != s.CATEGORY:
        word = known.value

        def set_constant(tree: Tree, bound: Bindings) -> None:
            if word is None:
                tree.properties.pop(name, None)
            else:
                tree.properties[name] = word

        return set_constant
    evaluate = compile_word(value, scope, place)

    def set_computed(tree: Tree, bound: Bindings) -> None:
        word = evaluate(bound)
        if name in bound[RUN].declared:
            check_value(bound[RUN].declared, name, word, place)
        if name == s.CATEGORY:
            tree.category = word or tree.category
        elif word is None:
            tree.properties.pop(name, None)
        else:
            tree.properties[name] = word

    return set_computed


# Calls


def _call(call: s.Call, scope: Scope) -> Evaluate:
    if call.kind == "lisp":
        return _function_call(call, scope)
    procedures = scope.program.procedures
    match call.kind, call.arguments:
        case "sg", (s.Name() | s.Property() as callee, argument):
            name, trees = _callee(callee, scope), _argument(argument, call, scope)
            return lambda bound: _apply(procedures[name], trees(bound), bound)
        case "dic", (entry, identifier, argument):
            trees = _argument(argument, call, scope)
            word = compile_word(entry, scope, call.place)
            rule = compile_word(_spelled(identifier), scope, call.place)
            return lambda bound: _apply(
                procedures.get(s.dictionary_key(word(bound), rule(bound))), trees(bound), bound
            )
        case "dic", (entry, identifier):
            word = compile_word(entry, scope, call.place)
            feature = compile_word(_spelled(identifier), scope, call.place)
            entries = {key: listed.words for key, listed in scope.program.word_lists.items()}
            return lambda bound: entries.get(s.dictionary_key(word(bound), ""), {}).get(
                feature(bound)
            )
        case "built", (
            (s.Name() as function, argument, s.Name("tree"), last)
            | (s.Name() as function, argument, last)
        ):
            return _built_in(function, _argument(argument, call, scope), last, scope)
    usage = {"sg": "NAME %(TREES)", "dic": "WORD NAME %(TREES)", "built": "NAME %(TREES) tree X"}
    raise call.place.error(f"this call takes ({usage[call.kind]})")


def _callee(mention: s.Name | s.Property, scope: Scope) -> str:
    """`NAME.sg` reads like a property."""
    name = mention.owner if isinstance(mention, s.Property) else mention.name
    return scope.program.defined(s.Name(name, mention.place))


def _spelled(value: s.Value) -> s.Value:
    return s.Constant(value.name) if isinstance(value, s.Name) else value


def _argument(value: s.Value, call: s.Call, scope: Scope) -> Build:
    if isinstance(value, s.Variable | s.Name):
        value = s.Trees((s.Term(value.name, call.place),))
    if not isinstance(value, s.Trees):
        raise call.place.error("this call needs trees to work on, such as %(NP VP)")
    build = compile_trees(value.terms, scope, in_place=False)

    def indexed(bound: Bindings) -> list[Tree]:
        # The rule tells the index of its own changes only when all its operations are done.
        forest = build(bound)
        bound[RUN].admit(forest)
        return forest

    return indexed


def _apply(procedure: Any, forest: list[Tree], bound: Bindings) -> list[Tree]:
    if procedure is not None:
        procedure(forest, bound[RUN])
    return forest


def _built_in(function: s.Name, trees: Build, last: s.Value, scope: Scope) -> Evaluate:
    name = function.name.lower().replace("_", "-")
    if name in ("map-sg", "map-sgn") and isinstance(last, s.Name | s.Property):
        callee, procedures = _callee(last, scope), scope.program.procedures
        return lambda bound: functions.map_readings(trees(bound), procedures[callee], bound[RUN])
    if name not in functions.SELECTIONS:
        known = ", ".join(["map-sg", "map-sgn", *functions.SELECTIONS])
        raise function.place.error(f"unknown built-in function {name}: choose from {known}")
    select = functions.SELECTIONS[name]
    argument = compile_word(_spelled(last), scope, function.place)

    def selection(bound: Bindings) -> list[Tree]:
        try:
            return select(trees(bound), argument(bound) or "NIL")
        except ValueError as error:
            raise function.place.error(f"{name}: {error}") from None

    return selection


def _function_call(call: s.Call, scope: Scope) -> Evaluate:
    match call.arguments:
        case (s.Name(name) | s.Constant(str(name)), *rest):
            arguments = [compile_value(argument, scope) for argument in rest]
        case _:
            raise call.place.error("call-lisp takes the name of a function, then its arguments")
    registered = scope.program.functions
    function = registered.get(name) or registered.get(name.lower())
    if function is None:
        raise call.place.error(f"no function {name} is registered{suggestion(name, registered)}")

    def call_function(bound: Bindings) -> Datum:
        given = [argument(bound) for argument in arguments]
        try:
            result = function(*given)
        except (ShaltError, RecursionError):
            raise
        except Exception as error:
            raise call.place.error(f"the function {name} failed: {error}") from error
        if isinstance(result, Tree | list):
            forest = [result] if isinstance(result, Tree) else result
            if not all(isinstance(tree, Tree) for tree in forest):
                raise call.place.error(f"the function {name} gave a list that is not of trees")
            bound[RUN].admit(forest)
            return forest
        if result is None or isinstance(result, bool):
            return "T" if result else None
        word = f"{result:.15g}" if isinstance(result, float) else str(result)
        bound[RUN].spend(len(word) // 1000)
        return word or None

    return call_function


# Trees


def compile_trees(terms: Sequence[s.Term], scope: Scope, *, in_place: bool) -> Build:
    """In place, a matched node is moved, and copied only if it is needed twice."""
    creation = _Creation(terms, scope, in_place)
    build, snapshots = creation.sequence(terms), creation.snapshots
    if not snapshots:
        return build

    def build_from_snapshots(bound: Bindings) -> list[Tree]:
        for slot, take in snapshots:
            bound[slot] = take(bound)
        return build(bound)

    return build_from_snapshots


class _Creation:
    def __init__(self, terms: Sequence[s.Term], scope: Scope, in_place: bool) -> None:
        self.scope, self.in_place = scope, in_place
        self.moved: set[tuple[int | None, bool]] = set()
        # What must be read before any node is given other daughters.
        self.snapshots: list[tuple[int, Build]] = []
        every = [part for part in s.parts(tuple(terms)) if isinstance(part, s.Term)]
        self.whole = {scope.find(term.name) for term in every if term.daughters is None}
        self.bare = {scope.find(t.name) for t in every if t.daughters is None and not t.splice}

    def sequence(self, terms: Sequence[s.Term]) -> Build:
        builders = [self._term(term) for term in terms]

        def build(bound: Bindings) -> list[Tree]:
            forest: list[Tree] = []
            for builder in builders:
                forest += builder(bound)
            return forest

        return build

    def _term(self, term: s.Term) -> Build:
        is_new = self.scope.find(term.name) is None and term.name[0] != "@" and not term.splice
        source = _new_node(s.category_of(term.name)) if is_new else self._source(term)
        setters = [compile_setter(*setting, term.place, self.scope) for setting in term.settings]
        daughters = None if term.daughters is None else self.sequence(term.daughters)
        changed = is_new or bool(setters)
        if not changed and daughters is None:
            return source

        def build(bound: Bindings) -> list[Tree]:
            forest = source(bound)
            for tree in forest:
                for setter in setters:
                    setter(tree, bound)
                if changed:
                    bound[RUN].kinds |= bound[RUN].classify(tree)
            if daughters is not None:
                if not forest:
                    return daughters(bound)
                if len(forest) > 1:
                    raise term.place.error(f"{term.name} is several nodes, so it cannot be a head")
                forest[0].children = daughters(bound)
            return forest

        return build

    def _source(self, term: s.Term) -> Build:
        nodes, slot = owners(term.name, term.place, self.scope), self.scope.find(term.name)
        movable = (
            self.in_place
            and slot is not None
            and (slot, term.splice) not in self.moved
            and not (term.splice and slot in self.bare)
            and self.whole.isdisjoint(self.scope.ancestors.get(slot, ()))
        )
        self.moved.add((slot, term.splice))
        if movable and not term.splice:
            return nodes

        def take(bound: Bindings) -> list[Tree]:
            forest = nodes(bound)
            if term.splice:
                forest = [child for tree in forest for child in tree.children]
            elif term.daughters is not None:
                return [Tree(tree.category, tree.properties.copy()) for tree in forest]
            if not movable:
                forest = bound[RUN].copy(forest)
                if bound[BUILT] is not None:
                    bound[BUILT].update((id(tree), tree) for tree in forest)
            return forest

        snapshot = self.scope.reserve()
        self.snapshots.append((snapshot, take))
        return lambda bound: bound[snapshot]


def _new_node(category: str) -> Build:
    def new_node(bound: Bindings) -> list[Tree]:
        tree = Tree(category, {}, [])
        bound[RUN].size += 1
        if bound[BUILT] is not None:
            bound[BUILT][id(tree)] = tree
        return [tree]

    return new_node
