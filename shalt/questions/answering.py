"""From a question to its answer: words, parse, KS, SPARQL."""

from collections.abc import Callable
from pathlib import Path

from rdflib import Literal
from rdflib.term import Node

from shalt.knowledge.base import Knowledge, general_lexicon
from shalt.knowledge.notation import read_folder
from shalt.knowledge.rdf.files import read_graph
from shalt.knowledge.rdf.queries import run
from shalt.knowledge.rdf.reading import definitions_of
from shalt.questions import ks
from shalt.questions.data import GraphData, KnowledgeData, tokens
from shalt.questions.evaluation import evaluate
from shalt.questions.grammar import QuestionGrammar
from shalt.questions.parser import Parser, ParseTree
from shalt.questions.sparql import Query, compile_question
from shalt.questions.words import Words, nearest
from shalt.runtime.resources import shipped
from shalt.structures.errors import LimitError, ShaltError

MAX_WORDS = 40


class Answerer:
    """`data` replaces the grammar's own. `knowledge` is called only if the grammar asks it."""

    def __init__(
        self,
        grammar: QuestionGrammar,
        data: Path | None = None,
        knowledge: Callable[[], Knowledge] = Knowledge,
    ) -> None:
        self._grammar, self._source = grammar, grammar.source
        self._data = self._open(data or grammar.source.data, knowledge)
        self._words = Words(grammar.source, self._data)

    def parse(self, question: str) -> list[ParseTree]:
        words = tokens(question)
        if len(words) > MAX_WORDS:
            raise LimitError(f"the question is longer than the limit of {MAX_WORDS} words")
        readings = self._words.read(words)
        parser = Parser(self._grammar.networks, readings)
        if words and (trees := parser.parse(self._grammar.starts)):
            return trees
        known = {i for at, found in enumerate(readings) for r in found for i in range(at, r.end)}
        unknown = [at for at in range(len(words)) if at not in known]
        at = unknown[0] if unknown else max(parser.expected, default=0)
        if at >= len(words):
            raise self._not_understood("the question ends too early")
        fitting = self._words.known(parser.expected.get(at) or self._source.word_classes)
        cause = f"unknown word {words[at]!r}" if unknown else f"{words[at]!r} does not fit here"
        if close := nearest(words[at], fitting, 0 if unknown else 70):
            cause += f"; the nearest known words are {', '.join(close)}"
        raise self._not_understood(cause)

    def translate(self, question: str) -> ks.Expression:
        """The KS of the first reading that is well sorted."""
        clashes = []
        for tree in self.parse(question):
            try:
                value = evaluate(self._grammar.attributes, tree)
            except ks.SortError as clash:
                clashes.append(clash)
                continue
            if len(value) == 1 and isinstance(value[0], ks.Formula | ks.Lambda | ks.Quantified):
                return value[0]
        if not clashes:
            raise self._not_understood("its words make no question")
        cause = str(clashes[0])
        if close := nearest(str(clashes[0].term), self._words.of_sorts(clashes[0].wanted)):
            cause += f"; the nearest known words that fit are {', '.join(close)}"
        raise self._not_understood(cause)

    def query(self, question: str) -> Query:
        return compile_question(self.translate(question), self._source.prefixes)

    def answer(self, question: str) -> str:
        """Yes or no, a number, or one line for each thing found."""
        expression, wording = self.translate(question), self._source.wording
        query = compile_question(expression, self._source.prefixes)
        graph = self._data.graph(r for each in ks.constants(expression) for r in each.referents)
        result = run(graph, query.text(), query.bindings)
        if result.type == "ASK":
            return wording.yes if result.askAnswer else wording.no
        rows = [[row[name] for name in result.vars or () if name in row] for row in result.bindings]
        lines = ["\t".join(map(self._data.label, row)) for row in rows]
        # Words keep the order of their entries, which is that of preference.
        ranked = all(_is_word(node) for row in rows for node in row)
        return "\n".join(dict.fromkeys(lines) if ranked else sorted(lines)) or wording.none

    def _open(self, path: Path | None, knowledge: Callable[[], Knowledge]) -> GraphData:
        if not self._source.asks_knowledge:
            if path is None:
                raise ShaltError("this grammar has no data of its own: give --data FILE.ttl")
            return GraphData(read_graph(path), self._source.spellings)
        if path is None:
            return KnowledgeData(knowledge().definitions, general_lexicon())
        definitions = read_folder(shipped("kb/core"))
        definitions.extend(definitions_of(read_graph(path), str(path)).definitions)
        return KnowledgeData(definitions, general_lexicon())

    def _not_understood(self, cause: str) -> ShaltError:
        examples = "".join(f"\n  {example}" for example in self._source.examples)
        offer = f"\nExamples of questions that are understood:{examples}" if examples else ""
        return ShaltError(f"not understood: {cause}{offer}")


def _is_word(node: Node) -> bool:
    return isinstance(node, Literal) and bool(node.language)
