"""Pins: what a rule, the context or a style has decided, and the cases may not overrule."""

import functools
from collections.abc import Callable, Mapping, Sequence

from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import form_of, read_form
from shalt.structures.expressions import Concept, Expression, Member
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Option

Forms = Callable[[str], Sequence[Option]]


def pin_concept(instance: Instance, concept: str, target: ConceptView, category: str = "") -> None:
    """The concept's first written word says it, if the target has one and the glossary none."""
    rules = target.knowledge.rules.words(target.language, concept)
    rule = next((each for each in rules if each.word and each.word.startswith(category)), None)
    if rule and not instance.term:
        said = Expression((Member(rule.word, form=rule.implied),))
        written = Concept(target.language, instance.word, said, concept)
        instance.senses, instance.fixed = [Sense(written, (instance,), {}, 0.0, "written")], True
        instance.concepts = tuple(dict.fromkeys((concept, *instance.concepts)))
        instance.release()


@functools.lru_cache(1 << 10)
def only(form: str) -> Forms:
    """That form in every shape."""
    options = (Option(0.0, form, {}),)
    return lambda shape: options


def with_features(forms: Forms, features: Mapping[str, str]) -> Forms:
    """An empty value takes a feature away."""

    def pinned(shape: str) -> Sequence[Option]:
        options: dict[str, Option] = {}
        for option in forms(shape):
            form = form_of({**read_form(option.value), **features})
            options.setdefault(form, Option(option.score, form, option.evidence))
        return list(options.values())

    return pinned if features else forms
