"""Faster arithmetic for a spaCy model that only predicts. Importing it imports Thinc."""

import functools
from typing import Any

import numpy as np
from thinc.api import NumpyOps


class PredictingOps(NumpyOps):  # type: ignore[misc]
    """Gives the same numbers as Thinc's own loops."""

    def maxout(self, X: Any) -> Any:
        """It does not say which piece won, as only training asks that."""
        return functools.reduce(np.maximum, np.moveaxis(X, -1, 0)), None

    def gather_add(self, table: Any, indices: Any) -> Any:
        return table.take(indices.T, 0).sum(0)
