"""Large read-only tables: shipped as compressed text, memory-mapped from the cache.

A table file is xz-compressed UTF-8. Each line is a key, a tab and a JSON value, sorted by key.
"""

import functools
import lzma
import sys
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import lmdb
import orjson

from shalt.formats.cache import cached_file, digest

MAX_KEY_BYTES = 500


def write_table(path: Path, rows: Iterable[tuple[str, Any]], preset: int = 6) -> None:
    encoded = ((key.encode(), value) for key, value in rows if key and key.isprintable())
    lines = sorted((key, orjson.dumps(value)) for key, value in encoded if len(key) < MAX_KEY_BYTES)
    with lzma.open(path, "wb", preset=preset) as file:
        file.write(b"".join(b"%s\t%s\n" % line for line in lines))


class Table:
    def __init__(self, path: Path) -> None:
        name = f"{path.parent.name}-{path.name.partition('.')[0]}"
        compiled = cached_file(name, digest([path]), functools.partial(_compile, path))
        self._reading, self._lock = _open(compiled)

    def get(self, key: str) -> Any:
        encoded = key.encode("utf-8", "replace")
        if not 0 < len(encoded) < MAX_KEY_BYTES:
            return None
        with self._lock:
            value = self._reading.get(encoded)
        return None if value is None else orjson.loads(value)

    def items(self, prefix: str = "") -> Iterator[tuple[str, Any]]:
        """The rows whose keys start with the prefix, in order."""
        start = encoded = prefix.encode("utf-8", "replace")[:MAX_KEY_BYTES]
        while True:
            with self._lock, self._reading.cursor() as cursor:
                if not cursor.set_range(start):
                    return
                batch = [row for _, row in zip(range(256), cursor, strict=False)]
            for key, value in batch:
                if not key.startswith(encoded):
                    return
                yield key.decode(), orjson.loads(value)
            start = batch[-1][0] + b"\0"


_opening = threading.Lock()
_opened: dict[Path, tuple[Any, threading.Lock]] = {}


def _open(path: Path) -> tuple[Any, threading.Lock]:
    # LMDB allows one environment a file in a process, and one thread at a time in a transaction.
    with _opening:
        if path not in _opened:
            store = lmdb.open(str(path), subdir=False, readonly=True, lock=False, readahead=False)
            _opened[path] = store.begin(), threading.Lock()
        return _opened[path]


def _compile(source: Path, target: Path) -> None:
    print(f"Compiling {source.parent.name}/{source.name} for first use", file=sys.stderr)
    store = lmdb.open(str(target), subdir=False, lock=False, map_size=1 << 31, sync=False)
    with store, lzma.open(source) as file:
        while lines := file.readlines(1 << 22):
            with store.begin(write=True) as writing:
                rows = (tuple(line.split(b"\t", 1)) for line in lines)
                writing.cursor().putmulti(rows, append=True)
