"""Compares the concepts of a graph with those of the f-structure that its translation has."""

from collections.abc import Iterable, Iterator, Sequence

from shalt.knowledge.base import Knowledge
from shalt.knowledge.view import view_of
from shalt.structures.dependency import CORE_ROLES, form_of, is_predicate, link_of, read_form
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Phrase, Word
from shalt.unification.fstructure import FStructure

MIN_CASES = 3
"""A learned concept is trusted once it has this many cases."""

_KEPT_ROLES = {"CLAUSE", "COORD"}
_UNSAYABLE = ("PRON", "DET", "ADV")
"""Written rules may leave a word of these categories unsaid."""


def said_slots(phrase: Phrase) -> list[tuple[int, Phrase]]:
    return [part for part in phrase.parts if not isinstance(part, Word)]


def carried_form(phrase: Phrase) -> str:
    """The form that the cases chose, held to the source's time, aspect, number and prohibition."""
    form, sense = dict(read_form(phrase.frame.form.value)), phrase.frame.head.sense
    is_verb = phrase.frame.head.word.startswith("V:")
    counted = any("NUM" in node.features for node in phrase.frame.head.sources)
    if not counted and "DEF" not in form and not said_slots(phrase):
        form.pop("NUM", None)  # A bare plural would generalise, where the source may not.
    if sense is None:
        return form_of(form)
    node = sense.instances[0]
    source = node.features
    if form.get("ASPECT") == "prog" and "ASPECT" not in source and "VOICE" not in form:
        del form["ASPECT"]
    if node.head is None and (is_verb or "PRED" in form):
        if source.get("TENSE") == "past" and form.get("ASPECT") != "perfect":
            form["TENSE"] = "past"
        elif form.get("TENSE") == "past" and "ASPECT" not in source:
            del form["TENSE"]
        if is_verb and "MOOD" in source and "NEG" in form and "MODAL" not in form:
            form["MOOD"] = source["MOOD"]
    return form_of(form)


class Comparison:
    def __init__(self, target: str, knowledge: Knowledge) -> None:
        self._theirs = view_of(target, knowledge)
        self._rules = knowledge.rules

    def difference(self, root: Instance, said: FStructure, phrases: Sequence[Phrase]) -> str:
        """The first way in which they differ, if any. A span in `said` is an index of `phrases`."""
        return next(self._differences(root, said, phrases), "")

    def _differences(
        self, root: Instance, said: FStructure, phrases: Sequence[Phrase]
    ) -> Iterator[str]:
        senses = {p: sense for p in said.walk() if (sense := phrases[p.span[0]].frame.head.sense)}
        for phrase in phrases:
            for unsaid in filter(None, (each.filler.unsaid for each in phrase.frame.fillings)):
                if unsaid.instances[0].category not in _UNSAYABLE:
                    yield f'"{unsaid.instances[0].text}" would be lost'
        for part, sense in senses.items():
            text = sense.instances[0].text
            is_name = sense.instances[0].category == "N" and not sense.instances[0].lexeme.islower()
            if sense.origin in ("unknown", "guess") and not (is_name and text.isascii()):
                yield f'no rule or case translates "{text}"'
            if sense.origin == "corpus" and sense.count < MIN_CASES:
                yield f'too few cases translate "{text}": add it to the glossary'
            if not self._same_features(sense, part):
                yield f'the negation, modality or degree of "{text}" would change'
        if not is_predicate(root) and "TENSE" in dict(said.features):
            yield f'"{root.text}" would become a statement'
        if "VOICE" in dict(said.features) and _is_instruction(root.features, _roles(root)):
            yield f'"{root.text}" would become passive'
        for head in said.walk():
            for function, filler in head.functions:
                if filler in senses and not self._same_slot(senses[filler], head, function, filler):
                    yield f'"{senses[filler].instances[0].text}" would take another role'

    def _same_features(self, sense: Sense, said: FStructure) -> bool:
        """Apart from those that are part of the concept, as the negation of "unknown" is."""
        expression = sense.expression
        ours, theirs = dict(sense.instances[0].features), dict(said.features)
        for name in read_form(expression.absorbed):
            ours.pop(name, None)
        ours.update(read_form(expression.members[0].form))
        return self._rules.meaning(form_of(ours)) == self._rules.meaning(form_of(theirs))

    def _same_slot(self, sense: Sense, head: FStructure, function: str, said: FStructure) -> bool:
        """A clause or conjunct keeps its slot, and the arguments do not change places."""
        node, marker = sense.instances[0], dict(said.features).get("MARKER")
        if node.role in CORE_ROLES and function in CORE_ROLES and node.head is not None:
            arguments = [each for each in node.head.dependents if each.role in CORE_ROLES]
            if _has_both(head):
                return function == node.role or len(arguments) == 1
            was_subject = (node.role == "DOBJECT") == ("VOICE" in node.head.features)
            commands = _is_instruction(dict(head.features), dict(head.functions))
            return not (was_subject and function == "DOBJECT" and commands)
        if _KEPT_ROLES.isdisjoint((node.role, function)):
            return True
        if node.role == function == "COORD" and not (node.relation.count(":") and marker):
            return True  # A comma leaves the kind of coordination to the last conjunct.
        heard = Instance(said.word, link_of({**dict(said.features), "ROLE": function}))
        Instance(head.word, form=form_of(dict(head.features))).attach(heard)
        ours, theirs = node.slots, self._theirs.slots(heard)
        return not set(ours).isdisjoint(theirs)


def _is_instruction(features: Iterable[str], roles: Iterable[str]) -> bool:
    """A bare active verb tells someone to act, which a statement about its object does not."""
    return {"VOICE", "MODAL", "TENSE", "SUBJECT", "PRED"}.isdisjoint([*features, *roles])


def _roles(node: Instance) -> list[str]:
    return [each.role for each in node.dependents]


def _has_both(head: FStructure) -> bool:
    return set(CORE_ROLES) <= {name for name, _ in head.functions}
