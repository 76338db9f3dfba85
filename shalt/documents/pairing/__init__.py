"""Finds the texts of files and folders, and the pairs in those that translate each other."""

from shalt.documents.pairing.files import Paired, pairs_in, texts_in
from shalt.documents.pairing.teaching import entries_in

__all__ = ["Paired", "entries_in", "pairs_in", "texts_in"]
