"""Runs batches of work in other processes, on this machine or on a Dask cluster, in order."""

import collections
import contextlib
import functools
import gc
import multiprocessing
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any, TypeVar

from shalt.structures.errors import ShaltError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

CONNECT_SECONDS = 10


class Workers:
    """With one job and no cluster, the work is done in this process."""

    def __init__(self, jobs: int = 1, cluster: str | None = None) -> None:
        if jobs < 1:
            raise ShaltError(f"jobs must be 1 or more, not {jobs}")
        self.jobs, self.cluster = jobs, cluster
        self.are_others = jobs > 1 or bool(cluster)

    def map(self, work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """`work` must be pure, since a cluster runs it again if its worker dies."""
        if not self.are_others:
            yield from map(work, batches)
            return
        with self._dask() if self.cluster else self._processes() as (submit, width):
            # Only a few batches are under way, so that memory does not grow with the input.
            pending: collections.deque[Any] = collections.deque()
            for batch in batches:
                pending.append(submit(work, batch))
                if len(pending) > 4 * width:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()

    @contextlib.contextmanager
    def _processes(self) -> Iterator[tuple[Callable[..., Any], int]]:
        # Forked workers share the models that this process has loaded already.
        method = "fork" if "fork" in multiprocessing.get_all_start_methods() else "spawn"
        pool = ProcessPoolExecutor(self.jobs, multiprocessing.get_context(method), _start_worker)
        try:
            yield pool.submit, self.jobs
        except BrokenExecutor:
            raise ShaltError("a worker process died, perhaps for want of memory") from None
        finally:
            pool.shutdown(cancel_futures=True)

    @contextlib.contextmanager
    def _dask(self) -> Iterator[tuple[Callable[..., Any], int]]:
        try:
            from distributed import Client, KilledWorker
        except ImportError:
            raise ShaltError("a cluster needs Dask: pip install 'dask[distributed]'") from None
        try:
            client = Client(self.cluster, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise ShaltError(f"{self.cluster}: no Dask scheduler answers there") from None
        with client:
            try:
                width = max(1, sum(client.nthreads().values()))
                # As an argument, a batch's strings would be taken for the names of other tasks.
                yield (
                    (lambda work, batch: client.submit(functools.partial(work, batch), pure=False)),
                    width,
                )
            except KilledWorker:
                raise ShaltError(f"{self.cluster}: workers keep dying on one batch") from None


def _start_worker() -> None:
    # Frozen, the models are not scanned by its collector, which would copy their pages.
    gc.freeze()
    gc.enable()  # It may have been forked while the collector was paused.
