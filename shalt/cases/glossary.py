"""The user's terms, ready to be found in either language."""

import re
from collections.abc import Iterable

from shalt.knowledge.lexicon import SEPARATOR, spelling_key
from shalt.languages import LANGUAGES
from shalt.structures.records import Term


class Glossary:
    """Of two terms for one word, the later wins."""

    def __init__(self, terms: Iterable[Term] = ()) -> None:
        self.terms = list(terms)
        self._by_spelling: dict[tuple[str, str], list[Term]] = {}
        for term in self.terms:
            for language, text in zip(LANGUAGES, term, strict=True):
                self._by_spelling.setdefault((language, spelling_key(text)), []).insert(0, term)
        self.longest = max((len(key) for _, key in self._by_spelling), default=0)
        self._openings = {key[:2] for _, key in self._by_spelling}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def find(self, language: str, text: str, written: str) -> Term | None:
        """The term for `text`, the dictionary form of what is `written`.

        A name that is not to be translated matches only with its capitals, so that a product
        called Harbor leaves the word "harbor" alone. Of terms that differ only in their capitals,
        the one that is written so wins.
        """
        terms, side = (
            self._by_spelling.get((language, spelling_key(text)), ()),
            LANGUAGES.index(language),
        )
        for term in sorted(terms, key=lambda each: not written.startswith(each[side])):
            if not (term.do_not_translate and written.islower() and not term.english.islower()):
                return term
        return None

    def may_start(self, text: str) -> bool:
        """Whether a term could start as this text does. It spares most searches."""
        key = spelling_key(text)
        return key[:2] in self._openings or key[:1] in self._openings

    def cut_at_lost_terms(self, language: str, text: str, respelled: str) -> list[str]:
        """The text in pieces, of which every second is a term that its respelling lacks.

        A term of one character is too often a part of something else, such as a date.
        """
        before, after = spelling_key(text), spelling_key(respelled)
        lost = [
            f"(?:{SEPARATOR})*".join(map(re.escape, key))
            for code, key in self._by_spelling
            if code == language and key[1:] and before.count(key) > after.count(key)
        ]
        longest_first = "|".join(sorted(lost, key=len, reverse=True))
        return re.split(f"({longest_first})", text, flags=re.IGNORECASE) if lost else [text]
