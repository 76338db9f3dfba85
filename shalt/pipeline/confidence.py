"""Confidence: the chrF that a translation like this one can expect, from 0 to 1.

It is a logistic model over the signs below. training/calibration.py fits its weights.
"""

import math
from collections import defaultdict

from shalt.cases.weights import Weights
from shalt.structures.dependency import CLAUSAL_ROLES, root_shape
from shalt.structures.derivation import Derivation
from shalt.structures.packed import Phrase

REPAIRED = 0.8
"""For a near match from the user's memory. An exact one has 1."""

UNKNOWN = 0.9
"""What a text of unknown words loses besides. In the corpus most are names, and so right."""

_SENSE_TERMS = ("direct", "inverse", "context", "written", "share")


def confidence(derivation: Derivation, weights: Weights) -> float:
    """What the user's memory translated counts by its share of the text."""
    sizes = {each: max(1, each.to - each.at) for each in derivation.graph.statements if each.roots}
    if not sum(sizes.values()):
        return 1.0
    found = signs(derivation)
    logit = sum(weights.get(name, 0) * value for name, value in found.items())
    estimate = (1 - UNKNOWN * min(1, found.get("unknown", 0))) / (1 + math.exp(-max(-30, logit)))
    estimate = max(estimate, REPAIRED * bool(derivation.graph.repaired))
    total = sum(size * (1 if each.recalled else estimate) for each, size in sizes.items())
    return round(total / sum(sizes.values()), 3)


def signs(derivation: Derivation) -> dict[str, float]:
    """Most are averages over the source's words, each weighted by its length."""
    ranked = derivation.generated()
    sums: dict[str, float] = defaultdict(float)
    for options in ranked.values():
        for phrase in options[0].phrase.walk():
            _add(sums, phrase)
    size, words = sums.pop("size", 0) or 1, sums.pop("words", 0) or 1
    tokens = sum(len(options[0].phrase.tokens) for options in ranked.values()) + 1
    leads = [min(3, each[0].score - each[1].score) if each[1:] else 3 for each in ranked.values()]
    units = sum(bool(each.roots) for _, each in derivation.graph.parts())
    return {
        **{name: value / size for name, value in sums.items()},
        "bias": 1.0,
        "length": math.log(words),
        "short": 1 / words,
        "score": max(-6, min(3, sum(each[0].score for each in ranked.values()) / tokens)),
        "lead": sum(leads) / (len(leads) or 1),
        "fragments": (len(derivation.ranked) - units) / words,
        "lossy": min(sum(bool(step.loss) for step in derivation.steps()), 3),
        "sentence": float(any(root_shape(root) == "main" for root in ranked)),
    }


def _add(sums: dict[str, float], phrase: Phrase) -> None:
    head, form, fillings, _ = phrase.frame
    if (sense := head.sense) is None:
        return
    node = sense.instances[0]
    size = sum([len(each.text) for each in sense.instances])
    sums["size"] += size
    sums["words"] += len(sense.instances)
    for each in (sense, *sense.parts):
        for name in _SENSE_TERMS:
            sums[name] += size * each.evidence.get(name, 0) / (len(sense.parts) or 1)
    sums["support"] += size * math.log1p(sense.count)
    sums["form"] += size * form.evidence.get("form", 0)
    sums["link"] += size * sum([each.link.evidence.get("link", 0) for each in fillings])
    sums["multi-word"] += size * (len(sense.instances) > 1)
    sums["fallback"] += size * (phrase.template.faulty or node.link == "PIECE")
    sums["clause"] += size * node.link.startswith(CLAUSAL_ROLES)
    sums["noun"] += size * node.word.startswith("N:")
    if sense.origin == "unknown":
        # A name passes through rightly; any other unknown word does not.
        sums["name" if node.text.isascii() and not node.text.islower() else "unknown"] += size
    elif sense.origin == "protected" or head.word.startswith("LIT"):
        sums["protected"] += size
    elif sense.origin == "dictionary":
        sums["dictionary"] += size
