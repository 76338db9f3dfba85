"""Reads the .ask files of a question grammar."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from rdflib import RDF, RDFS, XSD, Literal, URIRef

from shalt.formats.decoding import read_text
from shalt.knowledge.expressions import SExpression, read_expressions
from shalt.questions import ks
from shalt.questions.networks import POP, Arc
from shalt.questions.rules import Rule, RuleReader
from shalt.questions.sparql import check_pattern
from shalt.structures.errors import NotationError

END = "?"


class Word(NamedTuple):
    word_class: str
    lemma: str
    forms: tuple[str, ...]


class Names(NamedTuple):
    """A word class whose words are the labels of an RDF class's instances."""

    word_class: str
    sort: str
    rdf_class: URIRef
    endings: tuple[str, ...]


class Source:
    """What the files declare, with every name checked."""

    def __init__(self, files: Sequence[Path]) -> None:
        self.starts: list[str] = []
        self.networks: list[str] = []
        self.states: dict[str, list[Arc]] = {}
        self.words: list[Word] = []
        self.names: list[Names] = []
        self.numbers: dict[str, str] = {}
        self.spellings: dict[str, str] = {}
        self.signature = ks.Signature()
        self.rules: dict[str, Rule] = {}
        self.prefixes = {"rdf": str(RDF), "rdfs": str(RDFS), "xsd": str(XSD)}
        self.data: Path | None = None
        self.asks_knowledge = False
        self.wording = ks.Wording()
        self.examples: list[str] = []
        self.declared: dict[str, SExpression] = {}
        """Where each state and rule stands, under `state NAME` or `rule NAME`."""
        self._read({str(file): read_text(file) for file in files})

    @property
    def word_classes(self) -> set[str]:
        closed = {word.word_class for word in self.words}
        return {END, *closed, *self.numbers, *(each.word_class for each in self.names)}

    def _read(self, texts: dict[str, str]) -> None:
        # In this order, each declaration needs only those before it.
        readers: dict[str, tuple[str, Callable[[SExpression], None]]] = {
            "prefix": ("NAME IRI", lambda e: self.prefixes.update({e.atoms[1]: e.atoms[2]})),
            "data": ("FILE", self._data),
            "answers": ("YES NO NONE", self._answers),
            "example": ("QUESTION", lambda e: self.examples.extend(e.atoms[1:])),
            "spelling": ("LETTER AS", lambda e: self.spellings.update({e.atoms[1]: e.atoms[2]})),
            "sort": ("NAME", self._sort),
            "quantifier": ("NAME FORCE", self._quantifier),
            "constant": ("NAME SORT VALUE", self._constant),
            "predicate": ("NAME PATTERN", self._predicate),
            "word": ("CLASS WORD", self._word),
            "names": ("CLASS SORT RDF-CLASS", self._names),
            "numbers": ("CLASS SORT", self._numbers),
            "network": ("NAME", self._network),
            "start": ("NETWORK", self._start),
            "rule": ("", self._rule),
        }
        expressions = [e for file, text in texts.items() for e in read_expressions(text, file)]
        try:
            for expression in expressions:
                if expression.keyword not in readers:
                    raise expression.fault(f"expected one of {', '.join(readers)}")
            for keyword, (shape, read) in readers.items():
                for expression in (each for each in expressions if each.keyword == keyword):
                    if len(expression.atoms) <= len(shape.split()):
                        raise expression.fault(f"expected ({keyword} {shape} ...)")
                    read(expression)
            self._check_arcs()
        except NotationError as error:
            text = texts[error.file]
            raise NotationError(error.cause, error.file, error.line, error.column, text) from None

    def _data(self, expression: SExpression) -> None:
        self.asks_knowledge = expression.atoms[1] == "knowledge"
        if not self.asks_knowledge:
            self.data = Path(expression.place.file).parent / expression.atoms[1]

    def _answers(self, expression: SExpression) -> None:
        self.wording = ks.Wording(*expression.atoms[1:4])

    def _sort(self, expression: SExpression) -> None:
        _, name, *above = expression.atoms
        if name in self.signature.sorts:
            raise expression.fault(f"the sort {name} is already declared")
        self.signature.sorts[name] = self._known_sort(above[0], expression) if above else ""

    def _known_sort(self, name: str, expression: SExpression) -> str:
        if name not in self.signature.sorts:
            raise expression.fault(f"declare the sort first: (sort {name})")
        return name

    def _declare(self, symbol: ks.Constant | ks.Quantifier | ks.Predicate, at: SExpression) -> None:
        if self.signature.symbols.setdefault(symbol.name, symbol) is not symbol:
            raise at.fault(f"{symbol.name} is already declared")

    def _quantifier(self, expression: SExpression) -> None:
        name, force = expression.atoms[1:3]
        if force not in ks.FORCES:
            raise expression.fault(f"{force} is not one of {', '.join(ks.FORCES)}")
        self._declare(ks.Quantifier(name, force), expression)

    def _constant(self, expression: SExpression) -> None:
        name, sort, text = expression.atoms[1:4]
        is_iri = text.partition(":")[0] in self.prefixes and ":" in text
        referent = self._iri(text, expression) if is_iri else Literal(text)
        self._declare(
            ks.Constant(name, self._known_sort(sort, expression), (referent,)), expression
        )

    def _iri(self, name: str, expression: SExpression) -> URIRef:
        prefix, _, local = name.partition(":")
        if prefix not in self.prefixes:
            raise expression.fault(f"declare the prefix first: (prefix {prefix} IRI)")
        return URIRef(self.prefixes[prefix] + local)

    def _predicate(self, expression: SExpression) -> None:
        _, name, *patterns = expression.atoms
        parameters = []
        for each in expression.lists:
            if len(each.atoms) != 2 or not each.keyword.startswith("?"):
                raise each.fault("expected a parameter and its sort, as in (?place TOWN)")
            parameters.append(ks.Variable(each.keyword[1:], self._known_sort(each.atoms[1], each)))
        if cause := check_pattern(patterns, self.prefixes):
            raise expression.fault(cause)
        self._declare(ks.Predicate(name, tuple(parameters), tuple(patterns)), expression)

    def _word(self, expression: SExpression) -> None:
        _, word_class, *forms = expression.atoms
        self.words.append(Word(word_class, forms[0], tuple(forms)))

    def _names(self, expression: SExpression) -> None:
        _, word_class, sort, rdf_class, *endings = expression.atoms
        sort, iri = self._known_sort(sort, expression), self._iri(rdf_class, expression)
        self.names.append(Names(word_class, sort, iri, tuple(endings or [""])))

    def _numbers(self, expression: SExpression) -> None:
        self.numbers[expression.atoms[1]] = self._known_sort(expression.atoms[2], expression)

    def _network(self, expression: SExpression) -> None:
        for state in expression.lists:
            if len(state.atoms) != 1 or not state.keyword or not state.lists:
                raise state.fault("expected a state and its arcs, as in (S (VERB S/VK) (S/VK) ())")
            self._place("state", state.keyword, state)
            self.states[state.keyword] = [
                Arc(label, arc.atoms[-1] if arc.atoms else POP)
                for arc in state.lists
                for label in arc.atoms[:-1] or [""]
            ]
        for name in expression.atoms[1:]:
            if name not in self.states or name in self.word_classes:
                raise expression.fault(f"{name} must name a state here, and no word class")
            self.networks.append(name)

    def _start(self, expression: SExpression) -> None:
        if unknown := [name for name in expression.atoms[1:] if name not in self.networks]:
            raise expression.fault(f"there is no network {unknown[0]}")
        self.starts += expression.atoms[1:]

    def _rule(self, expression: SExpression) -> None:
        names = [item for item in expression.items[1:-1] if isinstance(item, str)]
        if not names or len(names) != len(expression.items) - 2:
            raise expression.fault("expected (rule LABEL... TRANSLATION)")
        labels = {*self.networks, *self.word_classes, *(word.lemma for word in self.words)}
        rule = RuleReader(self.signature, labels).rule(expression.items[-1], expression, set())
        for name in names:
            if name not in labels:
                raise expression.fault(f"{name} is no network, word class or word")
            self._place("rule", name, expression)
            self.rules[name] = rule

    def _place(self, kind: str, name: str, expression: SExpression) -> None:
        first = self.declared.setdefault(f"{kind} {name}", expression)
        if first is not expression:
            raise expression.fault(f"the {kind} {name} is already defined at {first.place}")

    def _check_arcs(self) -> None:
        labels = {"", *self.networks, *self.word_classes}
        for state, arcs in self.states.items():
            fault = self.declared[f"state {state}"].fault
            for label, target in arcs:
                if label not in labels:
                    raise fault(f"{label} is no network or word class")
                if target != POP and target not in self.states:
                    raise fault(f"there is no state {target}")
