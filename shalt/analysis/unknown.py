"""Guesses at words that no rule or case knows, from their parts."""

import functools
import re

from shalt.analysis.vocabulary import Vocabulary
from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import COPY
from shalt.structures.dependency import Node, category_of, lexeme_of

MAX_LENGTH = 30


class Guesser:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, vocabulary: Vocabulary
    ) -> None:
        self._source, self._target = source, target
        self._knowledge, self._vocabulary = knowledge, vocabulary
        self._compose = functools.lru_cache(1 << 11)(self._composed)

    def guess(self, node: Node) -> tuple[str, str]:
        """A target word, and `guess` or, if the word only passes through, `unknown`."""
        if len(node.lexeme) <= MAX_LENGTH and (word := self._compose(node.word)):
            return word, "guess"
        stem = self._knowledge.stem(self._source, node.word)
        if node.category == "V" and (verb := self._knowledge.derive(self._target, "V", stem)):
            return verb, "unknown"
        return COPY, "unknown"

    def _composed(self, word: str) -> str | None:
        category, stem = category_of(word), self._knowledge.stem(self._source, word)
        if affixed := self._affixed(category, stem):
            return affixed
        if not stem.isascii():
            parts = self._unspaced_parts(stem)
        elif category == "N" and stem.islower() and " " not in stem and self._looks_like_name(stem):
            return None
        else:
            parts = [self._translation(part) for part in re.split(r"[- /]", stem) if part]
        if len(parts) < 2 or not all(parts):
            return None
        joined = functools.reduce(_join, parts)
        return self._knowledge.derive(self._target, category, joined) or f"N:{joined}"

    def _looks_like_name(self, hyphenated: str) -> bool:
        """Programs and packages are named by hyphenated nouns; prose hyphenates modifiers."""
        last = hyphenated.rpartition("-")[2]
        return not last.endswith(("ed", "ing"))

    def _affixed(self, category: str, lexeme: str) -> str | None:
        for affix in self._knowledge.definitions.affixes:
            if {self._source, self._target} <= affix.spellings.keys():
                before, after = lexeme_of(affix.spellings[self._source]).split("{}")
                stem = lexeme.removeprefix(before).removesuffix(after)
                if len(before + stem + after) == len(lexeme) and len(stem.encode()) > 2:
                    if translation := self._translation(stem.strip("-")):
                        made = affix.spellings[self._target].replace("{}", translation)
                        verb = category == "V" and category_of(affix.spellings[self._source]) == "V"
                        return (
                            verb and self._knowledge.derive(self._target, "V", lexeme_of(made))
                        ) or made
        return None

    def _unspaced_parts(self, text: str) -> list[str]:
        """The translations of the fewest known words that spell the text."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(text) + 1):
            for start in [start for start in best if 0 < end - start < len(text)]:
                part = text[start:end]
                # A kana by itself spells a sound, not a word.
                if len(part) == 1 and part < "\u4e00":
                    continue
                shorter = end not in best or len(best[start]) + 1 < len(best[end])
                if shorter and (translation := self._translation(part)):
                    best[end] = [*best[start], translation]
        return best.get(len(text), [])

    def _translation(self, lexeme: str) -> str:
        """The likeliest uninflected translation of a part."""
        for candidate in self._vocabulary.word(f"N:{lexeme}"):
            root, *others = candidate.expression.members
            if root.word == COPY:
                return lexeme
            if not others and not root.form and not candidate.expression.absorbed:
                return self._knowledge.stem(self._target, root.word)
        return ""


def _join(left: str, right: str) -> str:
    return f"{left} {right}" if left[-1].isascii() or right[0].isascii() else left + right
