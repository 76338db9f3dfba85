"""Repairs a near match: a learned translation, with the phrases that differ translated anew."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from shalt.cases import memory
from shalt.cases.counts import Source
from shalt.cases.memory import Precedent
from shalt.formats.placeholders import unnumbered
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import Node, category_of, lexeme_of
from shalt.structures.passage import Passage

SIMILAR = 55
"""In percent of characters."""
CANDIDATES = 3
MAX_CHANGED = 0.5
"""The share of the words that may differ, protected spans aside."""

Say = Callable[[Sequence[Node], str | None, Mapping[str, str]], str]
"""Translates some connected nodes, their head first, in a given form or the likeliest."""

_VALUES = ("LIT", "NUM")
_NOMINAL = ("N", *_VALUES)


class _Change(NamedTuple):
    old: range
    """The precedent's words."""
    new: list[Node]


class Repairer:
    def __init__(self, target: Adapter, user: Source, say: Say) -> None:
        self._target, self._user, self._say = target, user, say

    def repair(self, passage: Passage, style: Mapping[str, str]) -> str | None:
        text = passage.text.strip()
        alike = [each for key in memory.edges(text) for each in reversed(self._user.get(key) or {})]
        nearest = process.extract(
            text,
            list(dict.fromkeys(alike)),
            scorer=fuzz.ratio,
            limit=CANDIDATES,
            score_cutoff=SIMILAR,
        )
        for similar, *_ in nearest:
            stored = memory.newest(self._user, memory.precedent(similar))
            if stored and (repaired := self._repaired(Precedent.read(stored), passage, style)):
                start, end = passage.text.index(text), len(passage.text.rstrip())
                return passage.text[:start] + repaired + passage.text[end:]
        return None

    def _repaired(
        self, precedent: Precedent, passage: Passage, style: Mapping[str, str]
    ) -> str | None:
        if precedent.symbols != memory.symbols(passage):
            return None
        if any(style.get(setting, shown) != shown for setting, shown in precedent.style):
            return None
        nodes = memory.words_in_order(passage)
        changes = self._changes(precedent, nodes)
        changed = sum(not node.protected for change in changes or () for node in change.new)
        if changes is None or changed > MAX_CHANGED * sum(not node.protected for node in nodes):
            return None
        edits = [self._edit(precedent, change, style) for change in changes]
        text, done = "", 0
        for edit in sorted(edits, key=lambda edit: edit or (-1,)):
            if edit is None or edit[0] < done:
                return None
            text = _continued(self._target, text + precedent.target[done : edit[0]], edit[2])
            done = edit[1]
        text += precedent.target[done:]
        # The program fills these by position, which a changed one may have left.
        held = [[match[0] for match in unnumbered(each)] for each in (passage.text, text)]
        return text if held[0] == held[1] else None

    def _changes(self, precedent: Precedent, nodes: list[Node]) -> list[_Change] | None:
        """The runs of words that differ; None unless each hangs in the sentence as before."""
        old, new = (
            [(word[0], word[1]) for word in precedent.words],
            [memory.gist(node) for node in nodes],
        )
        runs: list[list[int]] = []
        for kind, a, b, c, d in Levenshtein.opcodes(old, new).as_list():
            if kind != "equal":
                if runs and runs[-1][1] >= a:
                    a, _, c, _ = runs.pop()
                # A word that came or went belongs with the word after it.
                runs.append([a, b + (a == b or c == d), c, d + (a == b or c == d)])
        if any(
            b > len(old) or d > len(new) or old[b - 1][1] != new[d - 1][1] for _, b, _, d in runs
        ):
            return None
        return [_Change(range(a, b), nodes[c:d]) for a, b, c, d in runs]

    def _edit(
        self, precedent: Precedent, change: _Change, style: Mapping[str, str]
    ) -> tuple[int, int, str] | None:
        """What to replace in the learned translation, and with what."""
        linked = {each for number in change.old for each in precedent.words[number][2]}
        others = {
            each
            for n, word in enumerate(precedent.words)
            if n not in change.old
            for each in word[2]
        }
        if not _is_certain(precedent, change.old, linked):
            return None
        tops = [node for node in change.new if node.head not in change.new]
        if (
            not linked
            or len(tops) != 1
            or not others.isdisjoint(range(min(linked), max(linked) + 1))
        ):
            return None
        first, (_, end, category, form) = (
            precedent.partners[min(linked)],
            precedent.partners[max(linked)],
        )
        top, old_category = tops[0], category_of(precedent.words[change.old[-1]][0])
        # A unit that the translator added after a number need not suit another number.
        if (
            top.protected
            and max(linked) + 1 < len(precedent.partners)
            and max(linked) + 1 not in others
        ):
            return None
        nodes = [node for node in top.walk() if node in change.new]
        if top.head is None and len(nodes) == sum(1 for _ in top.walk()) and "PRED" not in form:
            said = self._say(nodes, None, style) if category in _NOMINAL else ""
        elif {top.category, old_category, category} <= set(_NOMINAL) and "NEG" not in top.form:
            said = self._say(nodes, "NUM=pl" if "NUM=pl" in form else "", style)
        else:
            return None
        if precedent.target[first[0]].isupper() and not top.protected:
            said = said[:1].upper() + said[1:]
        return (first[0], end, said) if said else None


def _is_certain(precedent: Precedent, old: range, linked: set[int]) -> bool:
    """Whether the linked words are beyond doubt what the old ones became.

    Each old word stands once in the source, and each value among them stands, as it is, once in the
    translation. So 60 minutes that became 1 hour are not repaired, and nor is "10 of 10".
    """
    words = [word for word, *_ in precedent.words]
    said = [precedent.target[start:end] for start, end, *_ in precedent.partners]
    if any(words.count(words[n]) > 1 for n in old) or any(said.count(said[n]) > 1 for n in linked):
        return False
    values = [lexeme_of(words[n]) for n in old if category_of(words[n]) in _VALUES]
    replaced = [said[n] for n in linked if precedent.partners[n][2] in _VALUES]
    if sorted(values) != sorted(replaced):
        return False
    # A figure that the translator worked out, as 2 hours from 120 minutes, ties its words together.
    figures = {each for each in said if each[:1].isdigit()}
    return figures <= {lexeme_of(word) for word in words}


def _continued(language: Adapter, before: str, word: str) -> str:
    """The text with a word added, and its last word respelled to suit, as "a" becomes "an"."""
    if last := re.search(r"\b([A-Za-z]{1,3}) $", before):
        spelled = language.spell([(last[1].lower(), False), (word, True)], {})[0].strip()
        if spelled != last[1].lower():
            before = (
                before[: last.start()] + (spelled.title() if last[1].istitle() else spelled) + " "
            )
    return before + word
