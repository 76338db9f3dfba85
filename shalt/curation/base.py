"""The knowledge base as curators and their scripts see it."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from shalt.curation import concepts
from shalt.curation.checks import ONE_WAY, Fault, faults
from shalt.formats.decoding import read_text
from shalt.knowledge.base import SHIPPED_DOMAINS, Knowledge
from shalt.knowledge.definitions import Definitions
from shalt.knowledge.notation import read_definitions, read_folder
from shalt.languages import detect, language_code
from shalt.memory.location import Location, is_absent
from shalt.pipeline.layers import KNOWLEDGE, Folders, Layers
from shalt.pipeline.workspace import Workspace
from shalt.runtime.cache import digest
from shalt.runtime.resources import shipped
from shalt.structures.errors import ShaltError

if TYPE_CHECKING:
    from shalt.curation.coverage import Coverage
from shalt.analysis.catalogue import Catalogue
from shalt.curation import learned
from shalt.languages import LANGUAGES

File = str | os.PathLike[str]

USER = "user"
MAX_FAULTS_SHOWN = 10


class KnowledgeBase:
    """The shipped knowledge, with `domain`, the folders of `kb` and the database layered over it.

    What is added goes into the database, and every Translator uses it from its next call on.
    """

    def __init__(
        self, db: Location = None, kb: Folders = (), domain: str | Iterable[str] | None = None
    ) -> None:
        self._layers = Layers(kb, domain)
        self._workspace = Workspace(db, self._layers)

    def show(self, name: str) -> list[concepts.Concept]:
        """The concepts that a name or word stands for, with their words and inherited slots."""
        knowledge = self._workspace.knowledge()
        catalogue = Catalogue([self._workspace.pipeline(each).mapper for each in LANGUAGES])
        if found := catalogue.named("*" + name.removeprefix("*")):
            return [learned.describe(knowledge, found)]
        return [learned.with_constructions(e, catalogue) for e in concepts.show(knowledge, name)]

    def find(self, text: str) -> list[concepts.Concept]:
        """The concepts that have the text in their name or in one of their words."""
        return concepts.find(self._workspace.knowledge(), text)

    def add(
        self,
        notation: str | None = None,
        *,
        en: str | None = None,
        ja: str | None = None,
        category: str = "n",
        is_a: str | Sequence[str] = (),
        concept: str | None = None,
    ) -> str:
        """Adds text in the notation, or words. Returns the name that `remove` takes."""
        words = {code: word for code, word in (("en", en), ("ja", ja)) if word is not None}
        parents = [is_a] if isinstance(is_a, str) else list(is_a)
        if notation is not None:
            if words or parents or concept:
                raise ShaltError("give either notation or words, not both")
            return self._store(
                f"added-{digest([ascii(notation)])[:8]}",
                lambda _: _not_empty(notation, "the notation"),
            )
        if not words and not (concept and parents):
            raise ShaltError("give a word in each language, or text in the notation")
        from shalt.curation.additions import word_entry

        name = "=".join([*([concept] if concept else []), *words.values()])
        name += "" if category.lower() == "n" else f"/{category.lower()}"
        return self._store(
            " ".join(name.split()),
            lambda knowledge: word_entry(knowledge, words, category, parents, concept or ""),
        )

    def import_file(self, path: File) -> str:
        """Adds a .kb or RDF file, in place of any earlier import of the same path."""
        path = Path(path)
        return self._store(str(path.absolute()), lambda known: _text_of(known, path), path)

    def additions(self) -> dict[str, str]:
        """What the database holds, in the notation, by name and oldest first."""
        workspace = self._workspace
        return {} if is_absent(workspace.location) else workspace.store.documents(KNOWLEDGE)

    def remove(self, name: str) -> None:
        """Takes back an addition or an import, unless the rest needs it."""
        stored = self.additions()
        before = self._layers.knowledge(stored)
        given, name = name, name if name in stored else str(Path(name).absolute())
        if stored.pop(name, None) is None:
            others = f"; the additions are {', '.join(stored)}" if stored else ""
            raise ShaltError(f"nothing was added as {given!r}{others}")
        _refuse(_new_faults(before, self._layers.knowledge(stored)), "removed")
        self._workspace.store.remove_document(KNOWLEDGE, name)

    def check(self, *paths: File) -> list[Fault]:
        """The faults in all the knowledge, or those that these files and folders would bring."""
        knowledge, stored = self._workspace.knowledge(), self.additions()
        if not paths:
            return faults(knowledge)
        given = [Path(path) for path in paths]
        files = [f for p in given for f in (sorted(p.rglob("*.kb")) if p.is_dir() else [p])]
        if not files:
            raise ShaltError(f"{given[0]}: holds no .kb file")
        texts = {str(f): _text_of(knowledge, f) if f in given else read_text(f) for f in files}
        known = set(faults(knowledge))
        found = faults(self._layers.knowledge(stored | texts))
        return [
            _in_source(fault, texts) for fault in found if fault.file in texts or fault not in known
        ]

    def coverage(self, text: str | Iterable[str], language: str | None = None) -> "Coverage":
        """How well the lines of a text are understood. By default its language is detected."""
        from shalt.curation.coverage import coverage
        from shalt.translator import Translator

        lines = text.splitlines() if isinstance(text, str) else list(text)
        code = language_code(language) if language else detect("\n".join(lines[:200]))
        translator = Translator(self._workspace.location, kb=self._layers.folders)
        return coverage(translator, self._workspace.pipeline(code), lines)

    def export(
        self, path: File | None = None, *, domain: str | None = None, format: str | None = None
    ) -> str:
        """One domain (`user` is the database) or all, as `turtle` or `json-ld`, and into `path`."""
        from shalt.knowledge.rdf.files import FORMATS, write_graph
        from shalt.knowledge.rdf.writing import graph_of

        suffix = Path(path).suffix.lower() if path else ".ttl"
        named = {"ttl": "turtle", "jsonld": "json-ld"}.get(format or "", format)
        knowledge = self._workspace.knowledge()
        definitions = knowledge.definitions if domain is None else self._domain(domain)
        preferred = {rule for rule in definitions.lexical_rules if knowledge.layer_of(rule)}
        text = write_graph(graph_of(definitions, preferred), named or FORMATS.get(suffix, suffix))
        if path:
            try:
                Path(path).write_text(text, encoding="utf-8", newline="\n")
            except OSError as error:
                raise ShaltError(f"{path}: {error.strerror}") from None
        return text

    def query(self, sparql: str) -> list[dict[str, str]] | bool | str:
        """The rows of a SELECT, the truth of an ASK, or the Turtle of a CONSTRUCT or DESCRIBE."""
        from shalt.knowledge.rdf.queries import prepare, run
        from shalt.knowledge.rdf.view import View
        from shalt.knowledge.rdf.vocabulary import PREFIXES, class_name, slot_name
        from shalt.knowledge.rdf.writing import graph_of

        prepare(sparql, PREFIXES)  # a faulty query need not wait for the graph
        knowledge = self._workspace.knowledge()
        view = View(knowledge.definitions, knowledge.lexicon, graph_of(knowledge.definitions))
        result = run(view.graph, sparql, prefixes=PREFIXES)
        if result.type == "ASK":
            return bool(result.askAnswer)
        if result.graph is not None:
            result.graph.namespace_manager = view.graph.namespace_manager
            return result.graph.serialize(format="turtle")
        rows = ({str(name): row.get(name) for name in result.vars or ()} for row in result.bindings)
        return [
            {
                k: "" if v is None else class_name(v) or slot_name(v) or str(v)
                for k, v in row.items()
            }
            for row in rows
        ]

    def _domain(self, name: str) -> Definitions:
        if name in SHIPPED_DOMAINS:
            return read_folder(shipped(f"kb/{name}"))
        if name == USER:
            definitions = Definitions()
            for document, text in self.additions().items():
                definitions.extend(read_definitions(text, document))
            return definitions
        if name == "general":
            raise ShaltError("the general lexicon is compiled from dictionaries, and not exported")
        return read_folder(Layers(self._layers.folders, name).folders[0], skip="domains")

    def _store(self, name: str, write: Callable[[Knowledge], str], file: Path | None = None) -> str:
        """`write` sees the knowledge without the document that it replaces."""
        stored = self.additions()
        before = self._layers.knowledge(stored)
        stored.pop(name, None)
        stored[name] = text = write(self._layers.knowledge(stored))
        if found := re.search(r"[\0\ud800-\udfff]", name + text):
            raise ShaltError(f"{file or 'the addition'} holds {found[0]!a}, which is not text")
        news = _new_faults(before, self._layers.knowledge(stored))
        news.sort(key=lambda fault: fault.file != name)  # the cause before its consequences
        _refuse([_in_source(each, {name: text} if file else {}) for each in news], "stored")
        self._workspace.store.put_document(KNOWLEDGE, name, text)
        return name


def _text_of(knowledge: Knowledge, path: Path) -> str:
    if path.suffix.lower() == ".kb":
        return _not_empty(read_text(path), str(path))
    from shalt.curation.additions import imported_text

    return imported_text(knowledge, path)


def _not_empty(text: str, name: str) -> str:
    if not re.sub(r";[^\r\n]*", "", text).strip():
        raise ShaltError(f"{name}: holds no definition")
    return text


def _in_source(fault: Fault, texts: Mapping[str, str]) -> Fault:
    """Moves a fault from the text that an RDF file became to the file itself."""
    if fault.file not in texts or fault.file.lower().endswith(".kb"):
        return fault
    from shalt.curation.additions import source_line

    return fault._replace(line=source_line(Path(fault.file), texts[fault.file], fault.line))


def _new_faults(before: Knowledge, after: Knowledge) -> list[Fault]:
    """A concept may wait for its word in the other language, so that alone does not count."""
    found = [fault for fault in faults(after) if fault.kind != ONE_WAY]
    known = set(faults(before)) if found else set()
    return [fault for fault in found if fault not in known]


def _refuse(found: list[Fault], undone: str) -> None:
    if found:
        lines = [str(fault) for fault in found[:MAX_FAULTS_SHOWN]]
        lines += [f"and {len(found) - len(lines)} more"] if len(found) > len(lines) else []
        raise ShaltError("\n".join([*lines, f"Nothing was {undone}."]))
