"""Keeps Python's garbage collector from scanning the knowledge and the caches again and again."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """For one batch."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            if gc.get_count()[0] > gc.get_threshold()[0]:
                # What outlives a batch is in a cache. This spares it a second scan in middle age.
                gc.collect(1)
            gc.enable()
