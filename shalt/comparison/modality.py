"""Finds an obligation or possibility that is lost, added or exchanged for the other."""

from collections.abc import Iterator

from shalt.comparison import tables
from shalt.comparison.affinity import PART, Side
from shalt.comparison.matching import Pairing
from shalt.structures.findings import Finding
from shalt.structures.graph import Instance

_BINDING = "must", "need"
"""Translators freely drop or add the weaker modals."""


def findings(pairing: Pairing) -> Iterator[Finding]:
    yield from list(_of_partners(pairing)) or _of_texts(pairing)


def _of_texts(pairing: Pairing) -> Iterator[Finding]:
    """A translator may put the modal on another verb: "use it to print", それで印刷できます."""
    ours, theirs = (
        [each for each in side.graph.instances() if _modality(each)] for side in pairing.sides
    )
    if not ours or not theirs or any("NEG" in each.features for each in (*ours, *theirs)):
        return
    for bound, free in (ours, pairing.target), (theirs, pairing.source):
        is_binding = all(each.features["MODAL"] in _BINDING for each in bound)
        if is_binding and "obligation" not in _modalities(free) and not _is_limited(free):
            cause = f"{_modality(ours[0])} has become {_modality(theirs[0])}"
            yield Finding("modality", cause, ours[0].text, theirs[0].text)


def _is_limited(side: Side) -> bool:
    """What can only be so must be so."""
    return bool(tables.patterns("limits")[side.graph.language].search(side.text))


def _of_partners(pairing: Pairing) -> Iterator[Finding]:
    meant, said = map(_modalities, pairing.sides)
    for one in pairing.source.graph.instances():
        other = pairing.partners.get(one)
        if other is None or pairing.options[one][other] <= PART:
            continue
        # "Cannot" and "must not" translate each other.
        if "NEG" in one.features or "NEG" in other.features:
            continue
        ours, theirs, words = _modality(one), _modality(other), (one.text, other.text)
        modals = {each.features.get("MODAL") for each in (one, other)}
        is_doubtful = "should" in modals and (ours in said or theirs in meant)
        is_doubtful |= _is_limited(pairing.source if ours == "possibility" else pairing.target)
        if ours and theirs and ours != theirs and not is_doubtful:
            yield Finding("modality", f"{ours} has become {theirs}", *words)
        elif one.features.get("MODAL") in _BINDING and not said and _is_stated(other):
            yield Finding("modality", f"{ours} is lost", *words)
        elif other.features.get("MODAL") in _BINDING and not meant and _is_stated(one):
            yield Finding("modality", f"{theirs} is added", *words)
        elif ours and not said and _is_stated(other) and _is_all(one, pairing.source):
            yield Finding("modality", f"{ours} is lost", *words)


def _modality(instance: Instance) -> str:
    modal = instance.features.get("MODAL")
    return next(
        (name for name, modals in tables.table()["modalities"].items() if modal in modals), ""
    )


def _modalities(side: Side) -> set[str]:
    """Those of its features and of its words."""
    instances = side.graph.instances()
    words = {word for each in instances for word in (each.lexeme.lower(), each.text.lower())}
    worded = {name for name, own in tables.words("modal-words").items() if words & own}
    return worded.union(filter(None, map(_modality, instances)))


def _is_stated(instance: Instance) -> bool:
    """Whether it is a plain main clause."""
    is_plain = {"MOOD", "MODAL", "WORDING"}.isdisjoint(instance.features)
    return instance.head is None and instance.category == "V" and is_plain


def _is_all(instance: Instance, side: Side) -> bool:
    """Whether its clause is all of a short text, in which a modal cannot be left to the context."""
    instances = side.graph.instances()
    return len(instances) <= 4 and all(
        each is instance or each.category != "V" for each in instances
    )
