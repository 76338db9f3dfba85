"""Two numbers for each of very many keys, where a table's rows would be too large to read."""

from array import array
from collections.abc import Iterable
from pathlib import Path
from zlib import adler32, crc32

from shalt.runtime.hashing import map_index, write_index

_ABSENT = 0, 0


def compile_tallies(target: Path, rows: Iterable[tuple[str, int, int]]) -> None:
    numbers = array("I")
    for key, first, second in rows:
        encoded = key.encode("utf-8", "replace")
        numbers.extend((crc32(encoded), adler32(encoded), first, second))
    with target.open("wb") as file:
        write_index(file, numbers[::4], [numbers[column::4] for column in (1, 2, 3)])


class Tallies:
    """It keeps two hashes of each key in the key's stead. Threads and processes may share one."""

    def __init__(self, compiled: Path) -> None:
        with compiled.open("rb") as file:
            self._homes, self._index = map_index(file)
            self.size = file.tell()
            """In bytes. The file may go on."""

    def get(self, key: str) -> tuple[int, int]:
        """Zeros for a key that it lacks."""
        encoded = key.encode("utf-8", "replace")
        hashed, index = crc32(encoded), self._index
        at = 4 * (hashed * self._homes >> 32)
        while (found := index[at]) <= hashed:
            if found == hashed:
                if (check := index[at + 1]) == adler32(encoded):
                    return index[at + 2], index[at + 3]
                if not check:
                    break
            at += 4
        return _ABSENT
