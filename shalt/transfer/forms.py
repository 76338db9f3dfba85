"""The forms of a target word: what the source means is kept, and cases choose the rest."""

import functools
from collections.abc import Mapping
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.structures.concepts import Expression
from shalt.structures.dependency import Node, form_of, read_form, split_riders
from shalt.structures.packed import Option

MAX_FORMS = 4
UNLIKELY = 0.06
HOPELESS = 0.003
"""No clue is expected to save a form this much less likely than another."""

Shared = dict[tuple[str, str, str], Mapping[str, float]]
"""The odds of one node's forms before its target word is known, by form, kind and shape."""


def carried_form(node: Node, expression: Expression) -> str:
    """The source's form, less what its concept absorbs and with what that implies."""
    implied = expression.members[0].form
    if not implied and not expression.absorbed:
        return node.form
    absorbed = read_form(expression.absorbed)
    remaining = {name: value for name, value in node.features.items() if name not in absorbed}
    return form_of({**remaining, **read_form(implied)})


class Forms:
    def __init__(self, target: str, knowledge: Knowledge, cases: Cases, weights: Weights) -> None:
        self._target, self._rules, self._cases = target, knowledge.rules, cases
        self._weights = weights
        self._licensed = functools.lru_cache(1 << 11)(self._license)

    def options(
        self, shared: Shared, node: Node, form: str, word: str, kind: str, shape: str
    ) -> list[Option]:
        form, riders = split_riders(form)
        if (odds := shared.get((form, kind, shape))) is None:
            odds = self._licensed(contexts.form_chain(node, form, kind, shape), form, kind, shape)
            if len(odds) > 1:
                odds = self._cases.sharpen(odds, contexts.form_clues(node, form, kind, shape))
            shared[form, kind, shape] = odds
        if len(odds) > 1:
            odds = self._cases.sharpen(odds, contexts.form_word_clues(node, form, word, shape))
        total, weights = sum(odds.values()), self._weights
        ranked = sorted(odds, key=odds.__getitem__, reverse=True)
        floor, predicate = UNLIKELY * odds[ranked[0]], kind[-1] == "*"
        has_subject = kind == "V" and _has_subject_at_stake(node)
        options = []
        for option in ranked[:MAX_FORMS]:
            if odds[option] <= floor:
                break
            likelihood, shift = log(odds[option] / total), _shifts(form, option, kind, has_subject)
            score = weights["form"] * likelihood + weights["shift"] * shift
            evidence = {"form": likelihood, "shift": shift}
            options.append(Option(score, _whole(option, riders, predicate), evidence))
        return options

    def _license(
        self, chain: tuple[str, ...], form: str, kind: str, shape: str
    ) -> Mapping[str, float]:
        rules = self._rules
        meaning, carried = rules.meaning(form), rules.carried(self._target, kind, form)
        prior = {self._with_usual_wording(carried, kind, shape): 1.0}
        prior = dict(self._cases.refine(prior, chain))
        # A sentence that forbids something does not become one that denies it, nor the reverse.
        mood = "MOOD=imp" in form if "NEG" in form and shape == "main" else None
        licensed = {
            option: chance
            for option, chance in prior.items()
            if rules.meaning(option.lstrip(contexts.PLAIN)) == meaning
            and mood in (None, "MOOD=imp" in option)
        }
        floor = HOPELESS * max(licensed.values(), default=0)
        likely = sorted(licensed.items(), key=lambda item: -item[1])[:10]
        return {option: p for option, p in likely if p > floor} or {carried or contexts.PLAIN: 1.0}

    def _with_usual_wording(self, carried: str, kind: str, shape: str) -> str:
        """Adds the features that only this language has, as it usually sets them."""
        row = self._cases.row(contexts.usual_form(kind, shape))
        usual = (
            read_form(max(row.counts, key=row.counts.__getitem__).lstrip(contexts.PLAIN))
            if row
            else {}
        )
        own = {
            name: value for name, value in usual.items() if name not in self._rules.feature_slots
        }
        own.pop("WORDING", None)
        return form_of({**own, **read_form(carried)}) or contexts.PLAIN


def _has_subject_at_stake(node: Node) -> bool:
    """Whether the clause has a subject of its own, or is joined to one that it may share."""
    joined = ("COORD", "CLAUSE")
    links = (dependent.link for dependent in node.dependents)
    return node.link.startswith(joined) or any(
        link.startswith((*joined, "SUBJECT")) for link in links
    )


@functools.lru_cache(1 << 11)
def _shifts(form: str, option: str, kind: str, has_subject: bool) -> int:
    """How much a form says that its source did not, in pastness, aspect, voice or plurality.

    A change of voice matters most where it would demote or lose a subject.
    """
    if kind != "V":
        return "NUM=pl" in option and "NUM=pl" not in form
    sizes = {"TENSE=past": 1, "ASPECT=prog": 1, "VOICE=passive": 3 if has_subject else 1}
    return sum(size for feature, size in sizes.items() if (feature in form) != (feature in option))


@functools.lru_cache(1 << 11)
def _whole(option: str, riders: str, predicate: bool) -> str:
    features = {**read_form(option.lstrip(contexts.PLAIN)), **read_form(riders)}
    return form_of({**features, "PRED": "T" if predicate else ""})
