"""The knowledge as RDF: RDFS classes, OntoLex-Lemon words, and SPARQL over them."""
