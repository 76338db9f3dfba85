"""The IRIs of Shalt's knowledge. Users' files and queries hold them, so they never change."""

import functools
from urllib.parse import quote, unquote

from rdflib import OWL, RDF, RDFS, SKOS, XSD, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

SHALT = Namespace("urn:shalt:vocabulary:")
CONCEPT = Namespace("urn:shalt:concept:")
SLOT = Namespace("urn:shalt:slot:")
ENTRY = Namespace("urn:shalt:entry:")
FORM = Namespace("urn:shalt:form:")
ONTOLEX = Namespace("http://www.w3.org/ns/lemon/ontolex#")
LEXINFO = Namespace("http://www.lexinfo.net/ontology/3.0/lexinfo#")

PREFIXES = {
    "shalt": str(SHALT), "concept": str(CONCEPT), "slot": str(SLOT), "entry": str(ENTRY),
    "ontolex": str(ONTOLEX), "lexinfo": str(LEXINFO), "rdf": str(RDF), "rdfs": str(RDFS),
    "owl": str(OWL), "skos": str(SKOS), "xsd": str(XSD), "form": str(FORM),
}  # fmt: skip

PARTS_OF_SPEECH = {
    "N": LEXINFO.noun, "V": LEXINFO.verb, "ADJ": LEXINFO.adjective, "ADV": LEXINFO.adverb,
    "DET": LEXINFO.determiner, "PRON": LEXINFO.pronoun, "NUM": LEXINFO.numeral,
    "LIT": LEXINFO.symbol,
}  # fmt: skip


def new_graph() -> Graph:
    graph = Graph("SimpleMemory", bind_namespaces="none")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    return graph


@functools.lru_cache(1 << 14)
def node_of(atom: str) -> Node:
    """The IRI of a class or slot. Any other atom is a literal."""
    namespace = {"*": CONCEPT, ":": SLOT}.get(atom[:1])
    return Literal(atom) if namespace is None else URIRef(namespace + quote(atom[1:], safe=""))


def class_name(node: Node) -> str | None:
    return _name(node, CONCEPT, "*")


def slot_name(node: Node) -> str | None:
    return _name(node, SLOT, ":")


def order_of(link: URIRef) -> URIRef:
    """The property that lists a link's values, where their order is not that of the alphabet."""
    return SHALT[link.replace("#", ":").rpartition(":")[2] + "Order"]


def _name(node: Node, namespace: str, mark: str) -> str | None:
    if isinstance(node, URIRef) and node.startswith(namespace):
        return mark + unquote(node[len(namespace) :])
    return None
