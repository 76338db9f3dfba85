"""What the pipeline asks of a language."""

import re
from collections.abc import Mapping, Sequence
from typing import Protocol

from shalt.structures.tree import Tree

# In the text that an adapter parses, one character stands for each protected span or quotation.
NAME_MASK = "\ue000"
NUMBER_MASK = "\ue001"

# A word that starts or ends with this character takes no space on that side.
GLUE = "\ue002"


class Adapter(Protocol):
    """Loads its models on first use, and may be called from any thread."""

    code: str
    script: re.Pattern[str]
    """Matches one letter of the language's own script."""

    def normalise(self, text: str) -> str:
        """The text with variant spellings (widths, numerals) in their standard form."""

    def parse(self, units: Sequence[tuple[str, str]]) -> list[list[Tree]]:
        """For each masked text and its final punctuation, the forest that ANALYSIS rewrites."""

    def lexeme(self, term: str) -> tuple[str, str]:
        """The category and LEX of a single dictionary or glossary word."""

    def relatives(self, lexeme: str) -> Sequence[str]:
        """Words, as CATEGORY:LEX, of which a rare lexeme may be a form or another spelling."""

    def word_class(self, category: str, lexeme: str) -> Mapping[str, str]:
        """The properties of a word that GENERATION may test, such as its conjugation."""

    def inflect(self, category: str, lexeme: str, form: str) -> str:
        """The word in the FORM that GENERATION asked for; the empty form is the lexeme."""

    def spell(self, words: Sequence[tuple[str, bool]], style: Mapping[str, str]) -> list[str]:
        """Each word as it is printed, with any space before it. True marks a protected word."""

    def punctuate(self, mark: str, style: Mapping[str, str]) -> str:
        """This language's form of a stop, bracket or quotation mark from any language."""
