"""The top-down half of the search: the frames worth trying for each cover, with their templates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from operator import itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.generation.order import Order
from shalt.generation.templates import Templates
from shalt.runtime.abreast import Stage, Staged
from shalt.structures.dependency import CORE_ROLES, root_shape
from shalt.structures.packed import Cover, Filling, Frame, Head, Option, Plan, Slot, SlotPlace

CLASH = 6.0
"""The cost of a second subject or object."""

_first = itemgetter(0)


@dataclass(frozen=True, slots=True)
class Beam:
    frames: int = 4
    """Frames that the grammar is asked about, for each cover and shape."""
    phrases: int = 2
    """Phrases kept for each cover and shape."""
    margin: float = 2.0
    """Nothing that scores this much below the best is kept."""
    slack: float = 3.0
    """What the frames below a unit's root may lose in all, times the weight of the n-grams.

    Only the n-grams can make up that loss.
    """


class Planner:
    def __init__(self, templates: Templates, cases: Cases, weights: Weights, beam: Beam) -> None:
        self._templates, self._weights, self._beam = templates, weights, beam
        self._order, self._slack = Order(cases), beam.slack * weights["ngrams"]

    def fillings(self, root: Slot) -> list[Filling]:
        """Those of a whole DS that are worth a search."""
        floor = root.fillings[0].estimate - self._beam.margin
        return [filling for filling in root.fillings if filling.estimate >= floor]

    def plan_ahead(self, root: Slot) -> Staged[list[Plan]]:
        """Plans a DS a level at a time. The best frames come first, and so set a cover's slack."""
        assert root.source is not None
        shape = root_shape(root.source)
        level = [(filling.filler, shape, self._beam.margin) for filling in self.fillings(root)]
        made: list[Plan] = []
        while level:
            yield Stage.FRAMES
            plans: list[Plan] = []
            for cover, shape, slack in level:
                if shape not in cover.plans:
                    cover.plans[shape] = self._drafts(cover, shape, slack)
                    plans += cover.plans[shape]
            yield Stage.TEMPLATES
            made += self._with_templates(plans)
            level = [
                (plan.frame.fillings[plan.order[place.slot]].filler, place.shape, plan.slack)
                for plan in plans
                for place in plan.template.places
                if type(place) is SlotPlace
            ]
        return made

    def plans(self, cover: Cover, shape: str, slack: float) -> list[Plan]:
        """Best first. Agreement may call for a shape that was not planned ahead."""
        if shape not in cover.plans:
            cover.plans[shape] = self._with_templates(self._drafts(cover, shape, slack))
        return cover.plans[shape]

    def further_plans(self, cover: Cover, shape: str, slack: float) -> list[Plan]:
        """Those that come after `plans` in a beam twice as wide."""
        frames = self._frames(cover, shape, 2 * self._beam.frames, slack)
        further = frames[len(cover.plans[shape]) :]
        return self._with_templates([self._draft(frame, 0) for _, frame in further])

    def _drafts(self, cover: Cover, shape: str, slack: float) -> list[Plan]:
        frames = self._frames(cover, shape, self._beam.frames, slack)
        inner = min(slack, self._slack)
        return [self._draft(frame, max(0, inner - loss)) for loss, frame in frames]

    def _draft(self, frame: Frame, slack: float) -> Plan:
        head, _, fillings, _ = frame
        if not fillings:
            return Plan(frame, [], (), slack)
        order = self._order.of(head, fillings)
        stubs = tuple([(fillings[i].link.value, fillings[i].filler.traits) for i in order])
        return Plan(frame, order, stubs, slack)

    def _with_templates(self, plans: list[Plan]) -> list[Plan]:
        for plan in plans:
            plan.template = self._templates.for_plan(plan)
        return plans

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
