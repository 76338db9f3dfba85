"""The graph that queries run on: what is written, and what follows from it by inheritance."""

import re
import unicodedata

from rdflib import RDF, RDFS, Graph, Literal

from shalt.knowledge.classes import Classes
from shalt.knowledge.definitions import Definitions
from shalt.knowledge.lexicon import Lexicon, spelling_key
from shalt.knowledge.rdf.vocabulary import ONTOLEX, SHALT, node_of
from shalt.knowledge.rdf.writing import outline_of
from shalt.structures.dependency import category_of, lexeme_of

_LANGUAGES = {"en": "ja", "ja": "en"}


def name_key(text: str) -> str:
    """The same for a word and for the class name that spells it."""
    return spelling_key(re.sub(r"[^\w+#]|_", " ", unicodedata.normalize("NFKC", text)))


class View:
    """`graph` is one of these definitions to add to. The default is their outline."""

    def __init__(
        self, definitions: Definitions, lexicon: Lexicon, graph: Graph | None = None
    ) -> None:
        self.graph = outline_of(definitions) if graph is None else graph
        self._lexicon, self._classes = lexicon, Classes(definitions, lexicon)
        rules = definitions.lexical_rules
        words = [(rule.concept, lexeme_of(rule.word)) for rule in rules if rule.word]
        names = [*self._classes.written, *self._classes.virtual, *(rule.concept for rule in rules)]
        self.spellings = [*(word for _, word in words), *(name[1:] for name in names)]
        self._words = {self._add_key(name, word) for name, word in words}
        self._names = {self._add_key(name, name) for name in dict.fromkeys(names)}
        for name in dict.fromkeys(names):
            self._add_inherited(name)
        for virtual in self._classes.virtual.values():
            for member in virtual.members:
                self.graph.add((node_of(member), SHALT.memberOf, node_of(virtual.name)))
        structural = definitions.structural_rules
        slots = {slot for each in definitions.classes for slot in each.slots}
        for slot in sorted(slots | {way.slot for rule in structural for way in rule.slots}):
            self.graph.add((node_of(slot), RDF.type, SHALT.Slot))

    def is_written(self, text: str) -> bool:
        return (key := name_key(text)) in self._words or key in self._names

    def is_in_lexicon(self, text: str) -> bool:
        return any(self._lexicon.pairs(language, text) for language in _LANGUAGES)

    def add_from_lexicon(self, key: str) -> None:
        """Adds a word that no entry has: its translations, its classes and their direct kinds."""
        if key in self._words:
            return
        self._words.add(key)
        for language, other in _LANGUAGES.items():
            pairs = self._lexicon.pairs(language, key)
            for word, translation, _ in pairs:
                concept = node_of(f"*{lexeme_of(word)}.{category_of(word).lower()}")
                self.graph.add((concept, SHALT.key, Literal(key)))
                self.graph.add((concept, RDFS.label, Literal(lexeme_of(word), language)))
                self.graph.add((concept, RDFS.label, Literal(lexeme_of(translation), other)))
            if key not in self._names:
                for word in dict.fromkeys(pair.word for pair in pairs):
                    self._add_class(language, word, key)

    def _add_class(self, language: str, word: str, key: str) -> None:
        if not (name := self._lexicon.class_of(language, word)):
            return
        self._add_ancestors(name)
        # A term that WordNet lacks has the class of its head word, and is only a kind of that.
        head = f"{category_of(word)}:{lexeme_of(word).split()[-1]}"
        borrowed = head != word and self._lexicon.class_of(language, head) == name
        if borrowed or name in self._classes.written:
            own = node_of(f"*{lexeme_of(word)}.{category_of(word).lower()}")
            self.graph.add((own, RDFS.subClassOf, node_of(name)))
            return
        self.graph.add((node_of(name), SHALT.key, Literal(key)))
        self._add_inherited(name)
        for kind in self._lexicon.subclasses(name):
            self.graph.add((node_of(kind), RDF.type, ONTOLEX.LexicalConcept))
            self._add_ancestors(kind)

    def _add_key(self, name: str, text: str) -> str:
        self.graph.add((node_of(name), SHALT.key, Literal(key := name_key(text))))
        return key

    def _add_inherited(self, name: str) -> None:
        node, slots = node_of(name), self._classes.slots(name)
        for parent in self._classes.superclasses(name):
            self._add_ancestors(parent)
        for slot, facets in slots.items():
            for filler in facets.sem:
                self.graph.add((node, node_of(slot), node_of(filler)))
        for virtual in self._classes.virtual.values():
            if virtual.condition and self._classes.is_a(name, virtual.name):
                self.graph.add((node, SHALT.memberOf, node_of(virtual.name)))

    def _add_ancestors(self, name: str) -> None:
        """Joins a class of the general lexicon to the written ones."""
        while name not in self._classes.written and (parent := self._lexicon.superclass(name)):
            self.graph.add((node_of(name), RDFS.subClassOf, node_of(parent)))
            name = parent
