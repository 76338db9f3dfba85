"""A finding with its place, and the file of those that a team has accepted."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, Self

from shalt.documents.pairing import Paired
from shalt.formats.decoding import read_text
from shalt.formats.saving import save
from shalt.structures.errors import ShaltError
from shalt.structures.findings import Finding

_IDENTITY = "source", "target", "kind"


class Report(NamedTuple):
    file: str
    line: int
    source: str
    target: str
    kind: str
    message: str

    @classmethod
    def of(cls, pair: Paired, finding: Finding) -> Self:
        return cls(
            str(pair.file), pair.line, pair.source, pair.target, finding.kind, finding.message
        )

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.kind}: {' '.join(self.message.split())}"


class Accepted:
    """One JSON object a line, sorted. A finding is accepted until one of its texts changes."""

    def __init__(self, path: Path) -> None:
        self._path, self._known = path, set[tuple[str, ...]]()
        for number, line in enumerate(read_text(path).split("\n") if path.exists() else (), 1):
            try:
                self._known.update(
                    [tuple(str(json.loads(line)[key]) for key in _IDENTITY)] if line.strip() else ()
                )
            except (ValueError, KeyError, TypeError, RecursionError):
                cause = "expected a JSON object with a source, a target and a kind"
                raise ShaltError(f"{path}:{number}: {cause}") from None

    def __contains__(self, report: Report) -> bool:
        return (report.source, report.target, report.kind) in self._known

    def add(self, reports: Iterable[Report]) -> None:
        self._known.update((each.source, each.target, each.kind) for each in reports)
        rows = (dict(zip(_IDENTITY, each, strict=True)) for each in sorted(self._known))
        save(
            self._path, "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows).encode()
        )
