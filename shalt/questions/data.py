"""What a question is answered from: an RDF graph, or Shalt's own knowledge."""

import functools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping

from rdflib import RDF, RDFS, SKOS, Graph, Literal, URIRef
from rdflib.term import Node

from shalt.knowledge.definitions import Definitions
from shalt.knowledge.lexicon import Lexicon
from shalt.knowledge.rdf.view import View, name_key
from shalt.knowledge.rdf.vocabulary import SHALT, class_name

_LABELS = (SKOS.prefLabel, RDFS.label, SKOS.altLabel)


def tokens(text: str) -> list[str]:
    return re.findall(r"(?:[^\W_]|[+#])+", unicodedata.normalize("NFKC", text))


def fold(text: str, spellings: Mapping[str, str]) -> str:
    """The same for phrases that differ in case, punctuation or a declared spelling."""
    folded = " ".join(tokens(text)).casefold()
    for letter, spelled in spellings.items():
        folded = folded.replace(letter, spelled)
    return folded


class GraphData:
    def __init__(self, graph: Graph, spellings: Mapping[str, str]) -> None:
        self._graph, self._spellings = graph, spellings
        self._named = functools.cache(self._index)

    def lookup(self, rdf_class: URIRef, phrases: list[str]) -> tuple[str, tuple[Node, ...]] | None:
        """The first of the phrases that names any instances of the class, and those instances."""
        named = self._named(rdf_class)
        for phrase in phrases:
            if instances := named.get(fold(phrase, self._spellings)):
                return phrase, tuple(instances)
        return None

    def names(self, rdf_class: URIRef) -> list[str]:
        return [label for each in self._named(rdf_class).values() for label in each.values()]

    def graph(self, referents: Iterable[Node]) -> Graph:
        """A graph that holds what there is to know about these."""
        return self._graph

    def label(self, node: Node) -> str:
        return self._labels(node)[0]

    def _labels(self, node: Node) -> list[str]:
        if isinstance(node, Literal):
            return [str(node)]
        labels = [name for p in _LABELS for name in sorted(map(str, self._graph.objects(node, p)))]
        return labels or [re.split(r"[/#:]", str(node))[-1].replace("_", " ")]

    def _index(self, rdf_class: URIRef) -> dict[str, dict[Node, str]]:
        named: dict[str, dict[Node, str]] = defaultdict(dict)
        for kind in self._graph.transitive_subjects(RDFS.subClassOf, rdf_class):
            for instance in sorted(self._graph.subjects(RDF.type, kind), key=str):
                for label in self._labels(instance):
                    named[fold(label, self._spellings)][instance] = label
        return named


class KnowledgeData(GraphData):
    """The written knowledge, and of the general lexicon only what a question names."""

    def __init__(self, definitions: Definitions, lexicon: Lexicon) -> None:
        self._view = View(definitions, lexicon)
        super().__init__(self._view.graph, {})

    def lookup(self, rdf_class: URIRef, phrases: list[str]) -> tuple[str, tuple[Node, ...]] | None:
        if rdf_class != SHALT.Word:
            return super().lookup(rdf_class, phrases)
        for knows in (self._view.is_written, self._view.is_in_lexicon):
            for phrase in filter(knows, phrases):
                return phrase, (Literal(name_key(phrase)),)
        return None

    def names(self, rdf_class: URIRef) -> list[str]:
        return self._view.spellings if rdf_class == SHALT.Word else super().names(rdf_class)

    def graph(self, referents: Iterable[Node]) -> Graph:
        for referent in referents:
            if isinstance(referent, Literal):
                self._view.add_from_lexicon(str(referent))
        return self._graph

    def label(self, node: Node) -> str:
        name = class_name(node)
        if name is None:
            return super().label(node)
        labels = self._graph.objects(node, RDFS.label)
        words = [str(each) for each in labels if getattr(each, "language", "") == "en"]
        return f"{name} ({words[0]})" if words and words[0] != name[1:] else name
