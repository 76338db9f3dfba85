"""The translator that programs call."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING

from shalt.batching import BATCH, DOCUMENT_BATCH, Job, balanced, verified
from shalt.comparison import Side
from shalt.formats.pairs import read_terms, refuse
from shalt.languages import LANGUAGES, is_written_in, language_code, other_language
from shalt.memory.location import Location
from shalt.memory.recall import Query, queries_of
from shalt.messages import Message
from shalt.pipeline.layers import Folders, Layers
from shalt.pipeline.messages import Core, translate_messages
from shalt.pipeline.outcome import outcome
from shalt.pipeline.workspace import Workspace
from shalt.runtime.batches import batched
from shalt.runtime.collector import collector_paused
from shalt.runtime.workers import Workers
from shalt.strict.refusals import accepted
from shalt.structures.errors import ShaltError
from shalt.structures.findings import Finding
from shalt.structures.records import Term, Translation, checked_pairs
from shalt.transfer.style import checked_style

if TYPE_CHECKING:
    from shalt.explain.explanation import Explanation

Terms = str | os.PathLike[str] | Mapping[str, str] | Iterable[tuple[str, str]] | None
"""A glossary file, or English terms with their Japanese."""
Style = Mapping[str, str] | None


class Translator:
    """Translates between English and Japanese. Threads may share one.

    `db` is a SQLite file or a PostgreSQL URL; the default is SHALT_DB, or a file in the user's
    data folder. What any process stores there is used from the next call on. Large calls are
    shared among `jobs` processes, or among the workers of the Dask scheduler at `cluster`.
    A `strict` one translates controlled language alone, and raises ShaltError for any other text.
    """

    def __init__(
        self,
        db: Location = None,
        glossary: Terms = None,
        *,
        kb: Folders = None,
        domain: str | Iterable[str] | None = None,
        style: Style = None,
        jobs: int = 1,
        cluster: str | None = None,
        verify: bool = False,
        strict: bool = False,
    ) -> None:
        self._style, self._verify, self._strict = checked_style(style), verify, strict
        self.workspace = Workspace(db, Layers(kb, domain), _terms(glossary), Workers(jobs, cluster))

    def translate(
        self,
        text: str,
        to: str,
        source: str | None = None,
        *,
        style: Style = None,
        glossary: Terms = None,
        verify: bool = False,
        context: str = "",
    ) -> Translation:
        """`style`, `glossary` and `verify` add to the translator's own, for this call.

        `context` is the text's msgctxt, id or key. A pair learned with the same one is preferred.
        """
        stream = self.stream([text], to, source, style, glossary, verify, contexts=[context])
        return accepted(stream)[0]

    def translate_many(
        self,
        texts: Iterable[str],
        to: str,
        source: str | None = None,
        *,
        style: Style = None,
        glossary: Terms = None,
        verify: bool = False,
        document: bool = False,
        contexts: Iterable[str] | None = None,
    ) -> list[Translation]:
        """As `translate` for each text, and faster. The texts of a `document` share a context."""
        return accepted(self.stream(texts, to, source, style, glossary, verify, document, contexts))

    def stream(
        self,
        texts: Iterable[str | Message],
        to: str,
        source: str | None,
        style: Style,
        glossary: Terms,
        verify: bool = False,
        document: bool = False,
        contexts: Iterable[str] | None = None,
    ) -> Iterator[Translation]:
        """As `translate_many`, a batch at a time. A strict refusal is a warning, and no error."""
        messages, target = _messages(texts), language_code(to)
        queries = queries_of([message.text for message in messages], contexts)
        style = {**self._style, **checked_style(style)}
        if source is not None and language_code(source) == target:
            yield from (Translation(message.text, 1.0) for message in messages)
            return
        job = Job(
            self.workspace,
            other_language(target),
            _terms(glossary),
            style,
            source is None,
            document,
            self._strict,
        )
        core = Core(partial(self._flat, job), job.remembers, target)
        translations = translate_messages(messages, [query.context for query in queries], core)
        if verify or self._verify:
            translations = verified(messages, translations, job.comparer)
        yield from translations

    def _flat(self, job: Job, queries: list[Query]) -> Iterator[Translation]:
        """The core, which takes flat texts."""
        batches = batched(queries, DOCUMENT_BATCH) if job.document else balanced(queries)
        workers = self.workspace.workers
        if len(batches) < 2 and not workers.cluster:
            workers = Workers()
        elif workers.jobs > 1:
            job(batches[0][:1])  # Loads the models once, before the processes fork.
        for batch in workers.map(job, batches):
            yield from batch

    def warm_up(self, to: str) -> None:
        """Loads the models of one direction, by translating a word of each language."""
        target = language_code(to)
        next(self.stream(["a あ"], target, other_language(target), None, None))

    def explain(self, text: str, to: str, *, style: Style = None) -> "Explanation":
        """Every stage, as a dictionary that is ready for JSON and prints as a readable view."""
        from shalt.explain.explanation import explain

        translation = self.translate(text, to, style=style)
        pipeline = self.workspace.pipeline(other_language(language_code(to)))
        style = {**pipeline.habits, **self._style, **checked_style(style)}
        return explain(pipeline, text, style, translation)

    def analyse(self, text: str, source: str | None = None) -> str:
        """The concept graph of a text, in the notation of docs/graphs.md."""
        return self.analyse_many([text], source, indented=True)[0]

    def analyse_many(
        self, texts: Iterable[str], source: str | None = None, *, indented: bool = False
    ) -> list[str]:
        """As `analyse` for each text, and faster. Unless `indented`, each graph is one line."""
        from shalt.knowledge.graphs.writing import write_graph

        given = [message.text for message in _messages(texts)]
        languages = [language_code(source) if source else _language_of(text) for text in given]
        graphs = {}
        for language in dict.fromkeys(languages):
            pipeline = self.workspace.pipeline(language)
            for batch in batched([i for i, own in enumerate(languages) if own == language], BATCH):
                passages = pipeline.analyser.analyse([given[index] for index in batch])
                for index, passage in zip(batch, passages, strict=True):
                    graphs[index] = write_graph(
                        pipeline.analyse(passage), pipeline.knowledge, indented
                    )
        return [graphs[index] for index in range(len(given))]

    def generate(
        self, graph: str, to: str, *, style: Style = None, name: str = "graph"
    ) -> Translation:
        """Says a concept graph in either language. Messages call it `name`."""
        from shalt.pipeline.graphs import read_graph

        target, pipelines = language_code(to), cache(self.workspace.pipeline)
        pipeline = pipelines(other_language(target))
        style = {**pipeline.habits, **self._style, **checked_style(style)}
        read = read_graph(_messages([graph])[0].text, name, target, pipelines)
        return outcome(pipeline, pipeline.generate(read, style))

    def paraphrase(self, text: str) -> list[str]:
        """Texts in the same language that mean the same, nearest first."""
        from shalt.pipeline.paraphrase import paraphrases

        source = _language_of(_messages([text])[0].text)
        pipeline, back = map(self.workspace.pipeline, (source, other_language(source)))
        return paraphrases(pipeline, back, text)

    def check(self, source: str, translation: str, language: str | None = None) -> list[Finding]:
        """The mistakes that a translation seems to have. `language` is that of the source."""
        return self.check_many([(source, translation)], language)[0]

    def check_many(
        self, pairs: Iterable[tuple[str, str]], language: str | None = None
    ) -> list[list[Finding]]:
        """As `check` for each pair of a source and its translation, and faster."""
        sources, targets = (_messages(side) for side in [*zip(*pairs, strict=True)] or ((), ()))
        read = [(one, one.reread(other.text)) for one, other in zip(sources, targets, strict=True)]
        languages = [language_code(language) if language else _language_of(e.text) for e in sources]
        return [found for found, _ in self.compared(read, languages)]

    def compared(
        self, pairs: Sequence[tuple[Message, Message]], languages: Sequence[str]
    ) -> Iterator[tuple[list[Finding], Side]]:
        """The findings of parsed pairs, each with the graph of its translation."""
        for language, run in groupby(zip(languages, pairs, strict=True), itemgetter(0)):
            check = self.workspace.comparer(language).check
            for batch in batched([pair for _, pair in run], BATCH):
                with collector_paused():
                    checked = check(batch)
                yield from checked

    def learn(self, pairs: Iterable[tuple[str, str]] | Mapping[str, str]) -> int:
        """Learns pairs of English and Japanese, all or none, and returns how many were new."""
        from shalt.memory.intake import given_lessons

        return self.workspace.learn(given_lessons(pairs))


def _language_of(text: str) -> str:
    first, second = LANGUAGES
    return second if is_written_in(second, text, first) else first


def _messages(texts: Iterable[str | Message]) -> list[Message]:
    if isinstance(texts, str):
        raise ShaltError("translate_many takes a list of texts; use translate for one")
    texts = list(texts)
    for text in texts:
        if not isinstance(text, str | Message):
            raise ShaltError(f"text to translate must be str, not {type(text).__name__}")
    return [Message(text) if isinstance(text, str) else text for text in texts]


def _terms(glossary: Terms) -> list[Term]:
    if isinstance(glossary, str | os.PathLike):
        return list(read_terms(Path(glossary), refuse))
    return [Term(*pair) for pair in checked_pairs(glossary or ())]
