"""The user's data and layers, and the pipelines made from them, kept up to date."""

import functools
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shalt.cases.glossary import Glossary
from shalt.knowledge.base import Knowledge
from shalt.languages import other_language
from shalt.memory.location import Location, is_absent, locate
from shalt.pipeline.comparing import Comparer, comparer
from shalt.pipeline.layers import KNOWLEDGE, Layers, shipped_knowledge
from shalt.pipeline.stages import Pipeline
from shalt.runtime.batches import batched
from shalt.runtime.collector import collector_paused
from shalt.runtime.workers import Workers
from shalt.structures.errors import ShaltError
from shalt.structures.records import Term

if TYPE_CHECKING:
    from shalt.memory.snapshot import Snapshot
    from shalt.memory.store import Lesson, Revision, Store

LEARNING_BATCH = 2500
"""Large, since words that are new to Shalt are aligned by the company that they keep in it."""
MAX_PIPELINES = 6

Progress = Callable[[int, int], None]
"""Takes how many are done, and how many there are."""


class Workspace:
    """SQLAlchemy is imported only once there is a database, as it takes a while."""

    def __init__(
        self,
        db: Location,
        layers: Layers,
        terms: Sequence[Term] = (),
        workers: Workers | None = None,
        expected: str | None = None,
    ) -> None:
        """`expected` is the identity of the database that a worker's caller sees."""
        self._expected = expected
        self.workers = workers or Workers()
        self.location, self.layers, self._terms = locate(db), layers, tuple(terms)
        self._lock = threading.RLock()
        self._revision: Revision | None = None
        self._snapshots: dict[str, Snapshot] = {}
        self._pipelines: dict[tuple[str, tuple[Term, ...]], Pipeline] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets its own workspace over the same data, and keeps it for the next batch."""
        revision = None if is_absent(self.location) else self.store.revision()
        settings = self.location, self.layers.folders, self._terms, revision and revision.identity
        return _workspace_of_worker, settings

    @functools.cached_property
    def store(self) -> "Store":
        from shalt.memory.store import Store

        return Store(self.location)

    def knowledge(self) -> Knowledge:
        stored = None if is_absent(self.location) else self.store.documents(KNOWLEDGE)
        return self.layers.knowledge(stored)

    def pipeline(self, source: str, terms: Sequence[Term] = ()) -> Pipeline:
        """It knows all that any process stored before this call. `terms` win over all others."""
        with self._lock:
            revision = None if is_absent(self.location) else self.store.revision()
            if self._expected and (revision and revision.identity) != self._expected:
                cause = "a worker cannot see this database: use a shared folder or PostgreSQL"
                raise ShaltError(f"{self.store.database.name}: {cause}")
            if revision != self._revision:
                self._revision, self._pipelines = revision, {}
            key = source, tuple(terms)
            pipeline = self._pipelines.pop(key, None) or self._make(source, terms)
            self._pipelines[key] = pipeline
            if len(self._pipelines) > MAX_PIPELINES:
                del self._pipelines[next(iter(self._pipelines))]
            return pipeline

    def comparer(self, source: str, terms: Sequence[Term] = ()) -> Comparer:
        """It knows the glossary but not the memory, whose mistakes it would take for rules."""
        return comparer(*(self.pipeline(each, terms) for each in (source, other_language(source))))

    def learn(
        self,
        lessons: Iterable["Lesson"],
        progress: Progress | None = None,
    ) -> int:
        """Stores all of them or none, and returns how many were new."""
        from shalt.memory.lessons import learner_version

        lessons = list(lessons)
        news = self.store.news(lessons)
        derived = dict(zip(news, _derived(news, progress, self.workers), strict=True))
        return self.store.add(derived, learner_version(), lessons)

    @collector_paused()
    def _make(self, source: str, terms: Sequence[Term]) -> Pipeline:
        cases, stored = None, []
        if self._revision is not None:
            cases, stored = self._snapshot(source).cases, self.store.terms()
        glossary = Glossary([*stored, *self._terms, *terms])
        return Pipeline(source, self.knowledge(), cases, glossary, self.layers.folders)

    def _snapshot(self, source: str) -> "Snapshot":
        from shalt.memory.lessons import learner_version
        from shalt.memory.snapshot import Snapshot, refreshed

        if source not in self._snapshots and (outdated := self.store.outdated(learner_version())):
            derived = _derived(list(outdated.values()), None, self.workers)
            self.store.rederive(dict(zip(outdated, derived, strict=True)), learner_version())
        self._snapshots[source] = refreshed(
            self._snapshots.get(source, Snapshot()), self.store, source
        )
        return self._snapshots[source]


@functools.lru_cache(maxsize=4)
def _workspace_of_worker(
    location: Location, folders: tuple[Path, ...], terms: tuple[Term, ...], identity: str | None
) -> Workspace:
    return Workspace(location, Layers(folders), terms, expected=identity)


def derive_batch(lessons: Sequence["Lesson"]) -> list[bytes]:
    from shalt.memory.lessons import derive

    with collector_paused():
        return derive(lessons, shipped_knowledge())


def _derived(
    lessons: Sequence["Lesson"],
    progress: Progress | None,
    workers: Workers,
) -> list[bytes]:
    batches = batched(lessons, LEARNING_BATCH)
    derived: list[bytes] = []
    if workers.jobs > 1 and len(batches) > 1:
        derive_batch(batches[0][:1])  # Loads the models once, before the processes fork.
    for batch in workers.map(derive_batch, batches):
        derived += batch
        if progress:
            progress(len(derived), len(lessons))
    return derived
