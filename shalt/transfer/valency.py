"""How well a target verb's voice goes with the core roles that its slots fill.

Links and forms are chosen apart, and each may be likely by itself: "the setting applies" can have
an object or an active verb in Japanese, but not both.
"""

import functools
from collections.abc import Mapping
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.structures.dependency import Vertex

_VALENCIES = [roles + voice for roles in ("", "D", "S", "DS") for voice in ("", "p")]
_PRIOR = {valency or contexts.PLAIN: 1 / len(_VALENCIES) for valency in _VALENCIES}
_UNLIKELY = 0.005


class Valencies:
    def __init__(self, cases: Cases) -> None:
        self._cases = cases
        self._prior = functools.lru_cache(1 << 9)(functools.partial(cases.refine, _PRIOR))
        self._losses = functools.lru_cache(1 << 10)(self._losses_in)

    def losses(self, node: Vertex, word: str) -> Mapping[str, float]:
        """For each valency of the word, the logarithm of its chance over that of the likeliest."""
        return self._losses(contexts.valency_chain(node), *contexts.valency_clues(node, word))

    def _losses_in(self, chain: tuple[str, ...], *clues: str) -> Mapping[str, float]:
        odds = self._cases.sharpen(self._prior(chain), clues)
        best = max(odds.values())
        return {valency: log(max(each / best, _UNLIKELY)) for valency, each in odds.items()}
