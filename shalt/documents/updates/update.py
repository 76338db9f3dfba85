"""One file's way from its source, its record and its existing output to its new output."""

import bisect
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from shalt.documents import registry
from shalt.documents.calendar import settle_names
from shalt.documents.job import Job, Settings
from shalt.documents.locales import tag_of
from shalt.documents.outline import Node, Outline, Target
from shalt.documents.plurals import fit_plurals
from shalt.documents.summary import Summary
from shalt.documents.updates.drafting import Draft, find_earlier
from shalt.documents.updates.findings import report, shown
from shalt.documents.updates.languages import foreign_language
from shalt.documents.updates.layout import Layout
from shalt.documents.updates.matching import MismatchError, match, recorded_content
from shalt.documents.updates.record import Record, Retired
from shalt.documents.updates.rows import Earlier, Row, earlier_of, held, row_of
from shalt.structures.errors import ShaltError
from shalt.translator import Translator

_UNPLACED = "its earlier translation was deleted or rewritten; check that none stands beside it"


class Existing(NamedTuple):
    """The output of an earlier run, or any translation of the source."""

    name: str
    text: str = ""
    record: Record | None = None
    is_source: bool = False


class Update:
    """Read `rows`; `translate` those that need it, or `set` any; then take what is `written`."""

    def __init__(
        self,
        translator: Translator | None,
        text: str,
        name: str,
        format: str,
        settings: Settings,
        existing: Existing | None = None,
    ) -> None:
        self.summary, self._settings = Summary(), settings
        self._job, self._format = Job(translator, settings, name), registry.format_named(format)
        self._is_prose, self._is_lines = format in registry.DOCUMENTS, format == "lines"
        self._is_bilingual = self._format.is_bilingual
        self._existing = existing = existing or Existing(name)
        self._record = existing.record
        self._newline = _newline(existing.text or text)
        text, theirs = _with_line_feeds(text), _with_line_feeds(existing.text)
        try:
            old = self._read_existing(theirs) if theirs.strip() else None
        except ShaltError as error:
            raise error if existing.is_source else self._refusal(str(error), None) from None
        if self._is_bilingual:
            self._check_language(self._format.read(text, self._job), name, None)
        given, text = text, self._format.retarget(text, self._job, theirs if old else "")
        # A catalog's header has grown, and messages must name the lines of the file as it is.
        grown = text.count("\n") - given.count("\n") if format == "po" else 0
        source, self._model = self._format.read(text, self._job), theirs or text
        fit_plurals(source.root, self._job.to)
        if not old and tag_of(Path(existing.name)) == self._job.to != tag_of(Path(name)):
            # It will stand beside its source, from which the program takes all that it lacks.
            source.root.children = [e for e in source.root.children or () if not e.is_optional]
        if not self._is_prose:
            settle_names(source.root, self._job.to)
        try:
            recorded = self._record.root if self._record else None
            self._root = match(source.root, recorded, old and old.root, self._is_prose)
        except MismatchError as error:
            raise self._refusal(str(error), theirs.count("\n", 0, error.at) + 1) from None
        self.rows = list(self._rows(_line_finder(text, 1 - grown), _line_finder(theirs)))
        if old and not self._record:
            self._check_language(old, existing.name, self.rows)

    def translate(self) -> None:
        """Those that are new or changed; with `refresh`, Shalt's own as well."""
        wanted = [row for row in self.rows if self._is_wanted(row)]
        self.summary.kept += len(self.rows) - len(wanted)
        unknown = [row for row in wanted if row.state == "changed" or not _is_recorded(row)]
        if self._root.existing:
            find_earlier(unknown, self._loose(), self._format.is_keyed_by_source)
        self._job.take_warnings()
        drafts = [Draft(row, self._job) for row in wanted]
        segments = [each for draft in drafts for each in draft.segments]
        self._job.run(segments, self._is_prose and not self._is_lines)
        for row, draft in zip(wanted, drafts, strict=True):
            was = row.state
            draft.settle(self.summary, self._settings.min_confidence)
            if self._is_prose and row.match.recorded and not row.match.existing:
                row.notes.append(_UNPLACED)
            if row.target and row.target.text != _text(
                held(row.match.existing, self._is_bilingual)
            ):
                change = {"new": "new", "changed": "source changed"}.get(was, "refreshed")
                self.summary.changes.append(f"{change}: {shown(row.source)}")

    def set(self, targets: Mapping[str, Target]) -> None:
        """A person's translations, by key."""
        rows = {row.key: row for row in self.rows}
        for key, target in targets.items():
            if (row := rows.get(key)) is None:
                raise ShaltError(f"{self._job.name}: it has no entry {key!r}")
            row.target, row.state, row.is_written = target, "edited", True
            row.confidence, row.notes, row.is_withheld, row.is_given = None, [], False, False

    def written(self) -> tuple[str, Record]:
        """The output and its record. The summary then has its findings."""
        rows = {row.match: row for row in self.rows}
        layout = Layout(self._format, rows, self._model, self._existing.is_source)
        pieces, root = layout.written(self._root)
        assert root is not None
        text = "".join(piece for piece in pieces if isinstance(piece, str))
        self.summary.changes += self._removed()
        retired = [piece for piece in pieces if isinstance(piece, Retired)]
        report(pieces, self._existing.name, self.summary)
        if self._existing.text or any(row.state == "edited" for row in self.rows):
            self._check_written(text)
        restored = {(row.source, _text(row.target)) for row in self.rows}
        before = [each for each in self._retired() if each[1:] not in restored]
        record = Record(self._job.to, root, list(dict.fromkeys(before + retired)))
        return text.replace("\n", self._newline), record

    def untranslated(self) -> Iterator[Node]:
        """The source's nodes that hold no text, such as numbers and code."""
        nodes = (each.source for each in self._root.walk() if each.source)
        return (node for node in nodes if node.entry is None and node.children is None)

    def _removed(self) -> Iterator[str]:
        for each in self._root.walk():
            was = each.recorded
            if each.existing and not each.source and was and was.source and not was.status:
                yield f"source removed: {shown(was.source)}"

    def _retired(self) -> list[Retired]:
        return self._record.retired if self._record else []

    def _read_existing(self, text: str) -> Outline:
        name, record = self._existing.name, self._record
        if record and record.language != self._job.to:
            raise ShaltError(
                f"{name}: it was translated into {record.language}, not {self._job.to}"
            )
        job, format = Job(None, self._settings, name), self._format
        if format.read_output:
            known = {recorded_content(each) for each in (record and record.root.children) or ()}
            return format.read_output(text, job, known)
        outline = format.read(text, job)
        is_ours = self._is_bilingual or outline.language.startswith(job.source)
        if is_ours and (retargeted := format.retarget(text, job, text)) != text:
            return outline._replace(root=format.read(retargeted, job).root)
        return outline

    def _refusal(self, cause: str, line: int | None) -> ShaltError:
        place = (
            f"{self._existing.name}:{line}: cannot be matched to {self._job.name}: " if line else ""
        )
        return ShaltError(f"{place}{cause}; it is left untouched, and --overwrite would replace it")

    def _check_language(self, outline: Outline, name: str, rows: list[Row] | None) -> None:
        entries = [node.entry for _, node in outline.root.walk() if node.entry]
        if self._is_bilingual:
            pairs = [(each.source, each.target.text) for each in entries if each.target]
        else:
            pairs = [(row.source, row.target.text) for row in rows or () if row.target]
            pairs = pairs or [("", each.source) for each in entries]
        if language := foreign_language(outline.language, self._job.to, pairs):
            cause = f"{name}: it holds translations into {language}, not {self._job.to}"
            raise ShaltError(cause) if rows is None else self._refusal(cause, None)

    def _rows(self, ours: Callable[[int], int], theirs: Callable[[int], int]) -> Iterator[Row]:
        seen = Counter[str]()
        for each in self._root.walk():
            source, entry = each.source, each.source and each.source.entry
            if not (source and entry) or entry.is_obsolete or each.is_deleted:
                continue
            if not entry.source.strip():
                continue
            lines = ours(source.span[0]), theirs(each.existing.span[0]) if each.existing else 0
            row = row_of(each, entry, lines, self._is_bilingual)
            seen[row.key] += 1
            row.key += f" ({seen[row.key]})" if seen[row.key] > 1 else ""
            self._take_given(row)
            yield row

    def _take_given(self, row: Row) -> None:
        """A translation that the source file holds itself needs no other."""
        given = held(row.match.source, True) if self._is_bilingual else None
        given = None if self._existing.is_source else given
        if given and row.state != "edited" and not row.entry.is_partial:
            row.is_written, row.is_given = row.target != given, True
            row.target, row.state, row.notes, row.confidence = given, "machine", [], None

    def _is_wanted(self, row: Row) -> bool:
        if row.state == "machine":
            return not row.is_given and (self._settings.refresh or row.is_withheld)
        existing = row.match.existing and row.match.existing.entry
        return row.state != "edited" or bool(existing and existing.is_partial)

    def _loose(self) -> list[Earlier]:
        """People's translations whose source has changed or gone, the newest last."""
        gone = (each for each in self._root.walk() if each.source is None)
        found = [earlier_of(each, self._is_bilingual) for each in gone]
        found += [row.earlier for row in self.rows]
        loose = [*map(Earlier, self._retired()), *filter(None, found)]
        return [each for each in loose if each.retired.source]

    def _check_written(self, text: str) -> None:
        """Two sound catalogs can merge into one that is not, or that nests otherwise."""
        if self._is_prose or text == self._existing.text:
            return
        try:
            outline = self._format.read(text, Job(None, self._settings, "the result"))
        except ShaltError as error:
            raise self._refusal(str(error), 1) from None
        paths = {path for path, _ in outline.root.walk()}
        for row in self.rows:
            if row.match.path not in paths:
                raise self._refusal(f"{row.key} would not come out in its place", row.line)


def _is_recorded(row: Row) -> bool:
    """If so, a translation that is missing was removed in order to have a new one."""
    return row.match.recorded is not None and row.match.recorded.source == row.source


def _text(target: Target | None) -> str:
    return target.text if target else ""


def _newline(text: str) -> str:
    """Mixed line ends stay as they are."""
    if "\r" in text and "\n" not in text:
        return "\r"
    return "\r\n" if 0 < text.count("\r\n") == text.count("\n") else "\n"


def _with_line_feeds(text: str) -> str:
    return text.replace(_newline(text), "\n")


def _line_finder(text: str, first: int = 1) -> Callable[[int], int]:
    starts = [found.end() for found in re.finditer("\n", text)]
    return lambda at: bisect.bisect_right(starts, at) + first
