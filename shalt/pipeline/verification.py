"""Analyses a translation, and says where its concept graph differs from the source's."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shalt.knowledge.base import Knowledge
from shalt.knowledge.lexicon import spelling_key
from shalt.knowledge.view import ConceptView
from shalt.pipeline.stages import Pipeline
from shalt.structures.dependency import Node, lexeme_of, read_form
from shalt.structures.derivation import Derivation
from shalt.structures.passage import Passage
from shalt.structures.records import Translation

_NUMBER = re.compile(r"(?<![%$\d{])\d+(?![\d$}])")
_NEGATIVE_SLOTS = {":without", ":unless", ":instead", ":except", ":prevented"}
_STRENGTHS = {"can": "possibility", "permit": "possibility", "may": "possibility",
              "must": "obligation", "need": "obligation", "should": "obligation"}  # fmt: skip


def verified(
    pipeline: Pipeline, back: Pipeline, texts: Sequence[str], translations: Sequence[Translation]
) -> list[Translation]:
    """The translations with their differences as warnings. `back` reads the target language."""
    sources = pipeline.analyser.analyse(texts)
    outputs = back.analyser.analyse([each.text for each in translations])
    languages, checked = (pipeline.source, pipeline.target), []
    for text, each, source, output in zip(texts, translations, sources, outputs, strict=True):
        if each.text != text:
            found = _differences(pipeline.knowledge, languages, pipeline.derive(source, {}), output)
            each = replace(each, warnings=[*each.warnings, *found])
        checked.append(each)
    return checked


def _differences(
    knowledge: Knowledge, languages: tuple[str, str], derivation: Derivation, output: Passage
) -> list[str]:
    """`output` is the analysed translation, which may have come from the user's memory.

    A concept may hold a negation or a modality, as "missing" does. So a feature counts as lost
    only if neither the output nor any concept of its words has it, and likewise as added.
    """
    ours, theirs = (ConceptView(language, knowledge) for language in languages)
    source = [node for root in derivation.passage.roots() for node in root.walk()]
    said = [node for root in output.roots() for node in root.walk()]
    forms = [p.frame.form.value for best in derivation.best().values() for p in best.walk()]
    found = []
    if _has(forms, "NEG") and _has([n.form for n in source], "NEG") and not _negates(theirs, said):
        found.append("a negation is lost")
    if _has([n.form for n in said], "NEG") and not (_has(forms, "NEG") or _negates(ours, source)):
        found.append("a negation is added")
    meant = _modalities(forms) & _modalities([node.form for node in source])
    if not _has([*(node.form for node in said), *_implied(theirs, said)], "MODAL", "MOOD"):
        found += [f"{each} is lost" for each in sorted(meant)]
    elif meant and not _has(forms, "NEG"):  # "Cannot" and "must not" translate each other.
        others = _modalities([node.form for node in said])
        if others and others.isdisjoint(meant):
            found.append(f"{min(meant)} has become {min(others)}")
    lost = _numbers(derivation.passage.text) - _numbers(output.text)
    found += [f"the number {each} is lost" for each in lost]
    return [f"verify: {each}" for each in (*found, *_swaps(source, said))]


def _has(forms: Sequence[str], *features: str) -> bool:
    return any(feature in read_form(form) for form in forms for feature in features)


def _implied(view: ConceptView, nodes: Sequence[Node]) -> list[str]:
    """The features that any language needs to say the concepts of these words."""
    rules = view.knowledge.definitions.lexical_rules
    concepts = {concept for node in nodes for concept in view.concepts(node.word)}
    return [rule.implied for rule in rules if rule.implied and rule.concept in concepts]


def _negates(view: ConceptView, nodes: Sequence[Node]) -> bool:
    if _has([node.form for node in nodes], "NEG"):
        return True
    return _has(_implied(view, nodes), "NEG") or any(
        not _NEGATIVE_SLOTS.isdisjoint(view.slots(node)) for node in nodes
    )


def _modalities(forms: Sequence[str]) -> set[str]:
    return {_STRENGTHS[m] for form in forms if (m := read_form(form).get("MODAL")) in _STRENGTHS}


def _numbers(text: str) -> Counter[str]:
    plain = re.sub(r"(?<=\d),(?=\d{3})", "", unicodedata.normalize("NFKC", text))
    return Counter(_NUMBER.findall(plain))


def _swaps(source: Sequence[Node], said: Sequence[Node]) -> Iterator[str]:
    heard = [pair for node in said if (pair := _arguments(node))]
    for subject, object_ in filter(None, map(_arguments, source)):
        straight = any(_says(a, subject) and _says(b, object_) for a, b in heard)
        if not straight and any(_says(b, subject) and _says(a, object_) for a, b in heard):
            yield f"{subject.text} and {object_.text} have swapped roles"


def _arguments(node: Node) -> tuple[Node, Node] | None:
    roles = {each.role: each for each in node.dependents}
    return (roles["SUBJECT"], roles["DOBJECT"]) if {"SUBJECT", "DOBJECT"} <= roles.keys() else None


def _says(word: Node, node: Node) -> bool:
    """Whether a word of the output translates a node of the source."""
    if node.protected:
        return word.text == node.text
    keys = {spelling_key(lexeme_of(each.expression.members[0].word)) for each in node.senses}
    return spelling_key(word.lexeme) in keys or word.text == node.text
