"""The user's cases and terms, for scripts."""

import builtins
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from shalt.curation.review import Review
from shalt.formats.pairs import read_pairs, read_terms, refuse, write_pairs, write_terms
from shalt.memory.location import Location
from shalt.memory.snapshot import discard_compiled
from shalt.memory.store import Lesson
from shalt.pipeline.layers import KNOWLEDGE, Folders
from shalt.structures.records import Case, Pair, Term, checked_pairs
from shalt.translator import Translator

File = str | os.PathLike[str]
Pairs = Iterable[tuple[str, str]] | Mapping[str, str]
Report = Callable[[str], None]


class CaseBase:
    """What `shalt learn`, `shalt cases`, `shalt glossary` and `shalt review` do."""

    def __init__(
        self,
        db: Location = None,
        *,
        kb: Folders = None,
        domain: str | Iterable[str] | None = None,
        jobs: int = 1,
        cluster: str | None = None,
    ) -> None:
        self._translator = Translator(db, kb=kb, domain=domain, jobs=jobs, cluster=cluster)
        self._workspace = self._translator._workspace
        self._store = self._workspace.store

    def learn(self, pairs: Pairs, origin: str = "program") -> int:
        """Learns pairs of English and Japanese, all or none, and returns how many were new."""
        return self._workspace.learn([Lesson(pair, origin=origin) for pair in checked_pairs(pairs)])

    def learn_files(
        self,
        *files: File,
        encoding: str | None = None,
        format: str | None = None,
        columns: str | None = None,
        report: Report | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> int:
        """As `learn`. `report` is told of each malformed row; without it one is refused."""
        lessons = [
            Lesson(pair, origin=path.name)
            for path in map(Path, files)
            for pair in read_pairs(path, report or refuse, encoding, format=format, columns=columns)
        ]
        return self._workspace.learn(lessons, progress)

    def list(self, containing: str = "", limit: int | None = None) -> list[Case]:
        """The stored cases, oldest first; with a limit, the newest so many."""
        return self._store.cases(containing, limit)

    def stats(self) -> dict[str, Any]:
        cases = self.list()
        return {
            "pairs": sum(not case.choice for case in cases),
            "choices": sum(bool(case.choice) for case in cases),
            "terms": len(self.terms()),
            "knowledge": len(self._store.documents(KNOWLEDGE)),
            "origins": dict(Counter(case.origin for case in cases)),
        }

    def export(self, file: File, *, format: str | None = None) -> int:
        """Writes the pairs in the format that the file's extension names, and counts them."""
        pairs = [Pair(case.english, case.japanese) for case in self.list() if not case.choice]
        write_pairs(Path(file), pairs, format)
        return len(pairs)

    def forget(self, *cases: int | str, origin: str | None = None, everything: bool = False) -> int:
        """Removes cases by id, by the whole text of either side, or by origin, and counts them."""
        wanted = {each.strip() if isinstance(each, str) else each for each in cases} - {""}
        ids = [
            case.id
            for case in self.list()
            if everything
            or case.origin == origin
            or wanted & {case.id, case.english, case.japanese}
        ]
        forgotten = self._store.forget(ids)
        if forgotten and (revision := self._store.revision()):
            discard_compiled(revision.identity)
        return forgotten

    def review(self, texts: Iterable[str], to: str) -> Review:
        return Review(self._translator, [*texts], to)

    def terms(self) -> builtins.list[Term]:
        return self._store.terms()

    def add_terms(
        self,
        terms: Pairs | File,
        *,
        encoding: str | None = None,
        format: str | None = None,
        columns: str | None = None,
        report: Report | None = None,
    ) -> int:
        """Stores terms, or a file of them. One with equal sides is never translated."""
        if isinstance(terms, str | os.PathLike):
            read = read_terms(
                Path(terms), report or refuse, encoding, format=format, columns=columns
            )
            return self._store.add_terms([*read])
        return self._store.add_terms([Term(*pair) for pair in checked_pairs(terms)])

    def remove_term(self, word: str) -> int:
        return self._store.remove_terms(word)

    def export_terms(self, file: File, *, format: str | None = None) -> int:
        terms = self.terms()
        write_terms(Path(file), terms, format)
        return len(terms)
