import gc

from shalt.runtime.collector import collector_paused


def test_the_collector_is_left_as_the_program_set_it():
    gc.freeze()
    gc.disable()
    try:
        with collector_paused():
            kept = [[] for _ in range(50_000)]
        assert kept and gc.get_freeze_count() and not gc.isenabled()
    finally:
        gc.unfreeze()
        gc.enable()
