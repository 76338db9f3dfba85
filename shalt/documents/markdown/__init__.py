"""Markdown: CommonMark with tables, strikethrough, footnotes and front matter."""

from shalt.documents.markdown.blocks import edits

__all__ = ["edits"]
