"""Holds Shalt's own output to the comparison of meanings, where it is at risk."""

from collections.abc import Callable
from dataclasses import replace

from shalt.cases.constructions import turns_negation
from shalt.comparison.tables import words
from shalt.pipeline.comparing import Comparer
from shalt.structures.derivation import Derivation
from shalt.structures.graph import Sense
from shalt.structures.records import Translation

GRAVE = "negation", "number", "omission"
DOUBTED = 0.2
"""The most confidence that a line keeps if no wording of it passes."""


def vetted(
    translation: Translation,
    derivation: Derivation,
    source: str,
    comparer: Callable[[], Comparer],
    reworded: Callable[[str], Translation],
) -> Translation:
    """A wording that fails gives way to the next that passes. `reworded` puts that one first."""
    if not _is_at_risk(derivation):
        return translation
    wordings, faults = [translation.text, *translation.alternatives], list[list[str]]()
    for wording, found in zip(wordings, comparer().meanings(source, wordings), strict=True):
        faults.append([f"check: {each.message}" for each in found if each.kind in GRAVE])
        if not faults[-1]:
            return reworded(wording) if faults[0] else translation
    confidence = min(translation.confidence, DOUBTED)
    return replace(translation, warnings=[*translation.warnings, *faults[0]], confidence=confidence)


def _is_at_risk(derivation: Derivation) -> bool:
    """The search keeps every negation, number and word, except in these ways."""
    if derivation.graph.repaired:
        return True
    sides = (step.note.partition(" => ") for step in derivation.steps())
    is_paraphrased = any(old.count("NEG=") != new.count("NEG=") for old, _, new in sides)
    phrases = [each for best, *_ in derivation.generated().values() for each in best.phrase.walk()]
    return is_paraphrased or any(
        each.template.faulty or any(map(_is_risky, each.frame.head.senses)) for each in phrases
    )


def _is_risky(sense: Sense) -> bool:
    if "construction" not in sense.evidence:
        return False
    negative = words("negative-words")[sense.concept.language]
    dropped = sense.evidence.get("dropped", 0)
    if dropped > 1 or (dropped and any(each.lexeme in negative for each in sense.instances)):
        return True
    return turns_negation(sense.concept.pattern, sense.expression)
