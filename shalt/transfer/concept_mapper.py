"""The concept mapper: gives a graph the variants that the target language may say better."""

import functools
from collections.abc import Callable, Iterator
from pathlib import Path

from shalt.knowledge.base import Knowledge
from shalt.knowledge.equivalences import Equivalence, read_equivalence
from shalt.knowledge.expressions import Place
from shalt.knowledge.view import ConceptView
from shalt.structures.graph import Instance, Step, Variant
from shalt.transfer.matching import Matcher
from shalt.transfer.pinning import pin_concept
from shalt.transfer.realisation import Realiser

MAX_COMPOSED = 3
DISPENSABLE = "*dispensable"


@functools.lru_cache(8)
def directed_rules(knowledge: Knowledge) -> list[Equivalence]:
    """Each rule in each direction that it runs in: equivalent ones first, then the user's first."""
    written = knowledge.definitions.paraphrasing_rules
    order = sorted(written, key=lambda each: -knowledge.layer_of(each))
    rules = sorted(map(read_equivalence, order), key=lambda rule: rule.semi)
    return [
        each for rule in rules for each in ([rule] if rule.one_way else [rule, rule.reversed()])
    ]


@functools.lru_cache(8)
def _matchers(ours: ConceptView, target: str) -> tuple[Matcher, Matcher, set[Place]]:
    """For the rules that the target wants, and for the others; and where the user's own stand."""
    knowledge = ours.knowledge
    sayable = [r for r in directed_rules(knowledge) if r.unsayable.get(target) != "right"]
    return (
        Matcher(ours, [r for r in sayable if target in r.unsayable]),
        Matcher(ours, [r for r in sayable if target not in r.unsayable]),
        {r.place for r in knowledge.definitions.paraphrasing_rules if knowledge.layer_of(r)},
    )


def outline(instance: Instance) -> str:
    """A graph in a few characters, for notes and for telling variants apart."""
    word = instance.text if instance.protected else instance.lexeme
    parts = [word + (f"[{instance.form}]" if instance.form else "")]
    parts += [f"{each.slots[0]} {outline(each)}" for each in instance.dependents]
    return f"({' '.join(parts)})" if instance.dependents else parts[0]


class ConceptMapper:
    def __init__(
        self, ours: ConceptView, theirs: ConceptView, remap: Callable[[Instance], None]
    ) -> None:
        """`remap` gives the changed instances of a variant their senses."""
        self._theirs, self._realiser, self._remap = theirs, Realiser(ours, theirs), remap
        self._wanted, self._free, self._prescribed = _matchers(ours, theirs.language)

    def transfer(self, root: Instance) -> None:
        if root.fixed and root.senses[0].expression.conditions.whole:
            return  # A stock label is worded already.
        instances = list(root.walk())
        for each in instances:
            if each.dependents or each is root:
                self._paraphrase(each, ())
        for each in instances:
            for rival, loss in each.rivals:
                self._reattach(each, rival, loss)
        for each in filter(self._is_wordless, instances):
            if found := next(self._substitutes(each), None):
                found[0].variants = (found[1]._replace(binding=True),)
                found[0].release()

    def _paraphrase(self, instance: Instance, applied: tuple[Equivalence, ...]) -> None:
        """By the first rule that applies, which competes with the literal reading or binds."""
        if not (found := next(self._rewritten(self._wanted, instance, applied), None)):
            return
        rule, variant = found
        for each in variant.root.walk() if len(applied) + 1 < MAX_COMPOSED else ():
            if each.original is None and (each.dependents or each is variant.root):
                self._paraphrase(each, (*applied, rule))
        if rule.binding or rule.place in self._prescribed:
            instance.variants = (variant._replace(binding=True),)
            instance.release()
        else:
            instance.variants += (variant,)

    def _rewritten(
        self, matcher: Matcher, instance: Instance, applied: tuple[Equivalence, ...] = ()
    ) -> Iterator[tuple[Equivalence, Variant]]:
        for rule, match in matcher.matches(instance):
            if rule not in applied and (root := self._realiser.realise(rule, match)):
                self._remap(root)
                place = f"{Path(rule.place.file).name}:{rule.place.line}"
                note = f"paraphrase {place}: {outline(instance)} => {outline(root)}"
                step = Step(note, f"{instance.text} is paraphrased loosely" if rule.semi else "")
                yield rule, Variant(root, {"paraphrase": 1}, (step,))

    def _reattach(self, instance: Instance, rival: Instance, loss: float) -> None:
        """The graph in which it fills a slot of its near-tied head."""
        lines = _line(instance)[1:], _line(rival)
        top = next(each for each in lines[0] if each in lines[1])
        if instance in lines[1] or any(each.binding for one in top.walk() for each in one.variants):
            return
        copies = top.copies()
        copies[rival].attach(moved := copies[instance])
        moved.slots = self._realiser.ours.slots(moved)
        for each in (each for line in lines for each in line if each in copies):
            copies[each].original = None
        self._remap(copies[top])
        step = Step(f"attachment: {instance.text} belongs to {rival.text}")
        top.variants += (Variant(copies[top], {"moved": 1, "attachment": loss}, (step,)),)

    def _substitutes(self, instance: Instance) -> Iterator[tuple[Instance, Variant]]:
        """For a concept that the target has no word for: variants, each with what it varies.

        First come equivalents, then specialisation if just one subclass will do, generalisation,
        and last projection.
        """
        for place in filter(None, (instance, instance.head)):
            for _, variant in self._rewritten(self._free, place):
                if self._wordless(variant.root) < self._wordless(place):
                    yield place, variant
        classes, concept = self._realiser.graph.classes, instance.concepts[0]
        below = [
            name
            for name, written in classes.written.items()
            if concept in written.is_a and self._can_say(name)
        ]
        above = [name for name in classes.lineage(concept)[1:] if self._can_say(name)]
        options = [("specialisation", name) for name in below if len(below) == 1]
        for rule, name in options + [("generalisation", name) for name in above[:1]]:
            root = instance.copies()[instance]
            root.original = None
            pin_concept(root, name, self._theirs)
            step = Step(f"{rule}: {concept} => {name}", f"{instance.text} is said as {name}")
            yield instance, Variant(root, {}, (step,))
        is_bare = not (instance.dependents or instance.form or instance.parentheses)
        if is_bare and (head := instance.head) and self._realiser.graph.is_a(instance, DISPENSABLE):
            copies = head.copies()
            copies[head].dependents.remove(copies[instance])
            copies[head].original = None
            self._remap(copies[head])
            step = Step(f"projection: without {concept}", f"{instance.text} is left out")
            yield head, Variant(copies[head], {}, (step,))

    def _wordless(self, root: Instance) -> int:
        return sum(map(self._is_wordless, root.walk()))

    def _is_wordless(self, instance: Instance) -> bool:
        """Whether it has a concept, but no rule, case or dictionary gives the target a word."""
        is_guessed = instance.senses[0].origin in ("unknown", "guess") and instance.concepts
        return bool(is_guessed) and not any(map(self._can_say, instance.concepts))

    def _can_say(self, concept: str) -> bool:
        rules = self._theirs.knowledge.rules.words(self._theirs.language, concept)
        return any(rule.word for rule in rules)


def _line(instance: Instance) -> list[Instance]:
    """It and its heads."""
    return [instance, *_line(instance.head)] if instance.head else [instance]
