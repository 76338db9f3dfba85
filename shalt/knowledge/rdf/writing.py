"""From definitions to RDF."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from urllib.parse import quote

from rdflib import RDF, RDFS, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection as RdfList
from rdflib.term import Node

from shalt.knowledge.definitions import Definitions, LexicalRule
from shalt.knowledge.rdf.vocabulary import (
    ENTRY,
    FORM,
    LEXINFO,
    ONTOLEX,
    PARTS_OF_SPEECH,
    SHALT,
    new_graph,
    node_of,
    order_of,
)
from shalt.knowledge.writing import write_rules


def graph_of(definitions: Definitions, preferred: Collection[LexicalRule] = ()) -> Graph:
    """`preferred` are the words that take precedence over the shipped ones."""
    graph = outline_of(definitions)
    writer = _Writer(graph)
    writer.frames(definitions)
    for position, rule in enumerate(definitions.lexical_rules):
        writer.sense(rule, position, rule in preferred)
    for position, text in enumerate(write_rules(definitions)):
        writer.node({RDF.type: SHALT.Rule, SHALT.notation: Literal(text)}, position)
    return graph


def outline_of(definitions: Definitions) -> Graph:
    """The concepts, their is-a links and their labels: all that plain RDFS can say."""
    graph = new_graph()
    concept, is_type, label = ONTOLEX.LexicalConcept, RDF.type, RDFS.label
    for name, defined in {each.name: each for each in definitions.classes}.items():
        graph.add((node_of(name), is_type, concept))
        graph.add((node_of(name), is_type, RDFS.Class))
        for parent in defined.is_a:
            graph.add((node_of(name), RDFS.subClassOf, node_of(parent)))
    for virtual in definitions.virtual_classes:
        graph.add((node_of(virtual.name), is_type, SHALT.VirtualClass))
    for rule in definitions.lexical_rules:
        graph.add((node_of(rule.concept), is_type, concept))
        if rule.word:
            word = Literal(rule.word.partition(":")[2], rule.language)
            graph.add((node_of(rule.concept), label, word))
    return graph


class _Writer:
    def __init__(self, graph: Graph) -> None:
        self._graph, self._numbers = graph, itertools.count()

    def node(self, properties: Mapping[URIRef, Node | str], position: int) -> Node:
        # Numbered nodes make the same knowledge give the same file.
        node = BNode(f"n{next(self._numbers):06}")
        self._graph.add((node, SHALT.position, Literal(position)))
        for link, value in properties.items():
            if value != "":
                self._graph.add((node, link, value if isinstance(value, Node) else Literal(value)))
        return node

    def frames(self, definitions: Definitions) -> None:
        for name, defined in {each.name: each for each in definitions.classes}.items():
            self._link(node_of(name), RDFS.subClassOf, defined.is_a)
            self._link(node_of(name), SHALT.partOf, defined.part_of)
            for position, (slot, facets) in enumerate(defined.slots.items()):
                frame = self.node({SHALT.slot: node_of(slot)}, position)
                self._graph.add((node_of(name), SHALT.hasSlot, frame))
                self._link(frame, SHALT.value, facets.value)
                self._link(frame, SHALT.sem, facets.sem)
        for name, virtual in {each.name: each for each in definitions.virtual_classes}.items():
            self._link(node_of(name), SHALT.member, virtual.members)
            for link, atom in zip((SHALT.slot, SHALT.value), virtual.condition or (), strict=False):
                self._graph.add((node_of(name), link, node_of(atom)))

    def sense(self, rule: LexicalRule, position: int, preferred: bool) -> None:
        add, concept = self._graph.add, node_of(rule.concept)
        properties: dict[URIRef, Node | str] = {
            RDF.type: ONTOLEX.LexicalSense,
            ONTOLEX.reference: concept,
            SHALT.implies: rule.implied,
            SHALT.role: node_of(rule.role) if rule.role else "",
            SHALT.unsaidIn: "" if rule.word else rule.language,
            SHALT.preferred: Literal(True) if preferred else "",
        }
        sense = self.node(properties, position)
        for number, (slot, link, category) in enumerate(rule.slots):
            way: dict[URIRef, Node | str] = {
                SHALT.slot: node_of(slot),
                SHALT.link: link,
                SHALT.category: category,
            }
            add((sense, SHALT.mapping, self.node(way, number)))
        if rule.word:
            category, _, lexeme = rule.word.partition(":")
            name = f"{rule.language}-{category.lower()}-{quote(lexeme, safe='')}"
            entry, form = ENTRY[name], FORM[name]
            add((entry, RDF.type, ONTOLEX.LexicalEntry))
            add((entry, LEXINFO.partOfSpeech, PARTS_OF_SPEECH[category]))
            add((entry, ONTOLEX.canonicalForm, form))
            add((entry, ONTOLEX.sense, sense))
            add((entry, ONTOLEX.denotes, concept))
            add((form, RDF.type, ONTOLEX.Form))
            add((form, ONTOLEX.writtenRep, Literal(lexeme, rule.language)))

    def _link(self, subject: Node, link: URIRef, atoms: Sequence[str]) -> None:
        for atom in atoms:
            self._graph.add((subject, link, node_of(atom)))
        if list(atoms) != sorted(atoms):
            head = BNode(f"n{next(self._numbers):06}")
            RdfList(self._graph, head, [node_of(atom) for atom in atoms])
            self._graph.add((subject, order_of(link), head))
