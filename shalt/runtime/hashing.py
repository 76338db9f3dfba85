"""A hash index of 32-bit numbers, written once and then mapped into memory.

A record is a key's hash and some numbers. Records stand in order of hash, each at the place that
its hash scales to or just after it, so that a look-up seldom reads more than one line of memory.
"""

import mmap
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_PLACES_PER_RECORD = 1.25
_EMPTY = 0xFFFFFFFF
_HEADER = 8


def write_index(file: BinaryIO, hashes: "ArrayLike", columns: "Sequence[ArrayLike]") -> None:
    import numpy as np

    records = np.column_stack((hashes, *columns)).astype(np.int64)
    records = records[np.argsort(records[:, 0], kind="stable")]
    homes, ranks = int(len(records) * _PLACES_PER_RECORD) + 1, np.arange(len(records))
    places = np.maximum.accumulate((records[:, 0] * homes >> 32) - ranks) + ranks
    # An empty place follows the last record, and ends any search.
    index = np.zeros((places.max(initial=homes) + 2, records.shape[1]), np.uint32)
    index[:, 0] = _EMPTY
    index[places] = records
    file.write(np.array([homes, index.size], np.uint32).tobytes() + index.tobytes())


def map_index(file: BinaryIO) -> tuple[int, memoryview]:
    """The number of places that hashes scale to, and all records end to end. The file moves on."""
    homes, size = (int.from_bytes(file.read(4), sys.byteorder) for _ in range(2))
    end = file.seek(_HEADER + 4 * size)
    mapped = mmap.mmap(file.fileno(), end, access=mmap.ACCESS_READ)
    return homes, memoryview(mapped)[_HEADER:].cast("I")
