"""The GRADE notation."""

import re
from typing import Any, TypeVar

from lark import Token

from shalt.rewriting import syntax as s
from shalt.rewriting.notations.common import Reader, Section
from shalt.rewriting.notations.naming import GAP, Names, Written, dictionary_entry
from shalt.structures.tree_notation import unquote

D = TypeVar("D", bound=s.Definition)

_ORDERS: dict[str, s.Order] = {"1": "first", "2": "each", "3": "first-again", "4": "each-again"}
_INSTRUCTIONS: dict[str, tuple[str, bool | int]] = {
    "left_to_right": ("right_to_left", False),
    "right_to_left": ("right_to_left", True),
    "bottom_to_top": ("top_to_bottom", False),
    "bottom_up": ("top_to_bottom", False),
    "top_to_bottom": ("top_to_bottom", True),
    "top_down": ("top_to_bottom", True),
    "repeat": ("repeat", True),
    "once": ("once", True),
    "root": ("depth", 1),
}
# The paper names the options, but does not print what stands around them.
_FILLERS = {"and", "mode", "order", "traverse", "traversal", "traverse_path", "path", "direction"}


class GradeReader(Reader):
    notation = "grade"

    # Definitions. Each gives itself, followed by those that were written inside it.

    def _open(self, kind: type[D], parts: list[Any], **fields: Any) -> D:
        head, end = parts[0], parts[-1]
        name, _, suffix = head.rpartition(".")
        ending, _, ended = end[4:].partition(".")
        if ending != suffix or (ended and unquote(ended) != unquote(name)):
            raise self.place(end).error(f"expected end_{suffix}.{name}")
        return kind(name=unquote(name), place=self.place(head), last_line=end.line, **fields)

    def rule(self, parts: list[Any]) -> list[s.Definition]:
        rule = self._open(s.Rule, parts)
        sections = self._declare(rule, parts[1:-1])
        if "matching_condition" not in sections:
            raise rule.place.error(f"{rule.name} has no matching_condition")
        for word, token in sections.get("matching_instruction", ()):
            if word not in _INSTRUCTIONS:
                known = ", ".join(_INSTRUCTIONS)
                raise self.place(token).error(f"unknown instruction {token}: choose from {known}")
            setattr(rule, *_INSTRUCTIONS[word])
        pattern, *clauses = sections["matching_condition"]
        names = Names()
        for clause in clauses:
            if isinstance(clause, list):
                names.define(*clause)
        rule.pattern = names.pattern(pattern)
        rule.conditions = names.resolve(tuple(c for c in clauses if not isinstance(c, list)))
        rule.operations = names.resolve(sections.get("substructure_operation", ()))
        if "creation" in sections:
            rule.creation = names.resolve(sections["creation"]).terms
        rule.aliases = names.aliases
        names.check()
        return [rule]

    def subgrammar(self, parts: list[Any]) -> list[s.Definition]:
        subgrammar = self._open(s.Subgrammar, parts)
        sections = self._declare(subgrammar, parts[1:-1])
        for word, token in sections.get("sg_mode", ()):
            if re.fullmatch(r"non_?deterministic(_parallel+(ed)?)?|parallel+(ed)?", word):
                subgrammar.order = "parallel"
                break
            if (order := _ORDERS.get(word.removeprefix("order").strip("_"))) is not None:
                subgrammar.order = order
            elif word != "deterministic":
                raise self.place(token).error(
                    f"unknown mode {token}: choose order(1) to order(4) or "
                    "nondeterministic_paralleled"
                )
        subgrammar.members, inner = _members(sections.get("rr_in_sg", []))
        return [subgrammar, *inner]

    def extension(self, parts: list[Any]) -> list[s.Definition]:
        members, inner = _members(parts[1:-1])
        side = str(parts[0]).rpartition(".")[2]
        return [self._open(s.Extension, parts, side=side, members=members), *inner]

    def network(self, parts: list[Any]) -> list[s.Definition]:
        network = self._open(s.Network, parts)
        sections = self._declare(network, parts[1:-1])
        network.entry, network.statements = sections.get("entry"), sections.get("network", ())
        return [network]

    def dictionary(self, parts: list[Any]) -> list[s.Definition]:
        return dictionary_entry(self._open(s.Definition, parts).name, self.start(parts[1:-1]))

    def dictionary_rule(self, parts: list[Token]) -> list[s.Definition]:
        members = (self.member(parts[1:]),)
        return [s.Subgrammar(name=str(parts[0]), place=self.place(parts[0]), members=members)]

    def word_list(self, parts: list[Any]) -> list[s.Definition]:
        listed = self._open(s.WordList, parts, words={})
        for row in filter(None, parts[1:-1]):
            if parts[0].endswith(".set"):
                listed.words.update({word or "NIL": word for word in row})
            elif len(row) > 1:
                listed.words.update({word or "NIL": row[-1] for word in row[:-1]})
            else:
                raise listed.place.error(f"{row[0]!r} has no value in the table {listed.name}")
        return [listed]

    def row(self, parts: list[s.Constant]) -> list[str | None]:
        return [word.value for word in parts]

    # Declaration parts

    def directory(self, parts: list[Token]) -> Section:
        pairs = zip(parts[::2], parts[1::2], strict=True)
        return "directory", {str(name): remark[1:-1].strip() for name, remark in pairs}

    def properties(self, parts: list[Any]) -> Section:
        return "properties", {name: values for name, values in parts if values}

    def declared(self, parts: list[Any]) -> Section:
        return str(parts[0]), frozenset(word.value or "NIL" for word in parts[1:])

    def variables(self, parts: list[Any]) -> Section:
        return "variables", dict(parts)

    def initial(self, parts: list[Any]) -> Section:
        return str(parts[0]), parts[1].value if len(parts) > 1 else None

    def instruction(self, parts: list[Token]) -> Section:
        return "matching_instruction", _options(parts)

    def mode(self, parts: list[Token]) -> Section:
        return "sg_mode", _options(parts)

    # The matching condition part

    def matching(self, parts: list[Any]) -> Section:
        return "matching_condition", parts

    def meaning(self, parts: list[Any]) -> list[Any]:
        names = [name.strip() for name in parts[0][:-1].split(",")]
        shape = parts[1] if isinstance(parts[1], tuple) else (None, parts[1])
        return [names, self.place(parts[0]), *shape]

    def repetition(self, parts: list[Any]) -> Section:
        return str(parts[0]), parts[1] if len(parts) > 1 else []

    def alternatives(self, parts: list[Any]) -> list[Any]:
        return [part.value or "NIL" if isinstance(part, s.Constant) else part for part in parts]

    def pattern(self, parts: list[Any]) -> Any:
        return parts[0]

    def daughters(self, parts: list[Any]) -> tuple[Any, ...]:
        return tuple(self._mark(part) if isinstance(part, Token) else part for part in parts)

    def _mark(self, token: Token) -> Written | s.Edge:
        return Written((GAP,), self.place(token)) if token == GAP else s.Edge()

    def label(self, parts: list[Any]) -> Written:
        names = tuple(str(part) for part in parts if isinstance(part, Token))
        return Written(names, self.place(parts[0]), tuple(parts[len(names) :]))

    # The substructure operation and creation parts

    def substructure(self, parts: list[Any]) -> Section:
        return "substructure_operation", parts[0]

    def creation(self, parts: list[Any]) -> Section:
        return "creation", parts[0]

    # Control

    def members(self, parts: list[Any]) -> Section:
        return "rr_in_sg", parts

    def member(self, parts: list[Token]) -> s.Name:
        return s.Name(str(parts[0]).partition(".")[0], self.place(parts[0]))

    node = member

    def entry(self, parts: list[Token]) -> Section:
        return "entry", self.mention(parts[0])

    def links(self, parts: list[s.Statement]) -> Section:
        return "network", tuple(parts)

    def node_label(self, parts: list[Token]) -> s.Label:
        return s.Label(*self.mention(parts[0]))

    def goto(self, parts: list[Token]) -> s.Goto:
        return s.Goto(self.mention(parts[0]) if parts else None)

    exit = goto
    link = Reader.if_
    branch = Reader.operations


def _options(tokens: list[Token]) -> list[tuple[str, Token]]:
    words = [(token.lower().replace("-", "_"), token) for token in tokens]
    return [(word, token) for word, token in words if word not in _FILLERS]


def _members(parts: list[Any]) -> tuple[tuple[s.Name, ...], list[s.Definition]]:
    """The names of the members, and the rules that were defined in place."""
    names = (p if isinstance(p, s.Name) else s.Name(p[0].name, p[0].place) for p in parts)
    return tuple(names), [part[0] for part in parts if isinstance(part, list)]
