"""One number for each of millions of keys, of which only the hashes are kept.

As shipped, it is compressed columns of numbers. Compiled, it is a hash index and then a list of
further numbers, both mapped into memory. One absent key in a few thousand finds another's number.
"""

import lzma
import mmap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zlib import crc32

import orjson

from shalt.runtime.cache import cached_file, digest
from shalt.runtime.hashing import map_index, write_index

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Column = NDArray[Any]


def hash_of(key: str) -> int:
    return crc32(key.encode("utf-8", "replace"))


def write_columns(path: Path, hashes: "Column", columns: "Sequence[Column]", notes: object) -> None:
    """`hashes` are in order. Their steps, and each byte of a number by itself, compress best."""
    import numpy as np

    columns = [np.diff(hashes, prepend=0), *columns]
    planes = [column.astype("<u4").view(np.uint8).reshape(-1, 4).T.tobytes() for column in columns]
    header = orjson.dumps([[len(column) for column in columns], notes]) + b"\n"
    draft = path.with_suffix(".draft")
    draft.write_bytes(lzma.compress(b"".join([header, *planes]), preset=4))
    draft.replace(path)


class Keyed:
    """Threads and processes may share one."""

    def __init__(self, path: Path, arrange: "Callable[..., tuple[Column, Column]]") -> None:
        """`arrange` makes of the file's columns the keys' numbers and the further ones."""
        name = f"{path.parent.name}-{path.stem}"
        compiled = cached_file(name, digest([path]), lambda to: _compile(path, to, arrange))
        with compiled.open("rb") as file:
            self._homes, self._index = map_index(file)
            rest = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))[file.tell() :]
        end = 4 + 4 * rest[:4].cast("I")[0]
        self.further, self.notes = rest[4:end].cast("I"), orjson.loads(rest[end:])

    def get(self, key: str) -> int:
        """Zero for a key that it lacks."""
        hashed, index = crc32(key.encode("utf-8", "replace")), self._index
        at = 2 * (hashed * self._homes >> 32)
        while (found := index[at]) < hashed:
            at += 2
        return index[at + 1] if found == hashed else 0

    def found(self, keys: Iterable[str]) -> list[int]:
        """The numbers of those keys that it has. This is `get` without a call for each."""
        index, homes, numbers = self._index, self._homes, []
        for key in keys:
            hashed = crc32(key.encode("utf-8", "replace"))
            at = 2 * (hashed * homes >> 32)
            while (found := index[at]) < hashed:
                at += 2
            if found == hashed:
                numbers.append(index[at + 1])
        return numbers


def _compile(path: Path, target: Path, arrange: "Callable[..., tuple[Column, Column]]") -> None:
    import numpy as np

    with lzma.open(path) as file:
        sizes, notes = orjson.loads(file.readline())
        steps, *columns = (
            np.frombuffer(file.read(4 * size), np.uint8).reshape(4, -1).T.copy().view("<u4").ravel()
            for size in sizes
        )
    numbers, further = arrange(*columns)
    with target.open("wb") as file:
        write_index(file, np.cumsum(steps, dtype=np.uint32), [numbers])
        file.write(np.append(len(further), further).astype(np.uint32).tobytes())
        file.write(orjson.dumps(notes))
