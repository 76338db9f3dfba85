"""Markdown: CommonMark, with what documentation sites add to it."""

from shalt.documents.markdown.blocks import edits

__all__ = ["edits"]
