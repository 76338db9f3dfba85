import http.server
import json
import threading

import pytest

from shalt import KnowledgeBase, ShaltError
from shalt.knowledge.notation import read_definitions, read_folder
from shalt.knowledge.rdf.files import read_graph, write_graph
from shalt.knowledge.rdf.reading import definitions_of
from shalt.knowledge.rdf.writing import graph_of
from shalt.knowledge.writing import write_definitions
from shalt.runtime.resources import shipped

OWN = r"""
(defclass *zorp (is-a (value *state *action)) (part-of (value *software))
  (:theme (sem *software *device)) (:sex (value *true)) (:spare))
(defvclass *zorpable (def (*software *device)))
(defvclass *zorped (def (equal :sex *true)))
(emap *zorp <=l=> zorp ((CAT v) (NEG T)) (role =sem (*action))
  (:goal =syn (PPADJUNCT+COMMA "out of" ((CAT n))) (DOBJECT)))
(entry *zorp (ja v ゾープする -))
(entry "*c++/<odd> name" *software (en n "say \"C++\" \\") (ja n シー))
(language ja)
(emap *zorp <=s=> (:goal =syn (PPADJUNCT へ)))
(affix (en v zorp{}) (ja n {}ゾープ))
"""
EQUIV = "(equiv (*zorp (:theme (*X/*device))) (*insert (:theme (*X))))"

PREFIXES = """\
@prefix ex: <http://example.org/lab#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix ontolex: <http://www.w3.org/ns/lemon/ontolex#> .
@prefix lexinfo: <http://www.lexinfo.net/ontology/2.0/lexinfo#> .
"""
FOREIGN = f"""{PREFIXES}
ex:LabZorper a rdfs:Class ; rdfs:subClassOf ex:Device ;
    rdfs:label "lab zorper"@en-GB, "実験ゾーパー"@ja, "Laborzorper"@de .
ex:zorp a ontolex:Word ; lexinfo:partOfSpeech lexinfo:verb ;
    ontolex:canonicalForm [ ontolex:writtenRep "zorp"@en ] ;
    ontolex:sense [ ontolex:reference ex:Zorping ] .
"""


def sorted_text(definitions):
    definitions.classes.sort(key=lambda each: each.name)
    definitions.virtual_classes.sort(key=lambda each: each.name)
    return write_definitions(definitions)


@pytest.mark.parametrize(("syntax", "name"), [("turtle", "kb.ttl"), ("json-ld", "kb.jsonld")])
def test_the_round_trip_loses_nothing(write, syntax, name):
    definitions = read_folder(shipped("kb/core"))
    definitions.extend(read_definitions(OWN + EQUIV, "own.kb"))
    path = write(name, write_graph(graph_of(definitions), syntax))
    again = definitions_of(read_graph(path), name).definitions
    assert sorted_text(again) == sorted_text(definitions)
    assert EQUIV in sorted_text(again)


def test_a_users_knowledge_moves_to_another_database(base, tmp_path):
    base.add(OWN)
    base.add("(entry *printer (ja n プリンター))")
    exported = base.export(tmp_path / "mine.ttl", domain="user")
    other = KnowledgeBase(tmp_path / "other.db")
    other.import_file(tmp_path / "mine.ttl")
    assert other.export(domain="user") == exported


def test_importing_what_is_shipped_adds_nothing(base, tmp_path):
    base.export(tmp_path / "core.jsonld", domain="core")
    assert base.additions() == {}
    name = base.import_file(tmp_path / "core.jsonld")
    assert base.additions() == {name: ""}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_foreign_classes_are_imported_beside_the_shipped_ones(base, write, encoding):
    base.import_file(write("lab.ttl", FOREIGN, encoding))
    (zorper,) = base.show("実験ゾーパー")
    assert (zorper.name, zorper.is_a) == ("*lab-zorper", ("*device.2",))
    assert base.show("zorp")[0].words["en"] == [("zorp", "v")]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.ttl", FOREIGN + "ex:a ex:b ; .\n", "a.ttl:11:1: faulty Turtle"),
        ("a.ttl", FOREIGN + 'ex:a rdfs:label "b', "a.ttl:11:"),
        ("a.ttl", FOREIGN + "ex:Device rdfs:subClassOf ex:LabZorper .", r"a.ttl:(6|11): cycle"),
        ("a.ttl", FOREIGN + "ex:b a ontolex:Word ; ontolex:denotes ex:B .", "#b> has no ontolex:c"),
        ("a.ttl", FOREIGN + 'ex:Bar a rdfs:Class ; rdfs:label "a|b" .', "a.ttl:11: .*cannot be a"),
        ("a.ttl", PREFIXES, "holds no RDFS"),
        ("a.jsonld", '{\n"@id": }', "a.jsonld:2:8"),
        ("a.rdf", "<a>\n<b></a>", "a.rdf:2:"),
    ],
)
def test_a_faulty_import_is_refused_whole(base, write, name, text, message):
    with pytest.raises(ShaltError, match=message):
        base.import_file(write(name, text))
    assert base.additions() == {}


def test_a_query_sees_words_and_inherited_slots(base):
    base.add("(entry *zorp *insert (en v zorp) (ja v ゾープする))")
    rows = base.query("""
        SELECT ?concept ?theme WHERE {
          ?entry ontolex:canonicalForm/ontolex:writtenRep "zorp"@en ; ontolex:denotes ?concept .
          ?concept slot:theme ?theme }""")
    assert {"concept": "*zorp", "theme": "*physical-object"} in rows


@pytest.fixture
def server():
    """A local server's address. The test fails if it gets any request."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def handle(self):
            requests.append(self.client_address)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as httpd:
        threading.Thread(target=httpd.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{httpd.server_port}/x"
        httpd.shutdown()
    assert requests == []


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "ASK { FILTER EXISTS { { SELECT * { service silent <URL> { ?s ?p ?o } } } } }",
        "SELECT * FROM <URL> { ?s ?p ?o }",
        "SELECT * FROM NAMED <URL> { ?s ?p ?o }",
        "LOAD <URL>",
    ],
)
def test_a_query_never_reaches_the_network(base, server, query):
    with pytest.raises(ShaltError, match="refused"):
        base.query(query.replace("URL", server))


@pytest.mark.parametrize(
    "context", ["URL", [{}, "URL"], {"@import": "URL"}, {"a": {"@id": "urn:a", "@context": "URL"}}]
)
def test_an_import_never_reaches_the_network(base, server, write, context):
    text = json.dumps({"@context": context, "a": {"b": 1}}).replace("URL", server)
    with pytest.raises(ShaltError, match="remote context"):
        base.import_file(write("a.jsonld", text))


@pytest.mark.parametrize(
    ("query", "message"), [("SELECT ?a {\n ?a ?b }", "query:2:"), ("ASK { ?a no:b ?c }", "prefix")]
)
def test_a_faulty_query_is_refused(base, query, message):
    with pytest.raises(ShaltError, match=message):
        base.query(query)
