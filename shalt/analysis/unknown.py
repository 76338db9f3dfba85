"""Guesses at words that no rule or case knows, from their parts or their sound."""

import functools
import re
from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from shalt.analysis.vocabulary import Vocabulary
from shalt.knowledge.base import Knowledge
from shalt.languages import adapter
from shalt.structures.dependency import Vertex, category_of, lexeme_of
from shalt.structures.expressions import COPY

MAX_LENGTH = 30
FAMILIAR = 8
"""A part of one kanji, or in katakana, is believed only if the corpus had it this often."""

_KANJI = re.compile(r"[\u4e00-\u9fff]")
_KATAKANA = re.compile(r"[\u30a1-\u30fc]+")
_HIRAGANA = re.compile(r"[\u3041-\u309f]")


@runtime_checkable
class Romanised(Protocol):
    """The adapter of a language whose script the readers of a translation may not know."""

    def origins(self, lexeme: str) -> Sequence[str]:
        """The foreign words that it may be borrowed from."""

    def romanise(self, lexeme: str) -> str:
        """Its sound in Latin letters."""


class Guesser:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, vocabulary: Vocabulary
    ) -> None:
        self._source, self._target = source, target
        self._knowledge, self._vocabulary = knowledge, vocabulary
        self._compose = functools.lru_cache(1 << 11)(self._composed)
        self._approximate = functools.lru_cache(1 << 11)(self._approximated)

    def guess(self, node: Vertex) -> tuple[str, str]:
        """A target word, and `guess` or, if the reader must be warned of it, `unknown`."""
        stem = self._knowledge.stem(self._source, node.word)
        if "-" in stem and any(map(self._is_name, node.text.split("-"))):
            stem = node.text  # The name keeps its capitals.
        if len(stem) <= MAX_LENGTH and (word := self._compose(node.category, stem)):
            return word, "guess"
        if len(stem) <= MAX_LENGTH and (word := self._approximate(stem)):
            if node.category != "V":
                return word, "unknown"
            stem = lexeme_of(word)
        if node.category == "V" and (verb := self._knowledge.derive(self._target, "V", stem)):
            return verb, "unknown"
        return COPY, "unknown"

    def _is_name(self, part: str) -> bool:
        return (part.isascii() and part.isupper()) or self._vocabulary.hyphenated.is_name(part)

    def _composed(self, category: str, stem: str) -> str | None:
        if _KATAKANA.fullmatch(stem) and self._origins(stem):
            return None  # It is one word, whatever words its syllables spell.
        word = self._affixed(stem) or self._compounded(category, stem)
        if word and category == "V":
            return self._knowledge.derive(self._target, "V", lexeme_of(word))
        return word

    def _approximated(self, stem: str) -> str | None:
        """Something to read for a word in another script, on evidence too weak for a guess."""
        language = adapter(self._source)
        if not isinstance(language, Romanised) or stem.isascii():
            return None
        if origins := self._origins(stem):
            return max(origins, key=self._vocabulary.outlook)
        katakana = _KATAKANA.fullmatch(stem)
        if parts := self._loanwords(stem) if katakana else self._unspaced_parts(stem, familiar=0):
            return "N:" + functools.reduce(_join, parts)
        return "LIT:" + (language.romanise(stem) or stem)

    def _origins(self, stem: str) -> list[str]:
        language = adapter(self._source)
        found = language.origins(stem) if isinstance(language, Romanised) else ()
        return [f"N:{word}" for word in found]

    def _loanwords(self, stem: str) -> list[str]:
        """A familiar word, and before or after it a long one that is known by its sound alone."""
        for cut in range(3, len(stem) - 2):
            halves = stem[:cut], stem[cut:]
            known = [self._translation(half, seen=FAMILIAR) for half in halves]
            heard = [self._origins(half) if len(half) > 4 else [] for half in halves]
            if any(known) and all(word or sound for word, sound in zip(known, heard, strict=True)):
                return [w or lexeme_of(sound[0]) for w, sound in zip(known, heard, strict=True)]
        return []

    def _affixed(self, lexeme: str) -> str | None:
        for affix in self._knowledge.definitions.affixes:
            if {self._source, self._target} <= affix.spellings.keys():
                before, after = lexeme_of(affix.spellings[self._source]).split("{}")
                stem = lexeme.removeprefix(before).removesuffix(after)
                short = len(stem.encode()) < 4 and not stem.isupper()
                if short or not len(stem) < len(before + stem + after) == len(lexeme):
                    continue
                made = affix.spellings[self._target]
                wanted = "V" if category_of(made) == "V" or made.endswith(("able", "ed")) else "N"
                stem = stem.strip("-")
                said = self._translation(stem, wanted) or self._translation(stem + "e", wanted)
                if said := stem if self._is_name(stem) else said:
                    if made.endswith("ly"):
                        said = said.removesuffix("ly")
                    # A silent e goes before a vowel, as in "resolvable".
                    return re.sub(r"(?:e(?=\|[aei]))?\|", "", made.replace("{}", said + "|"))
        return None

    def _compounded(self, category: str, stem: str) -> str | None:
        if not stem.isascii():
            parts = self._unspaced_parts(stem)
        elif category == "N" or stem.count("-") > 1 or not stem.islower():
            return None  # Programs and packages have such names; prose hyphenates modifiers.
        else:
            parts = [self._translation(part) for part in re.split(r"[- ]", stem)]
        if len(parts) < 2 or not all(parts):
            return None
        return "N:" + functools.reduce(_join, parts)

    def _unspaced_parts(self, text: str, familiar: int = FAMILIAR) -> list[str]:
        """The translations of the fewest known words that spell the text."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(text) + 1):
            for start in [start for start in best if 0 < end - start < len(text)]:
                part = text[start:end]
                # Hiragana, and a katakana by itself, spell sounds and not words.
                if _HIRAGANA.match(part) or (len(part) == 1 and not _KANJI.match(part)):
                    continue
                weak = len(part) < (2 if _KANJI.match(part) else 3) or bool(_KATAKANA.match(part))
                fewer = end not in best or len(best[start]) + 1 < len(best[end])
                if fewer and (translation := self._translation(part, seen=familiar * weak)):
                    best[end] = [*best[start], translation]
        return best.get(len(text), [])

    def _translation(self, lexeme: str, category: str = "N", seen: int = 0) -> str:
        """The likeliest uninflected translation of a part; none if it is a name."""
        word = self._knowledge.derive(self._source, category, lexeme) or f"N:{lexeme}"
        for candidate in self._vocabulary.word(word)[:3]:
            root, *others = candidate.expression.members
            if COPY in (each.word for each in (root, *others)) or candidate.seen < seen:
                return ""
            if category == "N" and self._must_inflect(root.word):
                continue
            compound = [each.link for each in others] == ["COMPOUND"] and candidate.seen >= FAMILIAR
            if (compound or not others) and not root.form and not candidate.expression.absorbed:
                stems = (self._knowledge.stem(self._target, each.word) for each in (*others, root))
                return functools.reduce(_join, stems)
        return ""

    def _must_inflect(self, word: str) -> bool:
        """Whether it is a verb that has no noun for its stem, as 保存する has."""
        stem = self._knowledge.stem(self._target, word)
        return category_of(word) == "V" and self._knowledge.derive(self._target, "V", stem) != word


def _join(left: str, right: str) -> str:
    return f"{left} {right}" if left[-1].isascii() or right[0].isascii() else left + right
