"""Controlled language: translation through the unification grammars alone, or a refusal."""
