"""Large read-only tables: shipped as compressed text, memory-mapped from the cache.

A table file is xz-compressed UTF-8. Each line is a key, a tab and a JSON value, sorted by key.
"""

import itertools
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


def write_table(path: Path, rows: Iterable[tuple[str, Any]]) -> None:
    packed = lzma.compress(b"".join(b"%s\t%s\n" % line for line in _encoded(rows)))
    draft = path.with_suffix(".draft")
    draft.write_bytes(packed)
    draft.replace(path)


def read_table(path: Path) -> "Table":
    def compile_into(target: Path) -> None:
        print(f"Compiling {path.parent.name}/{path.name} for first use", file=sys.stderr)
        with lzma.open(path) as file:
            _write_map(target, (line.partition(b"\t")[::2] for line in file))

    name = f"{path.parent.name}-{path.name.partition('.')[0]}"
    return open_table(cached_file(name, digest([path]), compile_into))


def compile_table(target: Path, rows: Iterable[tuple[str, Any]]) -> None:
    _write_map(target, _encoded(rows))


def open_table(compiled: Path) -> "Table":
    # LMDB allows one environment a file in a process.
    with _opening:
        # A file that was made again has a new inode, though it may have the old name.
        for path, inode in list(_opened):
            if not path.exists() or path.stat().st_ino != inode:
                del _opened[path, inode]
        key = compiled, compiled.stat().st_ino
        if key not in _opened:
            _opened[key] = Table(compiled)
        return _opened[key]


class Table:
    def __init__(self, compiled: Path) -> None:
        store = lmdb.open(str(compiled), subdir=False, readonly=True, lock=False, readahead=False)
        self._reading, self._lock = store.begin(), threading.Lock()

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
_opened: dict[tuple[Path, int], Table] = {}


def _encoded(rows: Iterable[tuple[str, Any]]) -> list[tuple[bytes, bytes]]:
    keyed = ((key.encode(), value) for key, value in rows if key.isprintable())
    return sorted(
        (key, orjson.dumps(value)) for key, value in keyed if 0 < len(key) < MAX_KEY_BYTES
    )


def _write_map(target: Path, rows: Iterable[tuple[bytes, bytes]]) -> None:
    rows = iter(rows)
    with lmdb.open(str(target), subdir=False, lock=False, map_size=1 << 34, sync=False) as store:
        while batch := list(itertools.islice(rows, 50_000)):
            with store.begin(write=True) as writing:
                writing.cursor().putmulti(batch, append=True)
