"""Finds the glossary's terms in the text, and sees to it that analysis leaves each a node.

Terms are sought among the parser's words, so no rule can hide one. Where the DS then has no nodes
that stand for just the term, the segment is analysed again: first with the word disguised, so that
no idiom takes it in but it still inflects, and failing that with the term masked as a name.
"""

import functools
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

from shalt.analysis.tables import label_words
from shalt.cases.glossary import Glossary
from shalt.knowledge.base import general_lexicon
from shalt.languages import LANGUAGES, adapter
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import LITERAL, Node
from shalt.structures.passage import Leaf, Occurrence, Passage, Unit
from shalt.structures.tree import Tree

DISGUISE = "\ue00f"
"""Added to a lexeme, it makes a word of the same class that no rule names."""

_CONTENT = ("N", "V", "ADJ", "ADV")
_OF_A_CLAUSE = {"NEG", "MODAL", "QUESTION", "TENSE", "VOICE", "ASPECT", "CAUSATIVE", "POLITE"}
_KANJI_CUT = r"(?<=[\u4e00-\u9fff])(?=[\u30a1-\u9fff])|(?<=[\u30a1-\u30fc])(?=[\u4e00-\u9fff])"
_CUT = re.compile(rf"-|{_KANJI_CUT}")
_EDGE = re.compile(r"(?<!\w)|(?!\w)")
_INSIDE_A_WORD = re.compile(r"(?<=[A-Za-z0-9])(?:[A-Za-z0-9]|['’]t\b)|(?<=[A-Za-z]['’])[A-Za-z]")
_LAST_WORD = re.compile(r"[A-Za-z]+$")
_ENDING = re.compile(r"[\u3041-\u3096]*")
_BEFORE_A_PARTICLE = re.compile(r"(?<=\w)[\u3041-\u3096]")
_KATAKANA = re.compile(r"[\u30a1-\u30fc]{5,40}")
_PLAIN = re.compile(r"[A-Za-z'’]+|[\u3041-\u3096]+")
_KANJI_NOUN = re.compile(r"[\u4e00-\u9fff]{2,}")
_APART = re.compile(r"[\t\n]|\s[\s-]")


class TermKeeper:
    def __init__(
        self,
        language: Adapter,
        glossary: Glossary,
        segment: Callable[[str, Sequence[tuple[int, int]] | None], Passage],
        parse: Callable[[Sequence[Passage]], None],
    ) -> None:
        self._language, self._glossary = language, glossary
        self._segment, self._parse = segment, parse
        self._is_clause = functools.lru_cache(1 << 10)(self._has_own_features)

    def kept(self, passages: Sequence[Passage]) -> list[Passage]:
        """The analysed passages, or new ones in their place, with `terms` set on their units."""
        return [self._kept(passage) for passage in passages]

    def _kept(self, passage: Passage) -> Passage:
        text, found = passage.text, list(self._occurrences(passage))
        leaves = {leaf[:2]: leaf for unit in passage.all_units() for leaf in unit.leaves}
        disguised: list[Occurrence] = []
        masked: list[Occurrence] = []
        # Each round disguises or masks at least one more, and a masked one is a node for good.
        while lost := [each for each in self._lost(passage, found) if each not in masked]:
            nodes = {(node.at, node.to) for root in passage.roots() for node in root.walk()}
            for each in lost:
                is_word = each[:2] in leaves and each[:2] not in nodes and each not in disguised
                (disguised if is_word else masked).append(each)
            passage = self._segment(text, [each[:2] for each in masked])
            for unit in passage.all_units():
                unit.terms = disguised
            self._parse([passage])
        return passage

    def _lost(self, passage: Passage, found: list[Occurrence]) -> list[Occurrence]:
        """Gives each unit the occurrences that it has nodes for, and returns the others."""
        text, placed = passage.text, set()
        starts = [each.at for each in found]
        for unit in passage.all_units():
            unit.terms = []
            for each in found[bisect_right(starts, unit.at - 1) : bisect_right(starts, unit.to)]:
                run = run_of(each, unit, text)
                if run and not self._is_name(each, run, unit, text):
                    unit.terms.append(each)
                    placed.add(each)
        return [each for each in found if each not in placed]

    def _is_name(self, found: Occurrence, run: list[Node], unit: Unit, text: str) -> bool:
        """Whether the term is a label here, which the parser took for a part of the sentence."""
        written, own = text[found.at : found.to], found.term[LANGUAGES.index(self._language.code)]
        if run[0].protected and not run[1:]:
            return False
        if written == own and found.term.english[0].isupper():
            is_whole = unit.at == found.at and unit.to == found.to
            is_marked = written[0].isupper() and (len(run) > 1 or unit.at < found.at)
            is_marked |= len(run) > 1 and not written.endswith(run[-1].lexeme)
            is_marked |= run[-1].link in label_words()["naming-links"]
            if is_whole or (is_marked and any(node.category == "V" for node in run)):
                return True
        # What its own words gave, such as the negation of "Not found", would be said twice.
        words = sum(found.at <= leaf.at < found.to for leaf in unit.leaves)
        return (
            (words > 1 or " " in written)
            and any(_OF_A_CLAUSE.intersection(node.features) for node in run)
            and self._is_clause(own)
        )

    def _has_own_features(self, term: str) -> bool:
        passage = self._segment(term, None)
        self._parse([passage])
        return any(_OF_A_CLAUSE.intersection(root.features) for root in passage.roots())

    def _occurrences(self, passage: Passage) -> Iterator[Occurrence]:
        """From the left, each time the longest."""
        text, words = passage.text, _Words(passage, self._language)
        done = 0
        for at in words.edges:
            if at < done or text[at : at + 1].isspace():
                continue
            openings = (text[at : at + 12], *(each.lexeme for each in words.starting(at)))
            if not any(map(self._glossary.may_start, openings)):
                continue
            for to in words.ends(at, at + 2 * self._glossary.longest + 8):
                if (found := self._occurrence(words, at, to)) and words.may_be_term(at, to):
                    yield found
                    done = to
                    break

    def _occurrence(self, words: "_Words", at: int, to: int) -> Occurrence | None:
        written, code = words.text[at:to], self._language.code
        if written[-1].isspace():
            return None
        for spelling in words.spellings(at, to):
            if term := self._glossary.find(code, spelling, written):
                own = term[LANGUAGES.index(code)]
                is_loose = _APART.search(written) or "-" in (written[0], written[-1])
                return Occurrence(at, to, term) if written == own or not is_loose else None
        return None


