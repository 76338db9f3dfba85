"""Derivations for people: as data, as text and as a drawing."""
