"""The top-down half of the search: the frames worth trying for each cover."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from operator import itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.generation.order import Order
from shalt.structures.dependency import CORE_ROLES
from shalt.structures.packed import Cover, Filling, Frame, Head, Option, Plan, Slot

CLASH = 6.0
"""The cost of a second subject or object."""

_first = itemgetter(0)


@dataclass(frozen=True, slots=True)
class Beam:
    frames: int = 3
    """Frames that the grammar is asked about, for each cover and shape."""
    orders: int = 2
    """Orders of the slots of the best frame."""
    phrases: int = 2
    """Phrases kept for each cover and shape."""
    margin: float = 1.5
    """Nothing that scores this much below the best is kept."""
    slack: float = 2.0
    """What the frames below a unit's root may lose in all, times the weight of the n-grams.

    Only the n-grams can make up that loss.
    """


class Planner:
    def __init__(self, language: str, cases: Cases, weights: Weights, beam: Beam) -> None:
        self._weights, self._beam = weights, beam
        self._order, self._slack = Order(language, cases), beam.slack * weights["ngrams"]

    def fillings(self, root: Slot) -> list[Filling]:
        """Those of a whole DS that are worth a search."""
        floor = root.fillings[0].estimate - self._beam.margin
        return [filling for filling in root.fillings if filling.estimate >= floor]

    def plans(self, cover: Cover, shape: str, slack: float) -> list[Plan]:
        """Best first. Only the best frame is tried in a second order."""
        inner, plans = min(slack, self._slack), list[Plan]()
        for loss, frame in self._frames(cover, shape, self._beam.frames, slack):
            plans += self._plans(frame, max(0, inner - loss))[: 1 if plans else self._beam.orders]
        return plans

    def further_plans(self, cover: Cover, shape: str, slack: float) -> list[Plan]:
        """Those of a beam twice as wide."""
        frames = self._frames(cover, shape, 2 * self._beam.frames, slack)
        return [self._plans(frame, 0)[0] for _, frame in frames[1:]]

    def _plans(self, frame: Frame, slack: float) -> list[Plan]:
        head, _, fillings, _ = frame
        if not fillings:
            return [Plan(frame, [], (), slack)]
        stubs = [(each.link.value, each.filler.traits) for each in fillings]
        return [
            Plan(frame, order, tuple([stubs[index] for index in order]), slack, loss)
            for order, loss in self._order.of(head, fillings)
        ]

    def _frames(
        self, cover: Cover, shape: str, width: int, margin: float
    ) -> list[tuple[float, Frame]]:
        """The best combinations of head, form and links, before the n-grams have spoken."""
        candidates: list[tuple[float, Head, Option, tuple[Filling, ...]]] = []
        floor = -math.inf
        for head in cover.heads:
            if head.estimate < floor:
                break
            forms = head.forms(shape)
            valencies = head.valencies and head.valencies()
            for loss, fillings in _combinations(head.slots, width, head.estimate - floor, margin):
                roles = contexts.core_roles([f.link.value for f in fillings]) if valencies else ""
                for form in forms:
                    if valencies:
                        form = self._with_valency(form, roles, valencies)
                    estimate = head.estimate + form.score - loss
                    if estimate >= floor:
                        candidates.append((estimate, head, form, fillings))
            candidates.sort(key=_first, reverse=True)
            del candidates[width:]
            floor = candidates[0][0] - margin
            if len(candidates) == width:
                floor = max(floor, candidates[-1][0])
        best = candidates[0][0]
        return [
            (best - estimate, Frame(head, form, fillings, shape))
            for estimate, head, form, fillings in candidates
            if estimate >= floor
        ]

    def _with_valency(self, form: Option, roles: str, losses: Mapping[str, float]) -> Option:
        if not (loss := losses[contexts.valency(roles, form.value)]):
            return form
        score = form.score + self._weights["valency"] * loss
        return Option(score, form.value, {**form.evidence, "valency": loss})


def _combinations(
    slots: list[Slot], width: int, *limits: float
) -> list[tuple[float, tuple[Filling, ...]]]:
    """The best ways to fill all slots, each with its loss against the best filling of each."""
    limit = min(limits)
    found: list[tuple[float, tuple[Filling, ...]]] = [(0.0, ())]
    for slot in slots:
        best = slot.fillings[0].estimate
        longer: list[tuple[float, tuple[Filling, ...]]] = []
        for filling in slot.fillings:
            own, link = best - filling.estimate, filling.link.value
            role = link[:7] if link.startswith(CORE_ROLES) else ""
            for loss, chosen in found:
                if longer and loss + own > limit:
                    break
                if role and chosen and role in [each.link.value[:7] for each in chosen]:
                    loss += CLASH
                longer.append((loss + own, (*chosen, filling)))
        if len(longer) > 1:
            longer.sort(key=_first)
        found = longer[:width]
    return found
