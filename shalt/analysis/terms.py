"""Makes one node of each term in a DS, and gives it the word that the glossary prescribes."""

import functools
from collections.abc import Callable

from shalt.analysis.occurrences import DISGUISE, in_order, run_of
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES, adapter
from shalt.structures.dependency import LITERAL, Node
from shalt.structures.passage import Unit
from shalt.structures.records import Term

MAX_WORDS = 8


class TermFinder:
    def __init__(self, source: str, target: str, knowledge: Knowledge) -> None:
        self._target, self._knowledge = target, knowledge
        self._added = {
            rule.word
            for rule in knowledge.definitions.lexical_rules
            if rule.language == source and knowledge.layer_of(rule)
        }

    def mark(self, unit: Unit, text: str) -> None:
        for occurrence in unit.terms:
            if run := run_of(occurrence, unit, text):
                node = _merge(run, unit, text)
                node.word = node.word.replace(DISGUISE, "")
                node.term = self._word(node, occurrence.term)
        if self._added:
            self._free_added_words(unit, text)

    def _free_added_words(self, unit: Unit, text: str) -> None:
        """A noun of the user's knowledge, such as "OAuth token", may hold what looks like code."""
        nodes, done = in_order(unit), 0
        for start in range(len(nodes)):
            for end in range(min(start + MAX_WORDS, len(nodes)), start, -1):
                run, last = nodes[start:end], nodes[end - 1]
                lexeme = last.text if last.protected else last.lexeme
                word = f"N:{text[run[0].at : last.at]}{lexeme}"
                is_hidden = any(node.word == LITERAL for node in run) and start >= done
                if is_hidden and word in self._added and not any(node.term for node in run):
                    node, done = _merge(run, unit, text), end
                    node.word, node.protected = word, False

    def mark_labels(
        self, unit: Unit, text: str, learned: Callable[[list[Node]], str | None]
    ) -> None:
        """Makes terms of the capitalised names that the user's memory has as labels."""
        nodes, start = in_order(unit), 0
        while start < len(nodes):
            size = 1
            for size in range(min(MAX_WORDS, len(nodes) - start - (not start)), 0, -1):
                run = nodes[start : start + size]
                if _is_name(run, text, opens=not start) and (said := learned(run)):
                    node = _merge(run, unit, text)
                    node.word, node.form = f"N:{node.text}", ""
                    node.term = "N:" + said.rstrip(".:…").replace("|", "¦")
                    break
            start += size

    def _word(self, node: Node, term: Term) -> str:
        said = term[LANGUAGES.index(self._target)]
        said = said.replace("|", "¦")
        is_label = node.protected and not said.islower()
        if (term.do_not_translate or is_label) and node.category != "V":
            return f"LIT:{said}"
        if node.category != "V" and node.text[:1].isupper() and term.english[0].isupper():
            return f"N:{said}"  # The name of a button is not conjugated.
        category, lexeme = adapter(self._target).lexeme(said)
        if said.isascii():
            # The term's own spelling stands, and English words change category freely.
            lexeme = said
            category = node.category if node.category in ("N", "V") else category
        if node.category == "V" and (category != "V" or said.isascii()):
            return self._knowledge.derive(self._target, "V", said) or f"N:{said}"
        return f"{category}:{lexeme}" if lexeme == said else f"N:{said}"


term_finder = functools.lru_cache(8)(TermFinder)


def _is_name(run: list[Node], text: str, opens: bool) -> bool:
    """Whether some words are capitalised as only a name is, and none of them heads the sentence."""
    capitals = [text[node.at].isupper() for node in run]
    marked = capitals[0] and (not opens or any(capitals[1:]))
    return marked and not any(node.term or node.protected or node.head is None for node in run)


def _depth(node: Node) -> int:
    return 0 if node.head is None else 1 + _depth(node.head)


def _merge(run: list[Node], unit: Unit, text: str) -> Node:
    """The highest node of a run takes over the others' dependents and their place in the text."""
    below = {each for node in run for dependent in node.dependents for each in dependent.walk()}
    outermost = [node for node in reversed(run) if node not in below]
    # Where the parser has torn a term apart, it stands where its noun does.
    top = min(outermost, key=lambda node: (node.category != "N", _depth(node)))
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
