"""Keeps Python's garbage collector from scanning the knowledge and the caches again and again."""

import contextlib
import gc
from collections.abc import Iterator

_WORTH_AGEING = 30_000
"""In objects. Fewer are scanned quickly, and may well be another thread's garbage."""
_MOST_UNSCANNED = 1_500_000
"""More than all knowledge and caches together, so past this some must be garbage."""

_unscanned = 0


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
    """For work that leaves hardly any cycles. If it keeps much, that grows old without a scan."""
    global _unscanned
    with collector_paused():
        yield
        # Thawing would also undo a freeze of the program's own.
        if (kept := gc.get_count()[0]) > _WORTH_AGEING and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
            _unscanned += kept
            if _unscanned > _MOST_UNSCANNED:
                _unscanned = 0
                gc.collect()
