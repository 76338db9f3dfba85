"""A few factors for each of very many keys, mapped into memory and used without decoding a row.

The file is tallies that give each key a stretch of entries, then the entries, then a JSON list of
the options and the factors. An entry holds the place of an option and that of its factor.
"""

import mmap
from array import array
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import orjson

from shalt.runtime.tallies import Tallies, compile_tallies

_FACTOR_BITS = 12
_FACTOR_MASK = (1 << _FACTOR_BITS) - 1


def compile_factors(target: Path, rows: Iterable[tuple[str, Mapping[str, float]]]) -> None:
    entries, options, factors = array("I"), dict[str, int](), dict[float, int]()

    def stretches() -> Iterator[tuple[str, int, int]]:
        for key, row in rows:
            for option, factor in row.items():
                place = options.setdefault(option, len(options))
                entries.append(place << _FACTOR_BITS | factors.setdefault(factor, len(factors)))
            yield key, len(entries) - len(row), len(entries)

    compile_tallies(target, stretches())
    if len(factors) > _FACTOR_MASK:
        raise ValueError(f"{len(factors)} different factors are too many; round them")
    with target.open("ab") as file:
        file.write(array("I", [len(entries)]).tobytes() + entries.tobytes())
        file.write(orjson.dumps([list(options), list(factors)]))


class Factors:
    """Threads and processes may share one."""

    def __init__(self, compiled: Path) -> None:
        self._stretches = Tallies(compiled)
        with compiled.open("rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        rest = memoryview(mapped)[self._stretches.size :]
        end = 4 + 4 * rest[:4].cast("I")[0]
        self._entries = rest[4:end].cast("I")
        self._options, self._factors = orjson.loads(rest[end:])

    def scale(self, odds: dict[str, float], keys: Iterable[str]) -> None:
        """Multiplies each option's odds by the factors that these keys have for it."""
        options, entries = self._options, self._entries
        for start, end in map(self._stretches.get, keys):
            for entry in entries[start:end] if end else ():
                if (option := options[entry >> _FACTOR_BITS]) in odds:
                    odds[option] *= self._factors[entry & _FACTOR_MASK]
