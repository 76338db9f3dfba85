"""What the two notations share: running lark, reporting its errors, conditions and values."""

import functools
import re
from pathlib import Path
from typing import Any

import lark
from lark import Token

from shalt.rewriting import syntax as s
from shalt.rewriting.notations.naming import SELF
from shalt.structures.tree_notation import MAX_DEPTH, unquote

Section = tuple[str, Any]

_OPERATORS = {"==": "=", "/=": "!=", "<>": "!="}
_TERMINALS = {
    "_STOP": "';'",
    "NAME": "a name",
    "STRING": "a quoted word",
    "PROPERTY": "a property",
    "VARIABLE": "a variable",
    "COMPARATOR": "a comparison",
    "END": "the end of the definition",
    "RR": "a definition",
    "BEGIN": "a definition",
    "_MATCHING": "a section",
    "_END_IF": "'end_if'",
}


@functools.cache
def _parser(notation: str) -> lark.Lark:
    files = (Path(__file__).with_name(f"{name}.lark") for name in ("common", notation))
    return lark.Lark("\n".join(file.read_text("utf-8") for file in files), parser="lalr")


class Reader(lark.Transformer[Token, list[s.Definition]]):
    """Turns lark's tree for one file into syntax. Each method is named after a lark rule."""

    notation: str

    def __init__(self, text: str, file: str) -> None:
        super().__init__(visit_tokens=False)
        self.text, self.file = re.sub(r"\r\n?", "\n", text), file

    def read(self) -> list[s.Definition]:
        try:
            return self.transform(self._parse())
        except lark.exceptions.VisitError as error:
            raise error.orig_exc from None

    def _parse(self) -> lark.Tree[Token]:
        parser: Any = _parser(self.notation).parse_interactive(self.text)
        depth = 0
        try:
            for token in parser.iter_parse():
                depth += (token.type in ("LPAR", "_HAS", "_VALUES")) - (token.type == "RPAR")
                if depth > MAX_DEPTH:
                    raise self.place(token).error(f"nested deeper than the limit of {MAX_DEPTH}")
            tree: lark.Tree[Token] = parser.feed_eof()
        except lark.UnexpectedInput as error:
            raise self._syntax_error(error, parser.accepts()) from None
        return tree

    def _syntax_error(self, error: lark.UnexpectedInput, accepted: set[str]) -> Exception:
        if getattr(getattr(error, "token", None), "type", "") == "$END":
            offset, found = len(self.text.rstrip()), "end of file"
        else:
            offset = error.pos_in_stream or 0
            found = repr(re.findall(r"[\w.@-]+|.", self.text[offset : offset + 40])[0])
        expected = {_TERMINALS[name] for name in accepted if name in _TERMINALS} | {
            repr(terminal.pattern.value)
            for terminal in _parser(self.notation).terminals
            if terminal.name in accepted and terminal.pattern.type == "str"
        }
        cause = f"syntax error: unexpected {found}"
        if expected:
            cause += f"; expected {' or '.join(sorted(expected))}"
        line, column = self.text.count("\n", 0, offset), self.text.rfind("\n", 0, offset)
        return s.Place(self.file, line + 1, offset - column, self.text).error(cause)

    def place(self, token: Token) -> s.Place:
        return s.Place(self.file, token.line or 1, token.column or 1, self.text)

    def mention(self, token: Token) -> s.Name:
        return s.Name(str(token), self.place(token))

    def start(self, parts: list[list[s.Definition]]) -> list[s.Definition]:
        return [definition for definitions in parts for definition in definitions]

    def _declare(self, definition: s.Definition, sections: list[Section]) -> dict[str, Any]:
        """Files the declaration parts in the definition, and returns the other sections."""
        others = {}
        for name, content in sections:
            if name == "examples":
                definition.examples += content
            elif name in ("directory", "properties", "variables"):
                getattr(definition, name).update(content)
            elif name in others:
                raise definition.place.error(f"{definition.name} has two {name} parts")
            else:
                others[name] = content
        return others

    def word(self, parts: list[Token]) -> s.Constant:
        word = unquote(parts[0])
        return s.Constant(None if word == "NIL" else word)

    constant = word

    def name(self, parts: list[Token]) -> s.Value:
        return s.Constant(None) if parts[0] == "NIL" else self.mention(parts[0])

    def variable(self, parts: list[Token]) -> s.Variable:
        return s.Variable(str(parts[0]))

    def property(self, parts: list[Token]) -> s.Property:
        owner, name = parts[0].split(".")
        return s.Property(owner, name, self.place(parts[0]))

    def lookup(self, parts: list[Any]) -> s.Lookup:
        return s.Lookup(s.Name(parts[0][:-1], self.place(parts[0])), parts[1])

    def value(self, parts: list[s.Value]) -> s.Concatenation:
        return s.Concatenation(tuple(parts))

    def call(self, parts: list[Any]) -> s.Call:
        kind = parts[0][5:10].lower()
        kind = "sg" if kind in ("sgn", "rr", "pg") else kind
        return s.Call(kind, tuple(parts[1:]), self.place(parts[0]))

    def condition(self, parts: list[s.Condition]) -> s.Junction:
        return s.Junction("or", tuple(parts))

    def conjunction(self, parts: list[s.Condition]) -> s.Junction:
        return s.Junction("and", tuple(parts))

    def negated(self, parts: list[s.Condition]) -> s.Not:
        return s.Not(parts[0])

    def comparison(self, parts: list[Any]) -> s.Condition:
        left, token, right = parts
        operator = _OPERATORS.get(token, str(token))
        if operator in ("<-", ":="):
            raise self.place(token).error("a condition cannot assign")
        if operator == "!=":
            return s.Not(s.Comparison("=", left, right))
        return s.Comparison(operator, left, right)

    def choices(self, parts: list[Any]) -> frozenset[str | None] | s.Name:
        if parts and isinstance(parts[0], Token):
            return self.mention(parts[0])
        return frozenset(word.value for word in parts)

    def membership(self, parts: list[Any]) -> s.Membership:
        return s.Membership(*parts)

    def exclusion(self, parts: list[Any]) -> s.Not:
        return s.Not(s.Membership(*parts))

    def search(self, parts: list[Any]) -> s.Search:
        return s.Search(parts[0], unquote(parts[1]), self.place(parts[1]))

    def failed_search(self, parts: list[Any]) -> s.Not:
        return s.Not(self.search(parts))

    def has(self, parts: list[Any]) -> s.Has:
        return s.Has(self.mention(parts[0]), parts[1])

    def operations(self, parts: list[Any]) -> tuple[Any, ...]:
        return tuple(parts)

    def assignment(self, parts: list[Any]) -> s.Assignment:
        target, sign, value = parts
        if sign not in ("<=", "<-", ":="):
            raise self.place(sign).error("expected '<=' to assign a value")
        return s.Assignment(target, value)

    def if_(self, parts: list[Any]) -> s.If:
        return s.If(parts[0], parts[1], parts[2] if len(parts) > 2 else ())

    def example(self, parts: list[Any]) -> s.Example:
        text_given, given, text_expected, expected = parts
        example = s.Example(unquote(given), unquote(expected), self.place(given))
        if text_given:
            return example._replace(text="given")
        return example._replace(text="expected") if text_expected else example

    def examples(self, parts: list[s.Example]) -> Section:
        return "examples", parts

    def item(self, parts: list[Any]) -> Any:
        return parts[0]._replace(daughters=parts[1]) if len(parts) > 1 else parts[0]

    def _own(self, token: Token) -> s.Property:
        return s.Property(SELF, str(token), self.place(token))

    def test(self, parts: list[Any]) -> s.Condition:
        name, operator, *values = parts
        tests = tuple(self.comparison([self._own(name), operator, value]) for value in values)
        if len(tests) == 1:
            return tests[0]
        return s.Junction("and" if isinstance(tests[0], s.Not) else "or", tests)

    def test_membership(self, parts: list[Any]) -> s.Condition:
        return s.Membership(self._own(parts[0]), parts[1])

    def test_exclusion(self, parts: list[Any]) -> s.Condition:
        return s.Not(self.test_membership(parts))

    def test_search(self, parts: list[Any]) -> s.Condition:
        return self.search([self._own(parts[0]), parts[1]])

    def trees(self, parts: list[Any]) -> s.Trees:
        return s.Trees(parts[0])

    terms = operations
    term = item
    joined = value

    def head(self, parts: list[Any]) -> s.Term:
        settings = tuple(zip(map(str, parts[1::2]), parts[2::2], strict=True))
        return s.Term(str(parts[0]), self.place(parts[0]), settings)

    gap = head

    def splice(self, parts: list[Any]) -> s.Term:
        return self.head(parts)._replace(splice=True)
