"""Translates flat texts a batch at a time, which is what a worker does."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from shalt.languages import is_written_in
from shalt.memory.recall import Query
from shalt.messages import Message
from shalt.pipeline.comparing import Comparer
from shalt.pipeline.outcome import outcome
from shalt.pipeline.recalling import obeys
from shalt.pipeline.stages import Pipeline
from shalt.pipeline.vetting import vetted
from shalt.pipeline.workspace import Workspace
from shalt.runtime.batches import batched
from shalt.runtime.collector import collector_paused
from shalt.structures.records import Term, Translation
from shalt.transfer.context import Context

BATCH = 200
DOCUMENT_BATCH = 100
"""A document's context starts afresh with each batch."""


@dataclass(frozen=True, slots=True)
class Job:
    """What a worker needs to translate a batch. Batches are cut alike however many work."""

    workspace: Workspace
    source: str
    terms: Sequence[Term]
    style: Mapping[str, str]
    detect: bool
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
        context = pipeline.context() if self.document else None
        with collector_paused():
            return list(
                _translations(pipeline, queries, style, self.detect, context, self.comparer)
            )

    def comparer(self) -> Comparer:
        return self.workspace.comparer(self.source, self.terms)


def balanced(texts: list[Query]) -> list[Sequence[Query]]:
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
    comparer: Callable[[], Comparer],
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
    passages = iter(pipeline.analyser.analyse(pending))
    for query in queries:
        if query in ready:
            yield ready[query]
            continue
        passage, found = next(passages), learned[query]
        derivation = pipeline.derive(passage, style, context)
        if found is None or not obeys(pipeline, found.text, passage.roots()):
            worded = partial(outcome, pipeline, derivation, passage.text, query.text)
            found = vetted(worded(), derivation, passage.text, comparer, worded)
        if not context:
            ready[query] = found
        yield found


def verified(
    messages: Sequence[Message],
    translations: Iterator[Translation],
    comparer: Callable[[], Comparer],
) -> Iterator[Translation]:
    for batch in batched(messages, BATCH):
        said = list(islice(translations, len(batch)))
        pairs = [(one, one.reread(other.text)) for one, other in zip(batch, said, strict=True)]
        for each, (found, _) in zip(said, comparer().check(pairs), strict=True):
            causes = [f"verify: {one.cause}" for one in found if one.kind != "untranslated"]
            yield replace(each, warnings=[*each.warnings, *causes])
    next(translations, None)  # Lets the workers end.
