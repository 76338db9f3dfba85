import gc
from collections import Counter

from shalt.runtime.collector import long_lived
from shalt.structures.dependency import Node

TEXTS = {
    "ja": ['If you want to keep it, click "Save" (the left button) with the mouse.', "No files."],
    "en": ["ログを削除することができます (古いものだけ)。", "設定を変更する必要があります。"],
}


def test_a_batch_leaves_no_ds_for_the_collector(translator):
    for to, texts in TEXTS.items():
        translator.translate_many(texts, to)
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        for to, texts in TEXTS.items():
            translator.translate_many(texts, to)
        gc.collect()
        assert Counter(map(type, gc.garbage))[Node] == 0
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def test_the_collector_is_left_as_the_program_set_it():
    gc.freeze()
    gc.disable()
    try:
        with long_lived():
            kept = [[] for _ in range(50_000)]
        assert kept and gc.get_freeze_count() and not gc.isenabled()
    finally:
        gc.unfreeze()
        gc.enable()
