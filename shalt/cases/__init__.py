"""The case base: counts learned from sentence pairs, case distance and the score."""
