"""Runs a spaCy model faster than its own `pipe` does. Importing this imports spaCy."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from spacy.pipeline import DependencyParser
from thinc.api import NumpyOps

from shalt.runtime.batches import batched

_BATCH = 64
_WORTH_STEPPING = 16


class PredictingOps(NumpyOps):  # type: ignore[misc]
    """Gives the same numbers as Thinc's own loops."""

    def maxout(self, X: Any) -> Any:
        """It does not say which piece won, as only training asks that."""
        return functools.reduce(np.maximum, np.moveaxis(X, -1, 0)), None

    def gather_add(self, table: Any, indices: Any) -> Any:
        return table.take(indices.T, 0).sum(0)


def annotate(model: Any, docs: Sequence[Any]) -> list[Any]:
    for _, component in model.pipeline:
        if isinstance(component, DependencyParser) and len(docs) >= _WORTH_STEPPING:
            for batch in batched(docs, _BATCH):
                _parse_in_steps(component, batch)
        elif hasattr(component, "pipe"):
            docs = list(component.pipe(docs, batch_size=_BATCH))
        else:
            docs = list(map(component, docs))
    return list(docs)


def _parse_in_steps(parser: Any, docs: Sequence[Any]) -> None:
    """As the parser steps in training. Its usual loop spends half its time on Python's lock."""
    unfinished = states = parser.moves.init_batch(docs)
    scorer = parser.model.predict(docs)
    while unfinished:
        unfinished = parser.transition_states(unfinished, scorer.predict(unfinished))
    scorer.clear_memory()
    parser.set_annotations(docs, states)
