"""The concept mapper: finds the nearest graph that the target language can say."""

import functools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from shalt.knowledge.base import Knowledge
from shalt.knowledge.equivalences import Equivalence, read_equivalence
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import Node
from shalt.structures.pins import Pins
from shalt.transfer.matching import Matcher
from shalt.transfer.realisation import Reading, copied, realise

BUDGET = 24
"""Rule applications for one DS."""
DISPENSABLE = "*dispensable"


class Step(NamedTuple):
    note: str
    loss: str = ""
    """What a semi-equivalent step gave up, for the user."""


class Transfer(NamedTuple):
    reading: Reading
    steps: tuple[Step, ...] = ()


@functools.lru_cache(8)
def directed_rules(knowledge: Knowledge) -> list[Equivalence]:
    """Each rule in each direction that it runs in: equivalent ones first, then the user's first."""
    written = knowledge.definitions.paraphrasing_rules
    order = sorted(written, key=lambda each: -knowledge.layer_of(each))
    rules = sorted(map(read_equivalence, order), key=lambda rule: rule.semi)
    return [
        each for rule in rules for each in ([rule] if rule.one_way else [rule, rule.reversed()])
    ]


def outline(node: Node) -> str:
    """A DS in a few characters, for notes and for telling readings apart."""
    word = node.text if node.protected else node.lexeme
    parts = [word + (f"[{node.form}]" if node.form else "")]
    parts += [f"{each.relation} {outline(each)}" for each in node.dependents]
    return f"({' '.join(parts)})" if node.dependents else parts[0]


def _key(reading: Reading) -> str:
    root, pins = reading
    pinned = [
        (place, pins.concepts.get(node), pins.slots.get(node), pins.features.get(node))
        for place, node in enumerate(root.walk())
        if node in pins.concepts or node in pins.slots or node in pins.features
    ]
    return outline(root) + str(pinned)


class ConceptMapper:
    def __init__(self, view: ConceptView, target: str, is_known: Callable[[str], object]) -> None:
        """`is_known` tells whether any rule, case or dictionary translates a source word."""
        self._view, self._knowledge = view, view.knowledge
        self._target, self._is_known = target, is_known
        sayable = [r for r in directed_rules(view.knowledge) if r.unsayable.get(target) != "right"]
        self._forced = Matcher(self._view, [r for r in sayable if target in r.unsayable])
        self._free = Matcher(self._view, [r for r in sayable if target not in r.unsayable])
        self._lacks_word = functools.lru_cache(1 << 11)(self._has_no_word)

    def transfer(self, root: Node) -> Transfer:
        """Depth first, so that a composition of equivalent rules wins if there is one."""
        start = Transfer(Reading(root, Pins()))
        if (first := next(moves := self._moves(start), None)) is None:
            return start
        seen, pending = {_key(start.reading)}, [moves, iter([first])]
        best, least, budget, tried = start, None, BUDGET, []
        while pending and budget:
            if (state := next(pending[-1], None)) is None:
                pending.pop()
                continue
            budget -= 1
            tried.append(state)
            reading = state.reading
            if (key := _key(reading)) in seen:
                continue
            seen.add(key)
            if following := next(moves := self._moves(state), None):
                pending += [moves, iter([following])]
                continue
            cost = len(self._wordless(reading)), sum(bool(step.loss) for step in state.steps)
            if least is None or cost < least:
                best, least = state, cost
            if cost == (0, 0):
                break
        for state in tried:
            if state is not best:
                state.reading.root.discard()
        return best

    def _moves(self, state: Transfer) -> Iterator[Transfer]:
        """The ways to mend the first place that the target cannot say."""
        wordless = None
        for node in state.reading.root.walk():
            found = False
            is_leaf = node.head is not None and not node.dependents
            for move in () if is_leaf else self._rewritten(self._forced, state, node):
                found = True
                yield move
            if found:
                return
            wordless = wordless or self._lacks_word(node.word)
        for node in self._wordless(state.reading) if wordless else ():
            moves = [
                move
                for place in filter(None, (node, node.head))
                for move in self._rewritten(self._free, state, place)
                if len(self._wordless(move.reading)) < len(self._wordless(state.reading))
            ]
            if moves := moves + list(self._general_rules(state, node)):
                yield from moves
                return

    def _rewritten(self, matcher: Matcher, state: Transfer, node: Node) -> Iterator[Transfer]:
        for rule, match in matcher.matches(node):
            reading = realise(self._view, state.reading, rule, match)
            if reading is None:
                continue
            before, after = outline(state.reading.root), outline(reading.root)
            if before != after or _key(reading) != _key(state.reading):
                place = f"{Path(rule.place.file).name}:{rule.place.line}"
                note = f"paraphrase {place}: {before} => {after}"
                loss = f"{node.text} is paraphrased loosely" if rule.semi else ""
                yield Transfer(reading, (*state.steps, Step(note, loss)))
            else:
                reading.root.discard()

    def _general_rules(self, state: Transfer, node: Node) -> Iterator[Transfer]:
        """Specialisation if only one subclass will do, generalisation, and last projection."""
        classes = self._knowledge.classes
        concept = self._view.concepts(node.word)[0]
        below = [
            name
            for name, written in classes.written.items()
            if concept in written.is_a and self._can_say(name)
        ]
        above = [name for name in classes.lineage(concept)[1:] if self._can_say(name)]
        options = [("specialisation", name) for name in below if len(below) == 1]
        for rule, name in options + [("generalisation", name) for name in above[:1]]:
            reading, copies = copied(state.reading)
            reading.pins.concepts[copies[node]] = name
            step = Step(f"{rule}: {concept} => {name}", f"{node.text} is said as {name}")
            yield Transfer(reading, (*state.steps, step))
        bare = not (node.dependents or node.form or node.parentheses)
        if bare and node.head and self._view.is_a(node, DISPENSABLE):
            reading, copies = copied(state.reading)
            copies[node.head].dependents.remove(copies[node])
            step = Step(f"projection: without {concept}", f"{node.text} is left out")
            yield Transfer(reading, (*state.steps, step))

    def _wordless(self, reading: Reading) -> list[Node]:
        return [
            node
            for node in reading.root.walk()
            if self._lacks_word(node.word) and not node.term and node not in reading.pins.concepts
        ]

    def _can_say(self, concept: str) -> bool:
        return any(rule.word for rule in self._knowledge.rules.words(self._target, concept))

    def _has_no_word(self, word: str) -> bool:
        """Whether it has a concept, but nothing gives the target a word for that."""
        concepts = self._view.concepts(word)
        return bool(concepts) and not any(map(self._can_say, concepts)) and not self._is_known(word)
