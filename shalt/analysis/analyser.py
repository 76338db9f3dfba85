"""Runs a language's parser and analysis grammar, and reads the result as a DS."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from shalt.analysis.occurrences import TermKeeper, note_leaves
from shalt.analysis.segmentation import Segmenter
from shalt.cases.glossary import Glossary
from shalt.knowledge.base import general_lexicon
from shalt.languages import adapter
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK, Adapter
from shalt.rewriting import Grammar, Step
from shalt.rewriting.shipped import pipeline_grammar
from shalt.structures.dependency import (
    CATEGORIES,
    LITERAL,
    NUMBER_PLACEHOLDER,
    ONE,
    PLACEHOLDER,
    ROOT,
    Node,
    form_of,
    link_of,
)
from shalt.structures.errors import LimitError
from shalt.structures.graph import Statement
from shalt.structures.passage import Passage, Unit
from shalt.structures.tree import Tree

MAX_DEPTH = 40
"""A deeper DS is cut into pieces, so that no later stage recurses without bound."""

_DETAILS = (PLACEHOLDER, NUMBER_PLACEHOLDER)
_STOPS = {"。": ".", "．": ".", "！": "!", "？": "?", "：": ":", "；": ";", "…": "...", "、": ","}


class Analyser:
    def __init__(
        self,
        language: Adapter,
        grammar: Grammar,
        is_word: Callable[[str], bool],
        glossary: Glossary,
    ) -> None:
        self.parser, self._grammar, self._glossary = language.parse, grammar, glossary
        self.segment = Segmenter(language, is_word, glossary).segment
        self._terms = TermKeeper(language, glossary, self.segment, self.parse)

    def analyse(self, texts: Sequence[str], trace: list[Step] | None = None) -> list[Passage]:
        passages = [self.segment(text) for text in texts]
        self.parse(passages, trace)
        return self._terms.kept(passages) if self._glossary else passages

    def parse(self, passages: Sequence[Passage], trace: list[Step] | None = None) -> None:
        """Gives every unit of these passages its DS."""
        units = [(passage.text, unit) for passage in passages for unit in passage.all_units()]
        worded = [unit for _, unit in units if _is_worded(unit)]
        parses = self.parser([(unit.masked, stop_of(unit)) for unit in worded])
        forests = dict(zip(worded, parses, strict=True))
        trees = [self._rewritten(unit, forests.get(unit, []), trace) for _, unit in units]
        for (text, unit), forest in zip(units, trees, strict=True):
            TreeReader(text, unit).read(forest)
        for _, unit in units:
            _hang_parentheses(unit)

    def _rewritten(self, unit: Unit, forest: list[Tree], trace: list[Step] | None) -> list[Tree]:
        if self._glossary:
            note_leaves(unit, forest)
        try:
            return self._grammar.rewrite("ANALYSIS", forest, trace=trace)
        except (LimitError, RecursionError):
            return []


def analyser_for(
    language: str, layers: tuple[Path, ...] = (), glossary: Glossary | None = None
) -> Analyser:
    is_word = functools.partial(general_lexicon().is_common_word, language)
    grammar = pipeline_grammar(language, "analysis", layers)
    return Analyser(adapter(language), grammar, is_word, glossary or Glossary())


def stop_of(unit: Unit | Statement) -> str:
    """The unit's final punctuation, spelled the same for all languages."""
    stop = _STOPS.get(unit.stop[:1], unit.stop[:1])
    return "..." if unit.stop.startswith(("..", "‥")) else stop


def _is_worded(unit: Unit) -> bool:
    """Whether there is anything to parse. A quotation is translated only as a word by itself."""
    masks = unit.masks.values()
    quotes = len(masks) > 1 and any(mask.quotation for mask in masks)
    return quotes or len(masks) < len(unit.masked.replace(" ", ""))


