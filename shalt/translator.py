"""The translator that programs call."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from shalt.analysis.context import Context
from shalt.formats.pairs import read_terms, refuse
from shalt.languages import LANGUAGES, is_written_in, language_code, other_language
from shalt.memory.location import Location
from shalt.memory.recall import Query, queries_of
from shalt.messages import Message
from shalt.pipeline.layers import Folders, Layers
from shalt.pipeline.messages import Core, translate_messages
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.pipeline.style import checked_style, style_for
from shalt.pipeline.verification import verified
from shalt.pipeline.workspace import Workspace
from shalt.runtime.batches import batched
from shalt.runtime.collector import long_lived
from shalt.runtime.workers import Workers
from shalt.strict.refusals import accepted
from shalt.structures.errors import ShaltError
from shalt.structures.records import Term, Translation, checked_pairs

if TYPE_CHECKING:
    from shalt.explain.explanation import Explanation

BATCH = 200
DOCUMENT_BATCH = 100
"""A document's context starts afresh with each batch."""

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
        self._workspace = Workspace(
            db, Layers(kb, domain), _terms(glossary), Workers(jobs, cluster)
        )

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
        stream = self._stream([text], to, source, style, glossary, verify, contexts=[context])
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
        return accepted(
            self._stream(texts, to, source, style, glossary, verify, document, contexts)
        )

    def _stream(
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
        messages, target = _messages(texts), language_code(to)
        queries = queries_of([message.text for message in messages], contexts)
        style = {**self._style, **checked_style(style)}
        if source is not None and language_code(source) == target:
            yield from (Translation(message.text, 1.0) for message in messages)
            return
        job = _Job(
            self._workspace,
            other_language(target),
            _terms(glossary),
            style,
            source is None,
            verify or self._verify,
            document,
            self._strict,
        )
        core = Core(partial(self._flat, job), job.remembers, target)
        yield from translate_messages(messages, [query.context for query in queries], core)

    def _flat(self, job: "_Job", queries: list[Query]) -> Iterator[Translation]:
        """The core, which takes flat texts."""
        batches = batched(queries, DOCUMENT_BATCH) if job.document else _balanced(queries)
        workers = self._workspace.workers
        if len(batches) < 2 and not workers.cluster:
            workers = Workers()
        elif workers.jobs > 1:
            job(batches[0][:1])  # Loads the models once, before the processes fork.
        for batch in workers.map(job, batches):
            yield from batch

    def _warm_up(self, to: str) -> None:
        """Loads the models of one direction, by translating a word of each language."""
        target = language_code(to)
        next(self._stream(["a あ"], target, other_language(target), None, None))

    def explain(self, text: str, to: str, *, style: Style = None) -> "Explanation":
        """Every stage, as a dictionary that is ready for JSON and prints as a readable view."""
        from shalt.explain.explanation import explain

        translation = self.translate(text, to, style=style)
        pipeline = self._workspace.pipeline(other_language(language_code(to)))
        style = {**pipeline.habits, **self._style, **checked_style(style)}
        return explain(pipeline, text, style_for(text, style), translation)

    def paraphrase(self, text: str) -> list[str]:
        """Texts in the same language that mean the same, nearest first."""
        from shalt.pipeline.paraphrase import paraphrases

        first, second = LANGUAGES
        _messages([text])
        source = second if is_written_in(second, text, first) else first
        pipeline, back = map(self._workspace.pipeline, (source, other_language(source)))
        return paraphrases(pipeline, back, text)

    def learn(self, pairs: Iterable[tuple[str, str]] | Mapping[str, str]) -> int:
        """Learns pairs of English and Japanese, all or none, and returns how many were new."""
        from shalt.memory.intake import given_lessons

        return self._workspace.learn(given_lessons(pairs))


@dataclass(frozen=True, slots=True)
class _Job:
    """What a worker needs to translate a batch. Batches are cut alike however many work."""

    workspace: Workspace
    source: str
    terms: Sequence[Term]
    style: Mapping[str, str]
    detect: bool
    verify: bool
    document: bool
    strict: bool

    def remembers(self, query: Query) -> bool:
        recall = self.workspace.pipeline(self.source, self.terms).recall
        return bool(recall and recall.wordings(query))

    def __call__(self, queries: Sequence[Query]) -> list[Translation]:
        texts = [query.text for query in queries]
        pipeline = self.workspace.pipeline(self.source, self.terms)
        style = {**pipeline.habits, **self.style}
        if self.strict:
            from shalt.strict.stages import strict_pipeline

            controlled = strict_pipeline(pipeline, self.workspace.layers.folders)
            return [controlled.translate(text, style, self.detect) for text in texts]
        context = pipeline.concepts.context() if self.document else None
        with long_lived():
            translations = list(_translations(pipeline, queries, style, self.detect, context))
        if self.verify:
            back = self.workspace.pipeline(pipeline.target)
            return verified(pipeline, back, texts, translations)
        return translations


def _balanced(texts: list[Query]) -> list[Sequence[Query]]:
    """Batches with which workers end together: many end in small ones, and a few pair up."""
    if len(texts) > 8 * BATCH:
        return batched(texts[: -2 * BATCH], BATCH) + batched(texts[-2 * BATCH :], BATCH // 4)
    if len(texts) > BATCH:
        return batched(texts, math.ceil(len(texts) / (2 * math.ceil(len(texts) / (2 * BATCH)))))
    return batched(texts, BATCH)


def _translations(
    pipeline: Pipeline,
    queries: Sequence[Query],
    style: Mapping[str, str],
    detect: bool,
    context: Context | None,
) -> Iterator[Translation]:
    learned = {each: pipeline.recall.match(each) if pipeline.recall else None for each in queries}
    # A learned text is still analysed if the glossary may overrule it, or later texts refer to it.
    whole = not pipeline.glossary and not context
    ready = {query: found for query, found in learned.items() if found and whole}
    for query, found in learned.items():
        if detect and not found and is_written_in(pipeline.target, query.text, pipeline.source):
            cause = f"already in {pipeline.target}: left as it is"
            ready[query] = Translation(query.text, 1.0, [cause])
    pending = [query.text for query in (queries if context else learned) if query not in ready]
    styles = [style_for(text, style) for text in pending]
    passages = pipeline.analyser.analyse(pending)
    analysed = [root for passage in passages for root in passage.roots()]
    derivations = pipeline.derive_many(passages, styles, context)
    derived = zip(derivations, styles, strict=True)
    for query in queries:
        if query in ready:
            yield ready[query]
            continue
        (derivation, own_style), found, text = next(derived), learned[query], query.text
        obeys = found and pipeline.obeys_glossary(found.text, derivation.passage.roots())
        translation = found if found and obeys else outcome(pipeline, derivation, text, own_style)
        if not context:
            ready[query] = translation
        yield translation
    for root in {*analysed, *(root for each in derivations for root in each.ranked)}:
        root.discard()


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
