"""Reads `.pug` files, as docs/unification.md describes them."""

import functools
import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from shalt.formats.decoding import read_text
from shalt.structures.dependency import CATEGORIES, FEATURES, ROLES
from shalt.structures.errors import Place
from shalt.unification.rules import Assignment, Daughter, Definitions, Rule, Symbol

SUFFIX = ".pug"
LINK_FEATURES = frozenset({"MARKER", "TOPIC", "COMMA", "SIDE"})
MAX_EXPANSIONS = 1000
MAX_DAUGHTERS = 12


def grammar_files(path: Path) -> list[Path]:
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    return [file for file in files if file.suffix.lower() == SUFFIX]


def read_files(files: Sequence[Path]) -> Definitions:
    return read_texts({str(file): read_text(file) for file in files})


def read_texts(texts: Mapping[str, str]) -> Definitions:
    """`texts` is by file name. A rule replaces one of the same name in an earlier file."""
    definitions, lists = Definitions(), dict[str, list[str]]()
    readers = [_Reader(file, text, lists) for file, text in texts.items()]
    for reader in readers:
        reader.read_lists()
    rules: dict[str, list[Rule]] = {}
    for reader in readers:
        reader.declare(definitions)
        rules.update(reader.rules())
    definitions.rules = [rule for expanded in rules.values() for rule in expanded]
    _check_categories(definitions.rules)
    _check_recursion(definitions.rules)
    return definitions


@functools.cache
def _parser() -> Lark:
    notation = Path(__file__).with_name("notation.lark").read_text(encoding="utf-8")
    return Lark(notation, parser="lalr", propagate_positions=True)


