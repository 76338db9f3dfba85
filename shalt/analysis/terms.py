"""Finds the glossary's terms in a unit, whatever the parser made of them."""

import re
from collections.abc import Callable, Iterator

from shalt.cases.glossary import Glossary
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES, adapter
from shalt.structures.dependency import LITERAL, Node
from shalt.structures.passage import Unit
from shalt.structures.records import Term

MAX_WORDS = 8
_CUT = re.compile(
    r"-|(?<=[\u4e00-\u9fff])(?=[\u30a1-\u9fff])|(?<=[\u30a1-\u30fc])(?=[\u4e00-\u9fff])"
)
_NEXT_WORD = re.compile(r" [A-Za-z]+")


class TermFinder:
    def __init__(self, source: str, target: str, knowledge: Knowledge, glossary: Glossary) -> None:
        self._source, self._target = source, target
        self._knowledge, self._glossary = knowledge, glossary

    def mark(self, unit: Unit, text: str) -> None:
        """Makes one node of each term, the longest first, and gives it the prescribed word."""
        if not self._glossary:
            return
        self._split_words(unit, text)
        nodes = sorted((node for root in unit.roots for node in root.walk()), key=lambda n: n.at)
        start = 0
        while start < len(nodes):
            size = 1
            for size in range(min(MAX_WORDS, len(nodes) - start), 0, -1):
                run = nodes[start : start + size]
                if term := self._term(run, unit, text):
                    node = _merge(run, unit, text)
                    node.term = self._word(node, term)
                    break
            start += size

    def mark_labels(self, unit: Unit, text: str, learned: Callable[[str], str | None]) -> None:
        """Makes terms of the capitalised names that the user's memory has as labels."""
        nodes = sorted((node for root in unit.roots for node in root.walk()), key=lambda n: n.at)
        start = 0
        while start < len(nodes):
            size = 1
            for size in range(min(MAX_WORDS, len(nodes) - start - (not start)), 0, -1):
                run = nodes[start : start + size]
                if _is_name(run, text, opens=not start) and (
                    said := learned(text[run[0].at : run[-1].to])
                ):
                    node = _merge(run, unit, text)
                    node.word, node.form = f"N:{node.text}", ""
                    node.term = "N:" + said.rstrip(".:…").replace("|", "¦")
                    break
            start += size

    def _split_words(self, unit: Unit, text: str) -> None:
        """Cuts a word where a term ends or starts inside it, at a hyphen or beside a kanji."""
        nodes = sorted((node for root in unit.roots for node in root.walk()), key=lambda n: n.at)
        for index, node in enumerate(nodes):
            if node.protected or node.category == "V" or self._term([node], unit, text):
                continue
            starts = [each.at for each in nodes[max(0, index - 2) : index + 1]]
            ends = [each.to for each in nodes[index : index + 3]]
            for cut in _CUT.finditer(text, node.at + 1, node.to):
                terms = [text[at : cut.start()] for at in starts] + [
                    text[cut.end() : to] for to in ends
                ]
                if any(
                    len(each) > 1 and self._glossary.find(self._source, each, each)
                    for each in terms
                ):
                    _split(node, text, *cut.span())
                    break

    def _term(self, run: list[Node], unit: Unit, text: str) -> Term | None:
        if any(node.protected and node.word != LITERAL for node in run if len(run) == 1):
            return None
        written = text[run[0].at : run[-1].to]
        spellings = self._spellings(run, unit, text)
        found = (self._glossary.find(self._source, each, written) for each in spellings)
        return next(filter(None, found), None)

    def _spellings(self, run: list[Node], unit: Unit, text: str) -> Iterator[str]:
        """As written; with a function word that follows; with either end uninflected."""
        first, last = run[0], run[-1]
        following = _NEXT_WORD.match(text, last.to)
        if following and not any(node.at == last.to + 1 for node in _root(last).walk()):
            yield text[first.at : following.end()]
        yield text[first.at : last.to]
        if not last.protected:
            if last.to in unit.lexemes:
                at, parsed = unit.lexemes[last.to]
                yield text[first.at : at] + parsed
            yield text[first.at : last.at] + last.lexeme
            yield text[first.at : last.at] + self._knowledge.stem(self._source, last.word)
        if first is not last and not first.protected:
            yield first.lexeme + text[first.to : last.to]

    def _word(self, node: Node, term: Term) -> str:
        said = term[LANGUAGES.index(self._target)]
        if term.do_not_translate and node.category != "V":
            return f"LIT:{said}"
        category, lexeme = adapter(self._target).lexeme(said)
        if said.isascii():
            # The term's own spelling stands, and English words change category freely.
            lexeme = said
            category = node.category if node.category in ("N", "V") else category
        if node.category == "V" and (category != "V" or said.isascii()):
            return self._knowledge.derive(self._target, "V", said) or f"N:{said}"
        return f"{category}:{lexeme}" if lexeme == said else f"N:{said}"


def _is_name(run: list[Node], text: str, opens: bool) -> bool:
    """Whether some words are capitalised as only a name is, and none of them heads the sentence."""
    capitals = [text[node.at].isupper() for node in run]
    marked = capitals[0] and (not opens or any(capitals[1:]))
    return marked and not any(node.term or node.protected or node.head is None for node in run)


def _split(node: Node, text: str, end: int, start: int) -> None:
    if start >= node.to:
        return
    first = Node(
        f"N:{text[node.at : end].lower()}", "COMPOUND", "", text[node.at : end], node.at, end
    )
    for earlier in [each for each in node.dependents if each.role == "COMPOUND"]:
        first.attach(earlier)
    node.word = f"{node.category}:{node.lexeme[start - node.at :] or text[start : node.to]}"
    node.at, node.text = start, text[start : node.to]
    node.attach(first)


def _root(node: Node) -> Node:
    while node.head is not None:
        node = node.head
    return node


def _depth(node: Node) -> int:
    return 0 if node.head is None else 1 + _depth(node.head)


def _merge(run: list[Node], unit: Unit, text: str) -> Node:
    """The highest node of a run takes over the others' dependents and their place in the text."""
    top = min(reversed(run), key=_depth)
    for node in run:
        if node is not top:
            for dependent in list(node.dependents):
                top.attach(dependent)
            (node.head.dependents if node.head else unit.roots).remove(node)
            node.head = None
            top.parentheses += node.parentheses
    top.at, top.to = run[0].at, run[-1].to
    top.text = text[top.at : top.to]
    return top
