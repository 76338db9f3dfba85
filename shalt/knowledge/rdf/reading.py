"""From RDF to definitions: Shalt's own export, and plain RDFS, OWL, SKOS or OntoLex-Lemon."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple
from urllib.parse import unquote

from rdflib import OWL, RDF, RDFS, SKOS, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from shalt.knowledge.definitions import (
    Class,
    Definitions,
    Facets,
    LexicalRule,
    SlotMapping,
    VirtualClass,
)
from shalt.knowledge.expressions import Place
from shalt.knowledge.notation import read_definitions
from shalt.knowledge.rdf.vocabulary import (
    LEXINFO,
    ONTOLEX,
    PARTS_OF_SPEECH,
    SHALT,
    class_name,
    order_of,
    slot_name,
)
from shalt.structures.errors import NotationError, ShaltError

_LIME_LANGUAGE = URIRef("http://www.w3.org/ns/lemon/lime#language")
_OLDER_PART_OF_SPEECH = URIRef("http://www.lexinfo.net/ontology/2.0/lexinfo#partOfSpeech")
_CATEGORIES = {iri.fragment: category for category, iri in PARTS_OF_SPEECH.items()}
_TOPS = {OWL.Thing: "*thing", RDFS.Resource: "*thing"}


class Imported(NamedTuple):
    definitions: Definitions
    preferred: set[LexicalRule]
    foreign: dict[str, str]
    """The names that were made up for other vocabularies' resources, with their IRIs."""


def definitions_of(graph: Graph, file: str, taken: Iterable[str] = ()) -> Imported:
    """A foreign resource is named after the end of its IRI, but never one of the `taken`."""
    return _Reader(graph, file, taken).read()


