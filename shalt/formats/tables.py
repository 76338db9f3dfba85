"""Large read-only tables: shipped as compressed text, and read lazily from the cache.

A table file is xz-compressed UTF-8. Each line is a key, a tab and a JSON value, sorted by key.
Compiled, it is a hash index followed by those lines. Only the index is mapped: keys are looked up
at random, so a mapped store such as LMDB soon has all its pages counted against the process.
"""

import bisect
import lzma
import mmap
import os
import sys
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zlib import crc32

import orjson

from shalt.formats.cache import cached_file, digest

_LAYOUT = "1"


def write_table(path: Path, rows: Iterable[tuple[str, Any]]) -> None:
    draft = path.with_suffix(".draft")
    draft.write_bytes(lzma.compress(b"".join(_lines(rows))))
    draft.replace(path)


def read_table(path: Path) -> "Table":
    def compile_into(target: Path) -> None:
        print(f"Compiling {path.parent.name}/{path.name} for first use", file=sys.stderr)
        with lzma.open(path) as file:
            _write_compiled(target, file.read())

    name = f"{path.parent.name}-{path.name.partition('.')[0]}"
    return Table(cached_file(name, digest([path, _LAYOUT]), compile_into))


def compile_table(target: Path, rows: Iterable[tuple[str, Any]]) -> None:
    _write_compiled(target, b"".join(_lines(rows)))


class Table:
    """Threads and forked processes may share one."""

    def __init__(self, compiled: Path) -> None:
        self._file = os.open(compiled, os.O_RDONLY)
        weakref.finalize(self, os.close, self._file)
        size = int.from_bytes(os.pread(self._file, 4, 0), sys.byteorder)
        self._size, self._text = size, 4 * (4 * size + 4)
        index = memoryview(mmap.mmap(self._file, self._text, access=mmap.ACCESS_READ)).cast("I")
        # Where each line starts; where each bucket starts; and by bucket, each hash and its line.
        self._starts, self._buckets = index[1 : size + 2], index[size + 2 : 2 * size + 4]
        self._entries = index[2 * size + 4 :]

    def get(self, key: str) -> Any:
        encoded = key.encode("utf-8", "replace")
        hashed = crc32(encoded)
        bucket, entries = hashed % (self._size + 1), self._entries
        at, end = self._buckets[bucket], self._buckets[bucket + 1]
        while at < end:
            if entries[at] == hashed:
                found, _, value = self._line(entries[at + 1]).partition(b"\t")
                if found == encoded:
                    return orjson.loads(value)
            at += 2
        return None

    def items(self, prefix: str = "") -> Iterator[tuple[str, Any]]:
        """The rows whose keys start with the prefix, in order."""
        encoded, lines = prefix.encode("utf-8", "replace"), range(self._size)
        for number in lines[bisect.bisect_left(lines, encoded, key=self._line) :]:
            key, _, value = self._line(number).partition(b"\t")
            if not key.startswith(encoded):
                return
            yield key.decode(), orjson.loads(value)

    def _line(self, number: int) -> bytes:
        start = self._starts[number]
        return os.pread(self._file, self._starts[number + 1] - start, self._text + start)


def _lines(rows: Iterable[tuple[str, Any]]) -> list[bytes]:
    usable = ((key, value) for key, value in rows if key and key.isprintable())
    return sorted(b"%s\t%s\n" % (key.encode(), orjson.dumps(value)) for key, value in usable)


def _write_compiled(target: Path, text: bytes) -> None:
    import numpy as np

    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n")) + 1
    starts, size = np.concatenate(([0], ends)), len(ends)
    keys = (text[start : text.index(b"\t", start)] for start in map(int, starts[:-1]))
    hashes = np.fromiter(map(crc32, keys), np.int64, size)
    order = np.argsort(hashes % (size + 1), kind="stable")
    buckets = 2 * np.searchsorted(hashes[order] % (size + 1), np.arange(size + 2))
    entries = np.column_stack((hashes[order], order)).ravel()
    with target.open("wb") as file:
        np.concatenate(([size], starts, buckets, entries)).astype(np.uint32).tofile(file)
        file.write(text)
