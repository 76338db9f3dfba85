"""Runs the example that stands beside a rule, in both directions."""

import re
from collections.abc import Iterator

from shalt.knowledge.base import Knowledge
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.structures.errors import ShaltError
from shalt.unification.grammar import UnificationGrammar, stop_kind
from shalt.unification.lexicon import Rarity, listed_rarity
from shalt.unification.rules import Rule


def masked(sentence: str) -> tuple[str, str]:
    """The text of an example, in which %s and digits are protected, and its kind of stop."""
    text = sentence.rstrip(".?!。？！")
    stop = stop_kind(sentence[len(text) :])
    return re.sub(r"%d|\d+", NUMBER_MASK, text).replace("%s", NAME_MASK), stop


def failures(grammar: UnificationGrammar, knowledge: Knowledge) -> Iterator[str]:
    """For each example, what went wrong; the empty string if nothing did."""
    rarity = listed_rarity(grammar.language, knowledge)
    for rule in grammar.named_rules().values():
        for example in rule.examples:
            try:
                failure = _failure(grammar, rule, example, rarity)
            except ShaltError as error:
                failure = str(error)
            yield failure and f"{rule.place.file}:{rule.place.line}: {rule.name}: {failure}"


def _failure(grammar: UnificationGrammar, rule: Rule, example: str, rarity: Rarity) -> str:
    text, stop = masked(example)
    chart = grammar.parse(text, rarity)
    if not (readings := chart.readings(stop)):
        cause, at, to = grammar.obstacle(text, chart)
        return f'{cause} at "{text[at:to]}" in: {example}'
    if rule.name not in chart.rules_used(stop):
        return f"the rule did not apply to: {example}"
    if (saying := grammar.generate(readings[0].structure, stop)) is None:
        return f"nothing is generated from {readings[0].structure}"
    if not grammar.parses_back(saying, stop):
        return f"what is generated does not parse back: {grammar.spell(saying)}"
    return ""
