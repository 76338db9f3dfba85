"""The GWL notation."""

import re
from typing import Any, Literal, TypeVar

from lark import Token

from shalt.rewriting import syntax as s
from shalt.rewriting.notations.common import Reader, Section
from shalt.rewriting.notations.naming import Meaning, Names, Written, dictionary_entry, substitute
from shalt.structures.tree_notation import unquote

D = TypeVar("D", bound=s.Definition)

# Each operator's repetition, and whether it takes nodes of any category.
_OPERATORS = {
    "!": (None, False),
    "?": (None, True),
    "+": ("some", False),
    "&": ("optional", False),
    "~": ("any", True),
    "*": ("any", False),
}
_MODES: list[dict[str, bool | Literal["apart"]]] = [
    {"once": True, "top_to_bottom": True},
    {"once": True},
    {"top_to_bottom": True},
    {"repeat": True},
    {},
    {"readings": "apart"},
]
_ORDERS: list[s.Order] = ["first", "until-failure", "each", "first-again", "all", "shared"]


class GwlReader(Reader):
    notation = "gwl"

    def _open(self, kind: type[D], parts: list[Any], **fields: Any) -> D:
        head, end = parts[0], parts[-1]
        name, ended = (_name(token.rpartition(".")[0]) for token in (head, end))
        if name.lower() != ended.lower():
            raise self.place(end).error(f"expected {name}. End")
        return kind(name=name, place=self.place(head), last_line=end.line, **fields)

    def _digit(self, token: Token, what: str, most: int) -> int:
        if not re.fullmatch(r"[0-9]{1,3}", token) or int(token) > most:
            raise self.place(token).error(f"the {what} must be from 0 to {most}, not {token}")
        return int(token)

    def rule(self, parts: list[Any]) -> list[s.Definition]:
        rule = self._open(s.Rule, parts, readings="together")
        body = parts[1:-1]
        conditions = tuple(each for name, part in body if name == "condition" for each in part)
        types = {each: kind for name, part in body if name == "VAR-DEF" for each, kind in part}
        sections = self._declare(rule, [part for part in body if part[0] != "condition"])
        for option, token in sections.get("INST", ()):
            if option == "depth":
                rule.depth = self._digit(token, "depth", 200) + 1
            else:
                vars(rule).update(_MODES[self._digit(token, "mode", 5)])
        rule.variables = dict.fromkeys(types)
        names = Names()
        rule.pattern = names.pattern(sections["TREE1"])

        def resolve(syntax: Any) -> Any:
            return names.resolve(_with_variables(syntax, types))

        rule.pattern = _with_variables(rule.pattern, types)
        rule.conditions, rule.operations = resolve(conditions), resolve(sections.get("ACTION", ()))
        if "TREE2" in sections:
            rule.creation = resolve(sections["TREE2"]).terms
        _check_types(rule, types, names)
        return [rule]

    def part(self, parts: list[Any]) -> list[s.Definition]:
        part = self._open(s.Subgrammar, parts)
        sections = self._declare(part, parts[1:-2])
        is_grammar = re.fullmatch(r"grammar|.*-gr", part.name, re.IGNORECASE)
        part.order = sections.get("order", "halting" if is_grammar else "each")
        types = dict(sections.get("VAR-DEF", ()))
        part.variables, part.members = dict.fromkeys(types), _with_variables(parts[-2], types)
        return [part]

    def extension(self, parts: list[Any]) -> list[s.Definition]:
        side = parts[0].rpartition(".")[2].strip().lower()
        return [self._open(s.Extension, parts, side=side, members=parts[1])]

    def dictionary(self, parts: list[Any]) -> list[s.Definition]:
        features = {part[0]: part[1] for part in parts[1:-1] if isinstance(part, tuple)}
        entry = self._open(s.WordList, parts, words=features)
        word = unquote(parts[0].rpartition(".")[0].strip()[: -len("-DIC")])
        entry.name = ""
        inner = self.start([part for part in parts[1:-1] if isinstance(part, list)])
        return dictionary_entry(word, [entry, *inner])

    def feature(self, parts: list[Any]) -> Section:
        return str(parts[0]), parts[1].value

    def instruction(self, parts: list[Section]) -> Section:
        return "INST", parts

    def option(self, parts: list[Token]) -> Section:
        return parts[0].lower(), parts[1]

    def order(self, parts: list[Token]) -> Section:
        return "order", _ORDERS[self._digit(parts[0], "order", 5)]

    def variables(self, parts: list[list[Section]]) -> Section:
        return "VAR-DEF", [each for part in parts for each in part]

    def declared(self, parts: list[Token]) -> list[Section]:
        (kind,) = (token.lower() for token in parts if token.type == "TYPE")
        return [("@" + token.lstrip("@"), kind) for token in parts if token.type != "TYPE"]

    def tree1(self, parts: list[Any]) -> Section:
        return "TREE1", parts[0]

    def bare_tree1(self, parts: list[Any]) -> Section:
        return "TREE1", (self.item(parts),)

    def label(self, parts: list[Any]) -> Written:
        prefix, name, operator, index, *tests = parts
        place = self.place(name)
        if prefix and operator:
            raise place.error(f"{name} has two operators")
        repetition, arbitrary = _OPERATORS[prefix or operator or "!"]
        meaning = Meaning(place, repetition, ["" if arbitrary else s.category_of(str(name))])
        return Written((f"{name}{index or ''}",), place, tuple(tests), meaning=meaning)

    def matching(self, parts: list[s.Condition]) -> Section:
        return "condition", parts

    def action(self, parts: list[Any]) -> Section:
        return "ACTION", parts[0]

    def tree2(self, parts: list[Any]) -> Section:
        return "TREE2", s.Trees(parts[0])

    def bare_tree2(self, parts: list[Any]) -> Section:
        return "TREE2", s.Trees((self.item(parts),))

    def member(self, parts: list[Token]) -> s.Name:
        return s.Name(_name(parts[0]), self.place(parts[0]))

    def loop(self, parts: list[Any]) -> s.While:
        return s.While(*parts)

    daughters = members = Reader.operations
    branch = Reader.if_