class TreeReader:
    """Turns one unit's trees into nodes, making sure that no protected span is lost or doubled."""

    def __init__(self, text: str, unit: Unit) -> None:
        self._text, self._unit = text, unit
        self._unplaced = {
            index for index, char in enumerate(unit.masked) if char in (NAME_MASK, NUMBER_MASK)
        }

    def read(self, forest: list[Tree]) -> None:
        unit = self._unit
        for tree in forest:
            unit.roots += self._nodes(tree, 0)
        if not unit.roots and unit.masked:
            unit.roots.append(self._literal(0, len(unit.masked)))
        unit.roots += [self._literal(index, index + 1) for index in sorted(self._unplaced)]
        unit.roots.sort(key=lambda root: root.at)
        for root in unit.roots:
            root.link = ROOT
        if unit.roots and (stop := stop_of(unit)):
            unit.roots[-1].link = f"{ROOT}:{stop}"

    def _nodes(self, tree: Tree, depth: int) -> list[Node]:
        """The tree's node; or, if it has no word, the nodes of its dependents."""
        if depth == MAX_DEPTH:
            self._unit.roots += self._nodes(tree, 0)
            return []
        node = self._node(tree)
        dependents = [each for child in tree.children for each in self._nodes(child, depth + 1)]
        if node is None:
            return dependents
        node.link, node.form = link_of(tree.properties), form_of(tree.properties)
        node.dependents = dependents
        for dependent in dependents:
            dependent.head = node
        return [node]

    def _node(self, tree: Tree) -> Node | None:
        unit, properties = self._unit, tree.properties
        lexeme = properties.get("LEX", "")
        start = min(int(properties.get("AT", 0)), len(unit.masked) - 1)
        end = max(start + 1, min(int(properties.get("TO", 0)), len(unit.masked)))
        category = tree.category if tree.category in CATEGORIES else "LIT"
        masked = NAME_MASK in lexeme or NUMBER_MASK in lexeme
        if masked or (category in ("LIT", "NUM") and self._unplaced & set(range(start, end))):
            if not self._unplaced.intersection(range(start, end)):
                return None
            return self._literal(start, end)
        if not lexeme:
            return None
        at, to = unit.offsets[start], unit.ends[end - 1]
        written = unit.masked[start:end]
        if category == "LIT" or NAME_MASK in written or NUMBER_MASK in written:
            written = lexeme
        word = f"{category}:{lexeme.replace('|', '¦')}"
        return Node(word, text=written, at=at, to=to, protected=category == "LIT")

    def _literal(self, start: int, end: int) -> Node:
        unit = self._unit
        self._unplaced.difference_update(range(start, end))
        places = list(zip(unit.offsets[start:end], unit.ends[start:end], strict=True))
        at, to = places[0][0], places[-1][1]
        text = "".join(self._text[first:last] for first, last in places)
        mask = unit.masks.get(at) if end - start == 1 else None
        node = Node(mask.word if mask else LITERAL, text=text, at=at, to=to, protected=True)
        if text == "1":
            node.word = ONE
        node.quotation = mask.quotation if mask else None
        return node


def _hang_parentheses(unit: Unit) -> None:
    """A parenthesis goes with the word before it, unless it comments on the whole unit."""
    final = []
    nodes = [node for root in unit.roots for node in root.walk()] if unit.parentheses else []
    for aside in unit.parentheses:
        earlier = [node for node in nodes if node.to <= aside.at]
        word = max(earlier, key=lambda node: node.to, default=None)
        if word and (aside.at < unit.offsets[-1] or (unit.stop and _names(aside, word))):
            word.parentheses += (aside,)
        else:
            final.append(aside)
    unit.parentheses = final


def _names(aside: Passage, word: Node) -> bool:
    """Whether it is a name or an example for a noun, and no clause, phrase or message's detail."""
    if word.category != "N" or word.head is None or len(aside.units) > 1:
        return False
    roots = [root for unit in aside.units for root in unit.roots]
    return all(root.category not in ("ADV", "ADJ") for root in roots) and not any(
        node.category == "V" or "PRED" in node.form or node.word in _DETAILS
        for root in roots
        for node in root.walk()
    )
