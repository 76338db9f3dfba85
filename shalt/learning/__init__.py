"""Learning from sentence pairs: alignment of their DSs, and extraction of cases."""