class _Reader:
    def __init__(self, graph: Graph, file: str, taken: Iterable[str]) -> None:
        self._graph, self._file, self._place = graph, file, Place(file, 0, 0)
        self._taken = {*taken, *filter(None, map(class_name, graph.subjects(unique=True)))}
        self._names: dict[Node, str] = {}
        self._result = Imported(Definitions(), set(), {})

    def read(self) -> Imported:
        graph, definitions = self._graph, self._result.definitions
        kinds = (RDFS.Class, OWL.Class, SKOS.Concept)
        classes = {node for kind in kinds for node in graph.subjects(RDF.type, kind)}
        for link in (RDFS.subClassOf, SKOS.broader):
            classes.update(graph.subjects(link))
            above = set(graph.objects(None, link)) - set(_TOPS)
            classes.update(node for node in above if not class_name(node))
        named = sorted((node for node in classes if isinstance(node, URIRef)), key=str)
        definitions.classes += map(self._class, named)
        virtual = sorted(graph.subjects(RDF.type, SHALT.VirtualClass), key=str)
        definitions.virtual_classes += map(self._virtual_class, virtual)
        senses = sorted(self._senses(), key=lambda found: found[0])
        definitions.lexical_rules += [rule for _, rule in senses]
        definitions.lexical_rules += self._labels(named)
        for rule in self._in_order(graph.subjects(RDF.type, SHALT.Rule)):
            text = self._text(rule, SHALT.notation)
            try:
                definitions.extend(read_definitions(text, self._file))
            except NotationError as error:
                raise ShaltError(f"{self._file}: in the rule {text[:80]}: {error.cause}") from None
        return self._result

    def _class(self, node: Node) -> Class:
        slots = {
            self._atom(self._one(frame, SHALT.slot, node)): Facets(
                self._atoms(frame, SHALT.value), self._atoms(frame, SHALT.sem)
            )
            for frame in self._in_order(self._graph.objects(node, SHALT.hasSlot))
        }
        is_a = self._atoms(node, RDFS.subClassOf) + self._atoms(node, SKOS.broader)
        return Class(self._atom(node), is_a, self._atoms(node, SHALT.partOf), slots, self._place)

    def _virtual_class(self, node: Node) -> VirtualClass:
        condition = None
        if slot := self._graph.value(node, SHALT.slot):
            condition = self._atom(slot), self._atom(self._one(node, SHALT.value, node))
        members = self._atoms(node, SHALT.member)
        return VirtualClass(self._atom(node), members, condition, self._place)

    def _senses(self) -> Iterator[tuple[float, LexicalRule]]:
        graph = self._graph
        for unsaid, code in graph.subject_objects(SHALT.unsaidIn):
            concept = self._one(unsaid, ONTOLEX.reference, unsaid)
            yield self._position(unsaid), self._rule(concept, str(code), "", unsaid)
        kinds = (ONTOLEX.LexicalEntry, ONTOLEX.Word, ONTOLEX.MultiwordExpression)
        entries = {entry for kind in kinds for entry in graph.subjects(RDF.type, kind)}
        for entry in sorted(entries | set(graph.subjects(ONTOLEX.canonicalForm)), key=str):
            meanings: list[tuple[Node, Node | None]] = [
                (concept, sense)
                for sense in graph.objects(entry, ONTOLEX.sense | ~ONTOLEX.isSenseOf, unique=True)
                for concept in graph.objects(
                    sense, ONTOLEX.reference | ONTOLEX.isLexicalizedSenseOf
                )
            ]
            direct = ONTOLEX.denotes | ONTOLEX.evokes | ~ONTOLEX.isDenotedBy | ~ONTOLEX.isEvokedBy
            others = set(graph.objects(entry, direct)) - {concept for concept, _ in meanings}
            meanings += [(concept, None) for concept in sorted(others, key=str)]
            if not meanings:
                raise self._fault(entry, "has no ontolex:denotes, and no sense with a reference")
            for language, word in self._words(entry):
                for concept, sense in meanings:
                    yield self._position(sense), self._rule(concept, language, word, sense)

    def _words(self, entry: Node) -> Iterator[tuple[str, str]]:
        graph = self._graph
        written = [*graph.objects(entry, ONTOLEX.canonicalForm / ONTOLEX.writtenRep)]
        written = written or [*graph.objects(entry, RDFS.label)]
        if not written:
            raise self._fault(entry, "has no ontolex:canonicalForm with an ontolex:writtenRep")
        parts = graph.objects(entry, LEXINFO.partOfSpeech | _OLDER_PART_OF_SPEECH)
        category = next((_CATEGORIES.get(_local_name(part), "N") for part in parts), "N")
        for text in sorted(written, key=str):
            language = _language(text, self._text(entry, _LIME_LANGUAGE))
            yield language, f"{category}:{_one_line(text)}"

    def _rule(self, concept: Node, language: str, word: str, sense: Node | None) -> LexicalRule:
        rule = LexicalRule(self._atom(concept), language, word, "", "", (), self._place)
        if sense is None:
            return rule
        slots = tuple(
            SlotMapping(
                self._atom(self._one(way, SHALT.slot, concept)),
                str(self._one(way, SHALT.link, concept)),
                self._text(way, SHALT.category),
            )
            for way in self._in_order(self._graph.objects(sense, SHALT.mapping))
        )
        role = "".join(self._atoms(sense, SHALT.role)[:1])
        rule = rule._replace(implied=self._text(sense, SHALT.implies), role=role, slots=slots)
        if self._text(sense, SHALT.preferred) == "true":
            self._result.preferred.add(rule)
        return rule

    def _labels(self, classes: list[URIRef]) -> list[LexicalRule]:
        """A label that no entry gives is a noun."""
        rules = self._result.definitions.lexical_rules
        given = {(rule.concept, rule.language, rule.word.partition(":")[2]) for rule in rules}
        concepts = {*classes, *self._names, *self._graph.subjects(RDF.type, ONTOLEX.LexicalConcept)}
        concepts.update(node for node in self._graph.subjects(RDFS.label) if class_name(node))
        labels = dict.fromkeys(
            (self._atom(node), _language(label), _one_line(label))
            for node in sorted(concepts, key=str)
            for link in (SKOS.prefLabel, RDFS.label, SKOS.altLabel)
            for label in sorted(self._graph.objects(node, link), key=str)
        )
        return [
            LexicalRule(name, language, f"N:{text}", "", "", (), self._place)
            for name, language, text in labels
            if (name, language, text) not in given
        ]

    def _atoms(self, node: Node, link: URIRef) -> tuple[str, ...]:
        # An anonymous superclass is an OWL restriction, which has no counterpart here.
        values = [each for each in self._graph.objects(node, link) if not isinstance(each, BNode)]
        atoms = sorted(map(self._atom, sorted(values, key=str)))
        if head := self._graph.value(node, order_of(link)):
            try:
                listed = [self._atom(each) for each in self._graph.items(head)]
            except ValueError:
                raise self._fault(node, "has a list that never ends") from None
            atoms = [*(atom for atom in listed if atom in atoms), *atoms]
        return tuple(dict.fromkeys(atoms))

    def _atom(self, node: Node) -> str:
        if isinstance(node, Literal):
            return _one_line(node)
        if name := class_name(node) or slot_name(node) or _TOPS.get(node):  # type: ignore[call-overload]
            return _one_line(name)
        if node not in self._names:
            local = "" if isinstance(node, BNode) else _local_name(node)
            words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", local))
            self._names[node] = name = free_name("-".join(words).lower(), self._taken)
            self._taken.add(name)
            self._result.foreign[name] = str(node)
        return self._names[node]

    def _one(self, node: Node, link: URIRef, owner: Node) -> Node:
        if (value := self._graph.value(node, link)) is None:
            raise self._fault(owner, f"lacks a {link.n3(self._graph.namespace_manager)}")
        return value

    def _text(self, node: Node, link: URIRef) -> str:
        return str(next(self._graph.objects(node, link), ""))

    def _position(self, node: Node | None) -> float:
        text = "" if node is None else self._text(node, SHALT.position)
        return float(text) if text.isdecimal() else float("inf")

    def _in_order(self, nodes: Iterable[Node]) -> list[Node]:
        return sorted(nodes, key=self._position)

    def _fault(self, node: Node, cause: str) -> ShaltError:
        return ShaltError(f"{self._file}: <{node}> {cause}")


def free_name(stem: str, taken: Collection[str]) -> str:
    name, number = f"*{stem or 'concept'}", 1
    while name in taken:
        name = f"*{stem or 'concept'}.{(number := number + 1)}"
    return name


def _local_name(node: Node) -> str:
    return unquote(re.split(r"[/#:]", str(node).rstrip("/#"))[-1])


def _one_line(text: object) -> str:
    return re.sub(r"\s*[\r\n]\s*", " ", str(text))


def _language(text: Node, declared: str = "") -> str:
    tag = getattr(text, "language", None) or declared or ("en" if str(text).isascii() else "ja")
    return tag.partition("-")[0].lower()
