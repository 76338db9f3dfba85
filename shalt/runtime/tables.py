"""Large read-only tables: shipped as compressed text, and read lazily from the cache.

A table file is xz-compressed UTF-8. Each line is a key, a tab and a JSON value, sorted by key.
Compiled, it is a hash index followed by those lines. Only the index is mapped: keys are looked up
at random, so a mapped store such as LMDB soon has all its pages counted against the process.
"""

import bisect
import lzma
import os
import sys
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zlib import crc32

import orjson

from shalt.runtime.cache import cached_file, digest
from shalt.runtime.hashing import map_index, write_index

LAYOUT = "2"
"""Part of the key of every compiled table in the cache."""
_BLOCK = 1 << 16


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
    return Table(cached_file(name, digest([path, LAYOUT]), compile_into))


def compile_table(target: Path, rows: Iterable[tuple[str, Any]]) -> None:
    _write_compiled(target, b"".join(_lines(rows)))


class Table:
    """Threads and forked processes may share one."""

    def __init__(self, compiled: Path) -> None:
        self.name = compiled.stem
        """It changes with the table's content."""
        with compiled.open("rb") as file:
            self._homes, self._index = map_index(file)
            self._text, self._end = file.tell(), file.seek(0, os.SEEK_END)
            self._file = os.dup(file.fileno())
        weakref.finalize(self, os.close, self._file)

    def get(self, key: str) -> Any:
        encoded = key.encode("utf-8", "replace")
        hashed, index = crc32(encoded), self._index
        at = 3 * (hashed * self._homes >> 32)
        while (found := index[at]) < hashed:
            at += 3
        while found == hashed and (length := index[at + 2]):
            line = os.pread(self._file, length, self._text + index[at + 1])
            stored, _, value = line.partition(b"\t")
            if stored == encoded:
                return orjson.loads(value)
            found = index[at := at + 3]
        return None

    def items(self, prefix: str = "") -> Iterator[tuple[str, Any]]:
        """The rows whose keys start with the prefix, in order."""
        encoded, blocks = prefix.encode("utf-8", "replace"), range(self._text, self._end, _BLOCK)
        after = bisect.bisect_left(blocks, encoded, 1, key=lambda at: next(self._from(at), b"\xff"))
        for line in self._from(self._text + _BLOCK * (after - 1)):
            key, _, value = line.partition(b"\t")
            if key.startswith(encoded):
                yield key.decode(), orjson.loads(value)
            elif key > encoded:
                return

    def _from(self, start: int) -> Iterator[bytes]:
        """The lines that begin after this place, or all of them."""
        partial, skipped = b"", int(start > self._text)
        for at in range(start, self._end, _BLOCK):
            *lines, partial = (partial + os.pread(self._file, _BLOCK, at)).split(b"\n")
            yield from lines[skipped:]
            skipped *= not lines


def _lines(rows: Iterable[tuple[str, Any]]) -> list[bytes]:
    usable = ((key, value) for key, value in rows if key and key.isprintable())
    return sorted(b"%s\t%s\n" % (key.encode(), orjson.dumps(value)) for key, value in usable)


def _write_compiled(target: Path, text: bytes) -> None:
    import numpy as np

    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n")) + 1
    lengths = np.diff(ends, prepend=0)
    starts = ends - lengths
    keys = (text[start : text.index(b"\t", start)] for start in map(int, starts))
    hashes = np.fromiter(map(crc32, keys), np.int64, len(ends))
    with target.open("wb") as file:
        write_index(file, hashes, (starts, lengths))
        file.write(text)
