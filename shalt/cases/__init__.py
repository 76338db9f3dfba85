"""The case base: counts learned from sentence pairs, the user's store, and case distance."""
