"""The concept graph as the search settled it: one concept for each instance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from shalt.knowledge.base import Knowledge
from shalt.knowledge.membership import SET
from shalt.knowledge.naming import AS_WRITTEN, name_of
from shalt.structures.dependency import read_form
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Phrase, Word
from shalt.transfer.forms import carried_form

CONJUNCTIONS = {":and": "and", ":list": "and", ":or": "or"}


@dataclass(slots=True)
class Settled:
    concept: str
    features: dict[str, str]
    slots: list[tuple[str, "Settled"]]
    words: list[int]
    """Their offsets."""

    def walk(self) -> Iterator["Settled"]:
        yield self
        for _, filler in self.slots:
            yield from filler.walk()

    def with_sets(self) -> "Settled":
        """With each coordination as a *set, whose members a graph hangs on the last of them."""
        slots = [(slot, filler.with_sets()) for slot, filler in self.slots]
        joined = [(slot, filler) for slot, filler in slots if slot in CONJUNCTIONS]
        last = replace(self, slots=[each for each in slots if each not in joined])
        if not joined:
            return last
        members = [(":member", each) for each in (*(filler for _, filler in joined), last)]
        return Settled(SET, {":conjunction": CONJUNCTIONS[joined[-1][0]]}, members, self.words)

    def __str__(self) -> str:
        parts = [f"({slot} *{value})" for slot, value in self.features.items()]
        parts += [f"({slot} {filler})" for slot, filler in self.slots]
        return f"({' '.join([self.concept, *parts])})"


def shown_name(sense: Sense) -> str:
    name = name_of(sense.concept)
    return f'"{sense.copied}"' if name == AS_WRITTEN or sense.origin == "protected" else name


def chosen_senses(root: Instance, best: Phrase) -> dict[Instance, Sense]:
    """For the root and each filler of a slot, the sense that says it or its variant."""
    chosen: dict[Instance, Sense] = {}

    def take(instance: Instance, phrase: Phrase) -> None:
        for sense in reversed(phrase.frame.head.senses):
            chosen[instance] = sense
            if (top := sense.expression.members[0]).variable >= 0:
                instance = sense.variables[top.variable]

    take(root, best)
    for phrase in best.walk():
        head, _, fillings, _ = phrase.frame
        fillers = dict(part for part in phrase.parts if not isinstance(part, Word))
        for index, (slot, filling) in enumerate(zip(head.slots, fillings, strict=True)):
            if slot.source and filling.filler.unsaid:
                chosen[slot.source] = filling.filler.unsaid
            elif slot.source:
                take(slot.source, fillers[index])
    return chosen


def settled(instance: Instance, chosen: dict[Instance, Sense], knowledge: Knowledge) -> Settled:
    sense = chosen.get(instance) or instance.senses[0]
    if not sense.variables and len(sense.parts) == len(sense.instances) > 1:
        # It only says each of its words. An idiom stays whole.
        chosen = chosen | {part.instances[0]: part for part in sense.parts}
        sense = sense.parts[0]
    slots = knowledge.rules.feature_slots
    features = {
        slots[name]: name.lower() if value == "T" else value
        for name, value in read_form(carried_form(sense.instances[0], sense.expression)).items()
        if name in slots
    }
    fillers = [d for each in sense.instances for d in each.dependents if d not in sense.instances]
    filled = [(each.slots[0], settled(each, chosen, knowledge)) for each in fillers]
    return Settled(shown_name(sense), features, filled, [each.at for each in sense.instances])
