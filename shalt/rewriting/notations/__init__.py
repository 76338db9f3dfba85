"""Parsers from the text of a grammar to its syntax. Only this package needs lark."""