class _Words:
    """Where the words of an analysed segment start and end, and their dictionary forms."""

    def __init__(self, passage: Passage, language: Adapter) -> None:
        self.text, self._language = passage.text, language
        units = list(passage.all_units())
        nodes = [node for unit in units for node in in_order(unit) if node.quotation is None]
        self._leaves = {leaf[:2]: leaf for unit in units for leaf in unit.leaves}
        self._nodes = {(node.at, node.to): node for node in nodes}
        self._openings = {unit.offsets[0]: unit.ends[-1] for unit in units if unit.offsets}
        self._by_edge: dict[int, list[Leaf]] = {}
        worded = [Leaf(n.at, n.to, n.category, n.lexeme) for n in nodes if not n.protected]
        for leaf in (*self._leaves.values(), *worded):
            for edge in leaf[:2]:
                self._by_edge.setdefault(edge, []).append(leaf)
        edges = {*self._by_edge, *(edge for span in self._nodes for edge in span)}
        edges.update(m.start() for cut in (_EDGE, _CUT) for m in cut.finditer(self.text))
        # A noun inside a set phrase, as 必要 in 必要がある, is no word of the parser's.
        edges.update(at for m in _KANJI_NOUN.finditer(self.text) for at in m.span())
        for node in nodes:
            if node.protected and not _is_plain_words(node.text):
                edges.difference_update(range(node.at + 1, node.to))
            elif _KATAKANA.fullmatch(node.text):
                edges.update(self._joints(node))
        self.edges = sorted(at for at in edges if not _INSIDE_A_WORD.match(self.text, at))

    def _joints(self, node: Node) -> Iterator[int]:
        """The tokeniser makes one word of loanwords that it does not know together."""
        is_word = functools.partial(general_lexicon().pairs, self._language.code)
        for at in () if is_word(node.text) else range(2, len(node.text) - 2):
            if is_word(node.text[at:]):
                yield node.at + at

    def ends(self, at: int, limit: int) -> list[int]:
        """Where a term from `at` may end, farthest first. A long one may end inside a particle."""
        edges = self.edges[bisect_right(self.edges, at) : bisect_right(self.edges, limit)]
        inside = (found.start() for found in _BEFORE_A_PARTICLE.finditer(self.text, at + 5, limit))
        return sorted({*edges, *inside}, reverse=True)

    def starting(self, at: int) -> list[Leaf]:
        return [leaf for leaf in self._by_edge.get(at, ()) if leaf.at == at]

    def spellings(self, at: int, to: int) -> Iterator[str]:
        """As written, and with its last or its first word uninflected."""
        text = self.text
        yield text[at:to]
        for leaf in self._by_edge.get(to, ()):
            if at <= leaf.at < to:
                yield text[at : leaf.at] + leaf.lexeme
        for leaf in self.starting(at):
            if leaf.to < to:
                yield leaf.lexeme + text[leaf.to : to]
        # The parser leaves a word that it takes for a name as it is.
        if last := _LAST_WORD.search(text, max(at, to - 40), to):
            for stem in (last[0][:-1], last[0][:-2], last[0][:-3] + "y"):
                if stem[1:] and adapter(LANGUAGES[0]).inflect("N", stem, "plural") == last[0]:
                    yield text[at : last.start()] + stem

    def may_be_term(self, at: int, to: int) -> bool:
        """A lone function word or character is a term only where it is plainly a label."""
        leaf, node = self._leaves.get((at, to)), self._nodes.get((at, to))
        if (at, to) in self._openings.items():
            return not (node and _is_value(node))
        if node is not None:
            return not _is_value(node)
        is_function_word = leaf is not None and leaf.category not in _CONTENT
        if to - at > 1 and not (is_function_word and _PLAIN.fullmatch(self.text, at, to)):
            return True
        return at not in self._openings and self.text[at].isupper()


