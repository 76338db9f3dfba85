"""The class system, the mapping rules and the general lexicon."""