def _name(text: str) -> str:
    """The paper prints one name with long and with short dashes."""
    return re.sub("-+", "-", text.strip())


def _with_variables(syntax: Any, types: dict[str, str]) -> Any:
    """GWL writes a declared variable without its `@`."""

    def marked(part: Any) -> Any:
        if isinstance(part, s.Call) and part.kind == "dic":
            # The name of a dictionary feature is not the variable that is named after it.
            arguments = substitute(part.arguments, marked)
            names = [each for each in part.arguments[1:2] if isinstance(each, s.Name)]
            return part._replace(arguments=(*arguments[:1], *names, *arguments[1 + len(names) :]))
        if not isinstance(part, s.Name | s.Property | s.Term) or f"@{part[0]}" not in types:
            return None
        if isinstance(part, s.Name):
            return s.Variable(f"@{part.name}")
        return type(part)(f"@{part[0]}", *substitute(tuple(part[1:]), marked))

    return substitute(syntax, marked)


def _check_types(rule: s.Rule, types: dict[str, str], names: Names) -> None:
    def kind(value: s.Value) -> str | None:
        match value:
            case s.Variable(name):
                return types.get(name)
            case s.Name(name):
                return "tree" if names.matched[name] else "feature"
            case s.Constant(None) | s.Call("lisp"):
                return None
            case s.Call("dic", (_, _)):
                return "feature"
        return "tree" if isinstance(value, s.Trees | s.Call) else "feature"

    for part in s.parts(rule.operations):
        if isinstance(part, s.Assignment) and isinstance(part.target, s.Variable):
            wanted, given = kind(part.target), kind(part.value)
            if wanted and given and wanted != given:
                name = part.target.name[1:]
                raise rule.place.error(f"{name} is a {wanted} variable, but is given a {given}")
