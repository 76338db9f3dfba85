"""How a refusal travels in a translation. Importing this loads no unification grammar."""

from collections.abc import Iterable

from shalt.structures.errors import OutsideGrammarError
from shalt.structures.records import Translation

REFUSED = "refused: "
"""Starts each warning of a translation that was refused."""


def refusals(translation: Translation) -> list[str]:
    return [each for each in translation.warnings if each.startswith(REFUSED)]


def accepted(translations: Iterable[Translation]) -> list[Translation]:
    """All of them, or an error that names each sentence that was refused."""
    translations = list(translations)
    if causes := [cause for each in translations for cause in refusals(each)]:
        raise OutsideGrammarError("\n".join(causes))
    return translations
