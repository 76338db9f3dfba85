"""Shalt2's pseudo-unification grammar: one set of rules both parses and generates."""
