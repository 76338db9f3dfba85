"""English: tokenising, spaCy's parse, inflection and typography."""

from shalt.languages.adapter import Adapter
from shalt.languages.en.english import English

ADAPTER: Adapter = English()

__all__ = ["ADAPTER"]
