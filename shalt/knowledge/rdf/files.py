"""Reads and writes RDF files. Nothing here opens any file or address but the one that is named."""

import json
import logging
import re
import warnings
from pathlib import Path
from typing import Any

from rdflib import Dataset, Graph

from shalt.formats.decoding import read_text
from shalt.knowledge.rdf.vocabulary import PREFIXES
from shalt.structures.errors import LimitError, NotationError, ShaltError

FORMATS = {
    ".ttl": "turtle", ".nt": "turtle", ".jsonld": "json-ld", ".json": "json-ld",
    ".rdf": "xml", ".owl": "xml",
}  # fmt: skip

# rdflib logs a traceback for each literal that does not fit its type, and goes on.
logging.getLogger("rdflib.term").setLevel(logging.CRITICAL)


def read_graph(path: Path) -> Graph:
    text, graph = read_text(path), Graph()
    syntax = FORMATS.get(path.suffix.lower(), "turtle")
    base = path.absolute().as_uri()
    try:
        if syntax == "json-ld":
            _refuse_remote_contexts(json.loads(text), path)
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                dataset = Dataset()
                dataset.parse(data=text, format=syntax, publicID=base)
                graph += (quad[:3] for quad in dataset.quads())
        elif syntax == "xml" and re.search(r"<!ENTITY[^>]*\b(SYSTEM|PUBLIC)\b", text):
            raise ShaltError(f"{path}: external entities are not loaded")
        else:
            graph.parse(data=re.sub(r"\r\n?", "\n", text), format=syntax, publicID=base)
    except ShaltError:
        raise
    except json.JSONDecodeError as error:
        raise NotationError(error.msg, str(path), error.lineno, error.colno, text) from None
    except RecursionError:
        raise LimitError(f"{path}: nested too deeply") from None
    except Exception as error:  # rdflib's parsers fail with whatever their faulty input provokes
        raise _syntax_fault(error, path, text, syntax) from None
    return graph


def write_graph(graph: Graph, syntax: str) -> str:
    if syntax == "turtle":
        return graph.serialize(format="turtle")
    if syntax != "json-ld":
        raise ShaltError(f"cannot export as {syntax}: choose turtle (.ttl) or json-ld (.jsonld)")
    # Without @prefix, JSON-LD 1.1 takes only some endings of an IRI for a namespace.
    context = {prefix: {"@id": iri, "@prefix": True} for prefix, iri in PREFIXES.items()}
    document = json.loads(graph.serialize(format="json-ld", context={"@version": 1.1, **context}))
    document.get("@graph", []).sort(key=lambda node: node["@id"])
    return json.dumps(document, ensure_ascii=False, indent=1, sort_keys=True) + "\n"


def _refuse_remote_contexts(value: Any, path: Path, is_context: bool = False) -> None:
    if isinstance(value, str) and is_context:
        raise ShaltError(f"{path}: the remote context {value} is not fetched; write it in the file")
    if isinstance(value, list):
        for each in value:
            _refuse_remote_contexts(each, path, is_context)
    elif isinstance(value, dict):
        for key, each in value.items():
            _refuse_remote_contexts(each, path, key in ("@context", "@import"))


def _syntax_fault(error: Exception, path: Path, text: str, syntax: str) -> ShaltError:
    message = str(error)
    if found := re.search(r"at line (\d+) of .*\nBad syntax \((.*)\) at \^", message):
        line = min(int(found[1]), text.rstrip().count("\n") + 1)
        return NotationError(f"faulty Turtle: {found[2]}", str(path), line, 1, text)
    if found := re.search(r":(\d+):(\d+): (.*)", message) if syntax == "xml" else None:
        return NotationError(found[3], str(path), int(found[1]), int(found[2]) + 1, text)
    if isinstance(error, IndexError | AssertionError) and syntax == "turtle":
        last = text.rstrip().count("\n") + 1
        return NotationError(
            "faulty Turtle: a statement is never finished", str(path), last, 1, text
        )
    return ShaltError(f"{path}: not valid {syntax}: {message.splitlines()[0] if message else ''}")
