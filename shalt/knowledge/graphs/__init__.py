"""The notation of concept graphs, which docs/graphs.md describes."""

TEXT, PIECES, EQUAL = "*text", "*pieces", "*equal"
LITERAL, NUMBER, QUOTATION = "*literal", "*number", "*quotation"
TRUE = "*true"
MARKS = ("lead", "opening", "closing")
"""The slots of a *text that hold symbols."""
