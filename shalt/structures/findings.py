"""What `check` finds."""

from typing import NamedTuple

MEANING = "negation", "modality", "number", "roles", "omission", "addition", "antonym"
SURFACE = "placeholder", "markup", "glossary", "untranslated"
CONSISTENCY = "inconsistent", "register", "spelling"
KINDS = (*MEANING, *SURFACE, *CONSISTENCY)
NOT_CHECKED = "not checked"
"""The kind of a notice that is no finding."""


class Finding(NamedTuple):
    kind: str
    cause: str
    source_words: str = ""
    target_words: str = ""

    @property
    def message(self) -> str:
        sides = ("source", self.source_words), ("translation", self.target_words)
        quoted = ", ".join(
            f"“{' '.join(words.split())}” in the {side}" for side, words in sides if words
        )
        return f"{self.cause}: {quoted}" if quoted else self.cause
