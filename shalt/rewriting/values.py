"""Compiles values and calls into expressions over a rule's bindings."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from shalt.rewriting import functions
from shalt.rewriting import syntax as s
from shalt.rewriting.code import Expression, Lines
from shalt.rewriting.creation import Creation, raising, raising_each
from shalt.rewriting.index import Values
from shalt.rewriting.run import RUN, Datum, Procedure, Run, check_value
from shalt.rewriting.scope import Scope, suggestion
from shalt.structures.errors import ShaltError
from shalt.structures.tree import Tree

_RUN = f"bound[{RUN}]"


def constant(value: s.Condition, scope: Scope) -> s.Constant | None:
    """The value, if it is known before the rule runs."""
    if isinstance(value, s.Name) and scope.find(value.name) is None:
        return s.Constant(value.name)
    return value if isinstance(value, s.Constant) else None


def compile_value(value: s.Value, scope: Scope) -> Expression:
    code = scope.code
    if (known := constant(value, scope)) is not None:
        return code.constant(known.value)
    match value:
        case s.Name(name, place):
            return _copies([s.Term(name, place)], scope)
        case s.Trees(terms):
            return _copies(terms, scope)
        case s.Variable(name):
            return f"{_RUN}.variables.get({code.constant(name)})"
        case s.Property(owner, name, place):
            if scope.is_node(slot := scope.find(owner)):
                return read_property(f"bound[{slot}]", name, scope)
            return code.call(_of_first, scope.owners(owner, place), code.constant(name))
        case s.Lookup(table, key):
            return code.call(scope.program.words(table).get, compile_word(key, scope, table.place))
        case s.Concatenation(parts):
            return code.call(_joined, _RUN, *(compile_word(part, scope, None) for part in parts))
    assert isinstance(value, s.Call)
    return _function_call(value, scope) if value.kind == "lisp" else _call(value, scope)


def compile_word(value: s.Value, scope: Scope, place: s.Place | None) -> Expression:
    """A value that must not be trees."""
    datum = compile_value(value, scope)
    if constant(value, scope) or isinstance(value, s.Property | s.Lookup | s.Concatenation):
        return datum
    return scope.code.call(_word, _RUN, scope.code.constant(place), datum)


def compile_trees(terms: Sequence[s.Term], scope: Scope, *, in_place: bool) -> Lines:
    """Leaves the trees in `made`. In place, a matched node is moved, unless it is needed twice."""
    return Creation(terms, scope, in_place, set_property).lines()


def read_property(tree: Expression, name: str, scope: Scope) -> Expression:
    if name == s.CATEGORY:
        return f"{tree}.category"
    return f"{tree}.properties.get({scope.code.constant(name)})"


def set_property(
    tree: Expression, categories: Values, name: str, value: s.Value, place: s.Place, scope: Scope
) -> Lines:
    """`categories` are those that the tree can have."""
    code, known, index = scope.code, constant(value, scope), scope.program.index
    key = code.constant(name)
    remove = f"{tree}.properties.pop({key}, None)"
    if known is not None and name != s.CATEGORY:
        word = code.constant(known.value)
        change = remove if known.value is None else f"{tree}.properties[{key}] = {word}"
        return [change, *raising(index.raised_by(categories, name, known.value))]
    lines = [f"word = {compile_word(value, scope, place)}"]
    if name in scope.program.declared:
        lines.append(code.call(check_value, f"{_RUN}.declared", key, "word", code.constant(place)))
    if name == s.CATEGORY:
        return [*lines, f"{tree}.category = word or {tree}.category", f"{_RUN}.notice({tree})"]
    lines += ["if word is None:", f"\t{remove}", "else:", f"\t{tree}.properties[{key}] = word"]
    table, other = index.raised_by_words(categories, name)
    if table or other:
        lines += raising_each(f"{code.constant(table)}.get(word, {other})")
    return lines


def _copies(terms: Sequence[s.Term], scope: Scope) -> Expression:
    return scope.code.result_of([*compile_trees(terms, scope, in_place=False), "return made"])


def _word(run: Run, place: s.Place | None, datum: Datum) -> str | None:
    if isinstance(datum, list):
        raise (place or run.active.place).error("expected a word here, but got trees")
    return datum


def _of_first(trees: list[Tree], name: str) -> str | None:
    if not trees:
        return None
    return trees[0].category if name == s.CATEGORY else trees[0].properties.get(name)


def _joined(run: Run, *parts: str | None) -> str | None:
    word = "".join(filter(None, parts))
    if len(word) > 1000:
        run.spend(len(word) // 1000)
    return word or None


# Calls


def _call(call: s.Call, scope: Scope) -> Expression:
    code, procedures = scope.code, scope.program.procedures
    match call.kind, call.arguments:
        case "sg", (s.Name() | s.Property() as callee, argument):
            procedure = code.call(procedures.get, code.constant(_callee(callee, scope)))
            return code.call(_apply, _RUN, procedure, _argument(argument, call, scope))
        case "dic", (entry, identifier, argument):
            trees = _argument(argument, call, scope)
            word = compile_word(entry, scope, call.place)
            rule = compile_word(_spelled(identifier), scope, call.place)
            procedure = code.call(procedures.get, code.call(s.dictionary_key, word, rule))
            return code.call(_apply, _RUN, procedure, trees)
        case "dic", (entry, identifier):
            word = compile_word(entry, scope, call.place)
            feature = compile_word(_spelled(identifier), scope, call.place)
            return code.call(functools.partial(_feature, scope.program.word_lists), word, feature)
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


def _argument(value: s.Value, call: s.Call, scope: Scope) -> Expression:
    if isinstance(value, s.Variable | s.Name):
        value = s.Trees((s.Term(value.name, call.place),))
    if not isinstance(value, s.Trees):
        raise call.place.error("this call needs trees to work on, such as %(NP VP)")
    return _copies(value.terms, scope)


def _apply(run: Run, procedure: Procedure | None, forest: list[Tree]) -> list[Tree]:
    if procedure is not None:
        procedure(forest, run)
    return forest


def _feature(entries: Mapping[str, s.WordList], word: str | None, name: str) -> str | None:
    entry = entries.get(s.dictionary_key(word, ""))
    return entry.words.get(name) if entry else None


def _built_in(function: s.Name, trees: Expression, last: s.Value, scope: Scope) -> Expression:
    code, name = scope.code, function.name.lower().replace("_", "-")
    if name in ("map-sg", "map-sgn") and isinstance(last, s.Name | s.Property):
        procedure = code.call(scope.program.procedures.get, code.constant(_callee(last, scope)))
        return code.call(functions.map_readings, trees, procedure, _RUN)
    if name not in functions.SELECTIONS:
        known = ", ".join(["map-sg", "map-sgn", *functions.SELECTIONS])
        raise function.place.error(f"unknown built-in function {name}: choose from {known}")

    def selection(forest: list[Tree], argument: str | None) -> list[Tree]:
        try:
            return functions.SELECTIONS[name](forest, argument or "NIL")
        except ValueError as error:
            raise function.place.error(f"{name}: {error}") from None

    return code.call(selection, trees, compile_word(_spelled(last), scope, function.place))


def _function_call(call: s.Call, scope: Scope) -> Expression:
    match call.arguments:
        case (s.Name(name) | s.Constant(str(name)), *rest):
            arguments = [compile_value(argument, scope) for argument in rest]
        case _:
            raise call.place.error("call-lisp takes the name of a function, then its arguments")
    registered = scope.program.functions
    function = registered.get(name) or registered.get(name.lower())
    if function is None:
        raise call.place.error(f"no function {name} is registered{suggestion(name, registered)}")
    return scope.code.call(_guarded(function, name, call.place), _RUN, *arguments)


def _guarded(function: Callable[..., Any], name: str, place: s.Place) -> Callable[..., Datum]:
    def call(run: Run, *given: Datum) -> Datum:
        try:
            result = function(*given)
        except (ShaltError, RecursionError):
            raise
        except Exception as error:
            raise place.error(f"the function {name} failed: {error}") from error
        if isinstance(result, Tree | list):
            forest = [result] if isinstance(result, Tree) else result
            if not all(isinstance(tree, Tree) for tree in forest):
                raise place.error(f"the function {name} gave a list that is not of trees")
            run.admit(forest)
            return forest
        if result is None or isinstance(result, bool):
            return "T" if result else None
        word = f"{result:.15g}" if isinstance(result, float) else str(result)
        run.spend(len(word) // 1000)
        return word or None

    return call
