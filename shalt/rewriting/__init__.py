"""The tree-rewriting engine, and its two notations: GRADE and GWL."""

from shalt.rewriting.grammar import Grammar
from shalt.rewriting.run import Step

__all__ = ["Grammar", "Step"]
