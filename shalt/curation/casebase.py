"""The user's cases and terms, for scripts."""

import builtins
import itertools
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from shalt.curation.review import Review
from shalt.curation.suggestions import Suggestion, suggestions
from shalt.documents.pairing import entries_in, texts_in
from shalt.formats.pairs import read_terms, refuse, write_entries
from shalt.memory.intake import file_lessons, given_lessons, origin_of
from shalt.memory.location import Location
from shalt.memory.snapshot import discard_compiled
from shalt.memory.store import Lesson
from shalt.pipeline.layers import KNOWLEDGE, Folders
from shalt.structures.errors import ShaltError
from shalt.structures.records import Case, Entry, Term, checked_pairs
from shalt.translator import Translator

File = str | os.PathLike[str]
Pairs = Iterable[tuple[str, str]] | Mapping[str, str]
Report = Callable[[str], None]


class Learned(NamedTuple):
    new: int
    paired: int
    passed_over: dict[str, int]
    """How many, by the cause."""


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
        self._workspace = self._translator.workspace
        self._store = self._workspace.store

    def learn(self, pairs: Pairs, origin: str = "program", *, context: str = "") -> int:
        """Learns pairs of English and Japanese, all or none, and returns how many were new."""
        return self._workspace.learn(given_lessons(pairs, origin, context))

    def learn_files(
        self,
        *files: File,
        encoding: str | None = None,
        format: str | None = None,
        columns: str | None = None,
        report: Report | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> int:
        """As `learn`. `report` is told of each faulty row; without it one is refused."""
        lessons, report = [], report or refuse
        for path in map(Path, files):
            found = entries_in(path, None, report, encoding, format=format, columns=columns)
            own = _lessons(found, report, is_alone=not path.is_dir())
            if path.is_dir() and not own:
                raise ShaltError(
                    f"{path}: holds no file with translations; --pair takes two folders"
                )
            lessons += own
        return self._workspace.learn(lessons, progress)

    def learn_pair(
        self,
        source: File,
        target: File,
        *,
        encoding: str | None = None,
        format: str | None = None,
        report: Report | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> Learned:
        """Learns from a file or folder and its translation. Faulty pairs are passed over.

        `report` is told of those, and of a folder's malformed files, which are otherwise refused.
        """
        passed, paths = Counter[str](), (Path(source), Path(target))

        def faulty(message: str) -> None:
            passed["faulty"] += 1
            if report:
                report(message)

        found = entries_in(*paths, report or refuse, encoding, format=format, passed=passed)
        if not (lessons := _lessons(found, faulty, is_alone=not paths[0].is_dir())):
            causes = ", ".join(f"{count} {cause}" for cause, count in (+passed).items())
            raise ShaltError(
                f"{source} and {target}: nothing could be paired ({causes or 'no text'})"
            )
        return Learned(self._workspace.learn(lessons, progress), len(lessons), dict(+passed))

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
            "origins": dict(Counter(name for case in cases for name in case.origins)),
        }

    def live_pairs(self) -> builtins.list[Entry]:
        """The pairs that no later translation has superseded, oldest first."""
        return [Entry(case.english, case.japanese, case.context) for case in self._store.live()]

    def export(self, file: File, *, format: str | None = None) -> int:
        """Writes the live pairs in the format that the extension names, and counts them."""
        entries = self.live_pairs()
        write_entries(Path(file), entries, format)
        return len(entries)

    def forget(
        self, *cases: int | str, origin: File | None = None, everything: bool = False
    ) -> int:
        """Removes cases by id, by the whole text of either side, or by origin, and counts them.

        A case that also came from another origin stays.
        """
        wanted = {each.strip() if isinstance(each, str) else each for each in cases} - {""}
        stored = self.list()
        ids = [c.id for c in stored if everything or wanted & {c.id, c.english, c.japanese}]
        known = {name for case in stored for name in case.origins}
        forgotten = self._store.forget(ids, _named_origin(origin, known) if origin else None)
        if forgotten and (revision := self._store.revision()):
            discard_compiled(revision.identity)
        return forgotten

    def review(
        self, texts: Iterable[str], to: str, contexts: Iterable[str] | None = None
    ) -> Review:
        return Review(self._translator, [*texts], to, contexts)

    def suggest_terms(
        self,
        *paths: File,
        limit: int = 50,
        encoding: str | None = None,
        format: str | None = None,
        report: Report | None = None,
    ) -> builtins.list[Suggestion]:
        """The terms that are frequent in these files and folders, and rare elsewhere."""
        texts = [
            text
            for path in map(Path, paths)
            for text, _ in texts_in(path, report=report or refuse, encoding=encoding, format=format)
        ]
        return suggestions(self._translator, texts, limit)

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

    def remove_term(self, word: str, translation: str | None = None) -> int:
        """Removes the term with both these sides, or else those with this word on either side."""
        if translation is not None:
            return self._store.remove_terms(Term(*checked_pairs([(word, translation)])[0]))
        return sum(map(self._store.remove_terms, self.terms_named(word)))

    def terms_named(self, word: str) -> builtins.list[Term]:
        """Those with this word on either side: as it is written, or failing that in any case."""
        terms = self.terms()
        exact = [term for term in terms if word in term]
        return exact or [term for term in terms if word.casefold() in map(str.casefold, term)]

    def export_terms(self, file: File, *, format: str | None = None) -> int:
        entries = [Entry(*term) for term in self.terms()]
        write_entries(Path(file), entries, format)
        return len(entries)


def _lessons(found: Iterable[tuple[Path, Entry]], report: Report, is_alone: bool) -> list[Lesson]:
    """A file of a folder that has nothing but faulty pairs does not stop the others."""
    lessons = []
    for path, own in itertools.groupby(found, lambda each: each[0]):
        entries = [entry for _, entry in own]
        try:
            lessons += file_lessons(entries, str(path), origin_of(path), report)
        except ShaltError as error:
            if is_alone:
                raise
            report(f"{path}: {error}")
    return lessons


def _named_origin(origin: File, known: set[str]) -> str | None:
    """The stored origin with this path or name, or the only one whose path ends so."""
    given = os.fspath(origin)
    if exact := [each for each in (origin_of(Path(given)), given) if each in known]:
        return exact[0]
    if Path(given).exists():
        return None
    endings = sorted(each for each in known if each.endswith(os.sep + given))
    if len(endings) > 1:
        raise ShaltError(f"{given} could be any of {', '.join(endings)}: give the whole path")
    return endings[0] if endings else None
