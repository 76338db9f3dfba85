"""Keeps Python's garbage collector from scanning the knowledge and the caches again and again."""

import contextlib
import gc
from collections.abc import Iterator

_LARGE_LOAD = 30_000
"""In objects. Less is scanned quickly, and may well be another thread's garbage."""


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


@contextlib.contextmanager
def long_lived() -> Iterator[None]:
    """For loading. What is made here joins the oldest generation without being scanned."""
    with collector_paused():
        yield
        # Thawing would also undo a freeze of the program's own.
        if gc.get_count()[0] > _LARGE_LOAD and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