def note_leaves(unit: Unit, forest: list[Tree]) -> None:
    """Keeps the parser's words, and disguises those that the unit's `terms` name."""
    hidden = {each[:2] for each in unit.terms}
    for tree in (tree for root in forest for tree in root.walk()):
        word = tree.properties
        if word.get("AT") != word.get("TO"):
            place = unit.offsets[int(word["AT"])], unit.ends[int(word["TO"]) - 1]
            unit.leaves.append(Leaf(*place, tree.category, word["LEX"]))
            if place in hidden:
                word["LEX"] += DISGUISE


def in_order(unit: Unit) -> list[Node]:
    return sorted((node for root in unit.roots for node in root.walk()), key=lambda node: node.at)


def run_of(found: Occurrence, unit: Unit, text: str) -> list[Node]:
    """The nodes that stand for a term and for nothing else, if there are such.

    A word is cut where the term starts or ends in it, at a hyphen or beside a kanji.
    """
    for node in _overlapping(found, unit):
        for cut in _CUT.finditer(text, node.at + 1, node.to):
            fits = cut.start() == found.to or cut.end() == found.at
            if fits and not node.protected and node.category != "V" and cut.end() < node.to:
                _split(node, text, *cut.span())
    run = _overlapping(found, unit)
    if not run or run[0].at != found.at or any(node.quotation for node in run):
        return []
    if any(node.parentheses for node in run[:-1]) or (run[1:] and any(map(_is_value, run))):
        return []
    last = run[-1]
    inflects = last.category in ("V", "ADJ", "ADV")
    if last.to > found.to:
        is_same_word = last.lexeme[:1] == text[last.at]
        return (
            run if inflects and is_same_word and _ENDING.fullmatch(text, found.to, last.to) else []
        )
    rest = text[last.to : found.to].strip()
    return run if not rest or (inflects and rest.isalpha()) else []


def _overlapping(found: Occurrence, unit: Unit) -> list[Node]:
    return [node for node in in_order(unit) if node.at < found.to and found.at < node.to]


def _is_value(node: Node) -> bool:
    return node.protected and node.word != LITERAL


def _is_plain_words(text: str) -> bool:
    """Whether a protected span is a run of names or a quoted label, rather than code."""
    is_label = text[0] in "\"'[" and text[1:2].isupper()
    return is_label or text.replace(" ", "").isalnum()


def _split(node: Node, text: str, end: int, start: int) -> None:
    first = Node(
        f"N:{text[node.at : end].lower()}", "COMPOUND", "", text[node.at : end], node.at, end
    )
    for earlier in [each for each in node.dependents if each.role == "COMPOUND"]:
        first.attach(earlier)
    node.word = f"{node.category}:{node.lexeme[start - node.at :] or text[start : node.to]}"
    node.at, node.text = start, text[start : node.to]
    node.attach(first)
