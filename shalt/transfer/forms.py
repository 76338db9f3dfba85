"""The forms of a target word: what the source means is kept, and cases choose the rest."""

import functools
import tomllib
from collections.abc import Mapping
from math import log

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.runtime.resources import shipped
from shalt.structures.dependency import Vertex, form_of, read_form, split_riders
from shalt.structures.expressions import Expression
from shalt.structures.packed import Option

MAX_FORMS = 4
UNLIKELY = 0.06
HOPELESS = 0.003
"""No clue is expected to save a form this much less likely than another."""

_RULES = tomllib.loads(shipped("kb/core/forms.toml").read_text("utf-8"))

Shared = dict[tuple[str, str, str], Mapping[str, float]]
"""The odds of one node's forms before its target word is known, by form, kind and shape."""


def carried_form(node: Vertex, expression: Expression) -> str:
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
        self, shared: Shared, node: Vertex, form: str, word: str, kind: str, shape: str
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
        roles = tuple([each.role for each in (node, *node.dependents)]) if kind == "V" else ()
        options = []
        for option in ranked[:MAX_FORMS]:
            if odds[option] <= floor:
                break
            likelihood, shift = log(odds[option] / total), _shifts(form, option, kind, roles)
            score = weights["form"] * likelihood + weights["shift"] * shift
            evidence = {"form": likelihood, "shift": shift}
            options.append(Option(score, _whole(option, riders, predicate), evidence))
        return options

    def usual(self, form: str, kind: str, shape: str) -> list[Option]:
        """For an instance that has no wording: its features, as the language usually says them."""
        form, riders = split_riders(form)
        # A noun that is a predicate has the features of both.
        own = (
            read_form(self._rules.carried(self._target, k, form)) for k in (kind, kind.rstrip("*"))
        )
        carried = form_of(dict(item for each in own for item in each.items()))
        option = self._with_usual_wording(carried, kind, shape)
        return [Option(0.0, _whole(option, riders, kind[-1] == "*"), {})]

    def _license(
        self, chain: tuple[str, ...], form: str, kind: str, shape: str
    ) -> Mapping[str, float]:
        rules = self._rules
        meaning, carried = rules.meaning(form), rules.carried(self._target, kind, form)
        prior = {self._with_usual_wording(carried, kind, shape): 1.0}
        prior = dict(self._cases.refine(prior, chain))
        kept = [r["feature"] for r in _RULES["kept"] if r["shape"] == shape and r["with"] in form]
        licensed = {
            option: chance
            for option, chance in prior.items()
            if rules.meaning(option.lstrip(contexts.PLAIN)) == meaning
            and all((feature in option) == (feature in form) for feature in kept)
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


@functools.lru_cache(1 << 13)
def _shifts(form: str, option: str, kind: str, roles: tuple[str, ...]) -> int:
    """`roles` has that of the instance, then those of its fillers."""
    total = 0
    for rule in (each for each in _RULES["shifts"] if kind in each["kinds"]):
        if "has" not in rule or roles[0] in rule["fills"] or {*roles[1:]} & {*rule["has"]}:
            changed, added = rule.get("changed", {}).items(), rule.get("added", {}).items()
            total += sum(size for each, size in changed if (each in form) != (each in option))
            total += sum(size for each, size in added if each in option and each not in form)
    return total


@functools.lru_cache(1 << 11)
def _whole(option: str, riders: str, predicate: bool) -> str:
    features = {**read_form(option.lstrip(contexts.PLAIN)), **read_form(riders)}
    return form_of({**features, "PRED": "T" if predicate else ""})