class _Reader:
    def __init__(self, file: str, text: str, lists: dict[str, list[str]]) -> None:
        self._file, self._text, self._lists = file, re.sub(r"\r\n?", "\n", text), lists
        self._chosen: dict[str, str] = {}
        try:
            self._statements: list[Any] = _parser().parse(self._text).children
        except UnexpectedInput as error:
            if isinstance(error, UnexpectedToken):
                found = repr(str(error.token)) if error.token else "end of file: is a ; missing?"
            else:
                found = repr(self._text[error.pos_in_stream or 0])
            raise self._place(error).error(f"unexpected {found}") from None

    def read_lists(self) -> None:
        for statement in self._statements:
            if statement.data == "list":
                name, *values = statement.children
                self._lists[f"${name}"] = self._values(values)

    def declare(self, definitions: Definitions) -> None:
        for statement in self._statements:
            first, *rest = parts = statement.children
            if statement.data in ("forms", "words", "word_class") and first not in CATEGORIES:
                raise self._place(first).error(f"{first} is not one of {', '.join(CATEGORIES)}")
            match statement.data:
                case "forms":
                    definitions.forms[str(first)] = self._values(rest)
                case "words":
                    definitions.words += [f"{first}:{each}" for each in self._values(rest)]
                case "word_class":
                    for each in self._values(rest[1:]):
                        definitions.classes.setdefault(f"{first}:{each}", []).append(str(rest[0]))
                case "reserved":
                    definitions.reserved.update(self._values(parts))
                case "optional":
                    definitions.optional.update(self._values(parts))
                case "refuse":
                    definitions.refused.update(dict.fromkeys(self._values(rest), first[1:-1]))

    def rules(self) -> dict[str, list[Rule]]:
        found: dict[str, list[Rule]] = {}
        for statement in self._statements:
            if statement.data == "rule":
                name = statement.children[0]
                if name in found:
                    raise self._place(name).error(f"rule {name} is defined twice")
                found[str(name)] = list(self._expanded(statement))
        return found

    def _expanded(self, statement: Any) -> Iterator[Rule]:
        """One rule for each member of each list that it names."""
        names = list(dict.fromkeys(statement.scan_values(lambda token: token.type == "LIST")))
        members = [self._values([name]) for name in names]
        if math.prod(map(len, members)) > MAX_EXPANSIONS:
            raise self._place(names[0]).error(f"these lists make over {MAX_EXPANSIONS} rules")
        for choice in itertools.product(*members):
            self._chosen = dict(zip(names, choice, strict=True))
            yield self._rule(statement)

    def _rule(self, statement: Any) -> Rule:
        name, mother, *parts = statement.children
        kinds: dict[str, list[Any]] = {"equation": [], "cost": [], "prefer": [], "example": []}
        daughters = []
        for part in parts:
            if isinstance(part, Token):
                daughters.append(Daughter(Symbol(self._value(part), is_word=True)))
            elif part.data == "category":
                daughters.append(Daughter(self._symbol(part)))
            else:
                kinds[part.data].append(part.children)
        if len(daughters) > MAX_DAUGHTERS:
            raise self._place(name).error(f"a rule has at most {MAX_DAUGHTERS} daughters")
        head = self._solve(name, daughters, kinds["equation"])
        return Rule(
            str(name),
            self._symbol(mother),
            tuple(daughters),
            head,
            sum(float(cost) for (cost,) in kinds["cost"]),
            tuple((str(key), str(value)) for key, value in kinds["prefer"]),
            tuple(self._value(example) for (example,) in kinds["example"]),
            self._text[statement.meta.start_pos : statement.meta.end_pos],
            self._place(name),
        )

    def _solve(self, name: Token, daughters: list[Daughter], equations: list[list[Token]]) -> int:
        """Notes on each daughter what the equations say of it, and returns the head."""
        categories = [at for at, each in enumerate(daughters) if not each.symbol.is_word]
        indexes = {f"x{number}": at for number, at in enumerate(categories, 1)}
        head = categories[0] if len(categories) == 1 else -1

        def index(token: Token) -> int:
            if token not in indexes:
                raise self._place(token).error(f"this rule has no {token}")
            return indexes[token]

        for left, _, right in (each for each in equations if len(each) == 3):
            if left != "x0" or head not in (-1, index(right)):
                raise self._place(left).error("a rule has one head, written (x0 = xN)")
            head = index(right)
        if head < 0 and (categories or equations):
            raise self._place(name).error(f"rule {name} needs a head, such as (x0 = x1)")
        indexes["x0"] = head
        for left, feature, operator, right in (each for each in equations if len(each) == 4):
            if feature in ROLES:
                at = index(right)
                if at in (head, index(left)):
                    cause = f"cyclic unification: {right} would be its own {feature}"
                    raise self._place(right).error(cause)
                if index(left) != head or daughters[at].function or operator == "~":
                    cause = f"a daughter has one function, written (x0 {feature} = xN) or with >"
                    raise self._place(left).error(cause)
                own = daughters[at]._replace(function=str(feature), is_member=operator == ">")
            elif feature in FEATURES | LINK_FEATURES and operator != ">":
                at = index(left)
                assignment = Assignment(str(feature), self._value(right), operator == "~")
                own = daughters[at]._replace(assignments=(*daughters[at].assignments, assignment))
            else:
                kind = "function" if operator == ">" else "function or feature"
                raise self._place(feature).error(f"{feature} is no {kind} of an f-structure")
            daughters[at] = own
        return head

    def _symbol(self, category: Any) -> Symbol:
        name, *constraints = category.children
        values, variables = [], []
        for feature, *given in (each.children for each in constraints):
            if given[0].type == "VARIABLE":
                variables.append((str(feature), str(given[0])))
            else:
                values.append((str(feature), tuple(map(self._value, given))))
        return Symbol(str(name), False, tuple(values), tuple(variables))

    def _value(self, token: Token) -> str:
        return self._chosen[token] if token.type == "LIST" else token.strip('"')

    def _values(self, tokens: Sequence[Token]) -> list[str]:
        values = []
        for token in tokens:
            if token.type == "LIST" and token not in self._lists:
                raise self._place(token).error(f"no list is called {token[1:]}")
            values += self._lists[token] if token.type == "LIST" else [token.strip('"')]
        return values

    def _place(self, at: Any) -> Place:
        return Place(self._file, max(at.line or 1, 1), max(at.column or 1, 1), self._text)


def _check_categories(rules: list[Rule]) -> None:
    """A category has an f-structure in all its rules or in none, and each one is placed."""
    structured = dict.fromkeys(CATEGORIES, True)
    for rule in rules:
        if structured.setdefault(rule.mother.name, rule.head >= 0) != (rule.head >= 0):
            raise rule.place.error(f"{rule.mother.name} has a head in only some of its rules")
    for rule in rules:
        for at, (symbol, function, _, assignments) in enumerate(rule.daughters):
            if symbol.is_word:
                continue
            if symbol.name not in structured:
                raise rule.place.error(f"no rule makes {symbol.name}")
            placed = at == rule.head or bool(function)
            if structured[symbol.name] and not placed:
                raise rule.place.error(f"no equation gives {symbol.name} a function")
            if not structured[symbol.name] and (placed or assignments):
                raise rule.place.error(f"{symbol.name} is a function word and has no f-structure")


def _check_recursion(rules: list[Rule]) -> None:
    """A chart takes left recursion in its stride, unless the recursion reads no word."""
    below: dict[str, set[str]] = {}
    for rule in rules:
        if len(rule.daughters) == 1 and rule.head == 0:
            reached, pending = set(), [rule.daughters[0].symbol.name]
            while pending:
                reached.add(name := pending.pop())
                pending += below.get(name, set()) - reached
            if rule.mother.name in reached:
                cause = f"left recursion: {rule.mother.name} becomes itself without reading a word"
                raise rule.place.error(cause)
            below.setdefault(rule.mother.name, set()).add(rule.daughters[0].symbol.name)
