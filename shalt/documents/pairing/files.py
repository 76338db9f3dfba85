"""Pairs a source with its translation: folders by path, catalogs by key, documents by structure."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from shalt.documents.locales import counterparts, tag_of, untagged
from shalt.documents.outline import FORMS, Entry, Node, dotted
from shalt.documents.outline import Path as Steps
from shalt.documents.pairing.evidence import lined_up, support
from shalt.documents.pairing.reading import Reading
from shalt.documents.prose import Block
from shalt.documents.registry import DOCUMENTS, format_named, format_of
from shalt.documents.selection import Globs, select
from shalt.documents.updates.matching import shape
from shalt.formats import pairs as tables
from shalt.formats.decoding import read_bytes, read_text
from shalt.languages import LANGUAGES, detect
from shalt.structures.errors import ShaltError

Report = Callable[[str], None]

_WORDED = re.compile(r" |^[A-Z][a-z]+\W*$")
_SAMPLE = 200


class Paired(NamedTuple):
    """A message or a block, with its inline markup. `line` is in `file`, the translation."""

    source: str
    target: str
    key: str
    line: int
    file: Path
    language: str = LANGUAGES[0]
    """That of the source."""
    is_draft: bool = False
    """It is marked for review, or Shalt wrote it and nobody has edited it."""
    syntaxes: Sequence[str] = ()
    context: str = ""
    words: tuple[str, str] | None = None
    """Only for a block of a document: its two sides without links and emphasis."""


def pairs_in(
    source: Path,
    target: Path | None = None,
    *,
    report: Report = tables.refuse,
    encoding: str | None = None,
    format: str | None = None,
    passed: Counter[str] | None = None,
    globs: Globs = Globs(),  # noqa: B008
) -> Iterator[Paired]:
    """Those of a bilingual file, of a source and its translation, or of folders of either.

    One folder may also hold its sources beside their translations.
    `report` is told of each faulty row, and of each faulty file in a folder. `passed` counts what
    has no partner, by the cause.
    """
    pairer = _Pairer(report, encoding, format, Counter() if passed is None else passed)
    if target and source.is_dir() != target.is_dir():
        if missing := [each for each in (source, target) if not each.exists()]:
            raise ShaltError(f"{missing[0]}: No such file or directory")
        raise ShaltError(f"{source} and {target}: give two files or two folders")
    if not source.is_dir():
        yield from pairer.files(source, target)
        return
    other = target if target and not source.samefile(target) else None
    for files in pairer.folders(source, other, globs) if other else pairer.folder(source, globs):
        try:
            yield from list(pairer.files(*files, is_named=False))
        except ShaltError as error:
            report(str(error))


def texts_in(
    path: Path,
    language: str | None = None,
    *,
    report: Report = tables.refuse,
    encoding: str | None = None,
    format: str | None = None,
) -> Iterator[tuple[str, str]]:
    """The source texts of a file or folder, each with its context. Plain text gives its lines.

    Of a table of pairs it gives the side in `language`.
    """
    if path.is_dir():
        files = _selected(path, Globs(), format, None, report)
        sources = counterparts(files)
        # Of a file and its translation, one is wanted.
        unwanted = {sources[each] if tag_of(each) == language else each for each in sources}
        for file in (path / each for each in files if each not in unwanted):
            try:
                yield from list(texts_in(file, language, encoding=encoding, format=format))
            except ShaltError as error:
                report(str(error))
        return
    data = read_bytes(path)
    if (known := format or format_of(path.name, data)) and known not in ("text", "lines"):
        for steps, _, entry in _entries(Reading(path, format, encoding, is_source=True)):
            text = entry.plain(entry.source.rpartition(FORMS)[2])
            yield text, entry.context_at(steps)
    elif not known and tables.is_named(path.name) and (b"\t" in data or path.suffix != ".tsv"):
        for row in tables.read_entries(path, report, encoding):
            yield (row.japanese if (language or row.source) == "ja" else row.english), row.context
    else:
        yield from ((line, "") for line in read_text(path, encoding).splitlines())


class _Pairer(NamedTuple):
    report: Report
    encoding: str | None
    format: str | None
    passed: Counter[str]

    def folders(
        self, source: Path, target: Path, globs: Globs
    ) -> Iterator[tuple[Path, Path | None]]:
        """Paths are compared without their language tags, as in values-ja and Messages_ja."""
        sources = _selected(source, globs, self.format, target, self.report)
        targets = _selected(target, Globs(), self.format, source, self.report)
        by_path = {untagged(file): file for file in targets}
        for file in sources:
            if partner := file if (target / file).is_file() else by_path.get(untagged(file)):
                yield source / file, target / partner
            else:
                self.passed["files with no translation"] += 1

    def folder(self, folder: Path, globs: Globs) -> Iterator[tuple[Path, Path | None]]:
        """One that holds both languages, in bilingual files or in files side by side."""
        files = _selected(folder, globs, self.format, None, self.report)
        translated = set((sources := counterparts(files)).values())
        for file in files:
            format = format_of(f"file.{self.format}" if self.format else file.name)
            is_bilingual = format and format_named(format).is_bilingual
            if file in sources and not is_bilingual:
                yield folder / sources[file], folder / file
            elif is_bilingual or file not in translated:
                yield folder / file, None

    def files(self, source: Path, target: Path | None, is_named: bool = True) -> Iterator[Paired]:
        if target is None and not format_of(source.name, read_bytes(source)) and not self.format:
            for row in tables.read_entries(source, self.report, self.encoding):
                sides = row[:2] if row.source == LANGUAGES[0] else row[1::-1]
                yield Paired(*sides, row.context, row.line, source, row.source, context=row.context)
            return
        ours = Reading(source, self.format, self.encoding, is_source=target is not None)
        theirs = Reading(target, self.format, self.encoding) if target else ours
        if (ours.format in DOCUMENTS) != (theirs.format in DOCUMENTS):
            raise ShaltError(f"{source} and {target}: a document cannot be paired with a catalog")
        if not target and not ours.is_bilingual:
            found = list(_by_own_keys(theirs, set()))
            if is_named and not found:
                cause = "holds one language; give it and its translation to --pair"
                raise ShaltError(f"{source}: {cause}")
            yield from found
            return
        language = _language(ours)
        own = self._replace(passed=Counter())
        pair = own._blocks if ours.format in DOCUMENTS else own._messages
        found = list(pair(ours, theirs, language))
        # A folder may have a file for the source's own language, such as app_en.ts.
        may_be_own = not is_named and tag_of(theirs.path) == language
        if not may_be_own or any(detect(each.target) != language for each in found):
            self.passed.update(own.passed)
            yield from found
        if language == LANGUAGES[0] and not theirs.is_bilingual:
            yield from _by_own_keys(theirs, {steps for steps, _, _ in _entries(ours)})

    def _messages(self, ours: Reading, theirs: Reading, language: str) -> Iterator[Paired]:
        translated = {steps: (node, entry) for steps, node, entry in _entries(theirs)}
        lengths, machine = (_lengths(ours), _lengths(theirs)), theirs.machine_texts()
        for steps, _, entry in _entries(ours):
            # One side may write a plural as a plain text.
            places = steps, (*steps, "other"), steps[:-1] if steps[-1] == "other" else steps
            node, said = next((translated[at] for at in places if at in translated), (None, None))
            target = said and (said.target if theirs.is_bilingual else said.held)
            lists = [steps[:at] for at, step in enumerate(steps) if isinstance(step, int)]
            if not (node and said and target and target.text.strip()):
                self.passed["with no translation"] += steps[-1] != "one"
            elif any(lengths[0].get(each) != lengths[1].get(each) for each in lists):
                self.passed["in lists of another length"] += 1
            else:
                has_ids = ours is not theirs and _has_ids(entry, language)
                found = Paired("", "", dotted(steps), theirs.line(node), theirs.path, language)
                for one, other in _forms(entry.held.text if has_ids else entry.source, target.text):
                    yield found._replace(
                        source=entry.plain(one),
                        target=said.plain(other),
                        is_draft=target.is_draft or target.text in machine,
                        syntaxes=entry.syntaxes,
                        context=entry.context_at(steps),
                    )

    def _blocks(self, ours: Reading, theirs: Reading, language: str) -> Iterator[Paired]:
        """Code and markup between the blocks hold the two in step."""
        sides = [_leaves(each) for each in (ours, theirs)]
        shapes = [[shape(node) for node in side] for side in sides]
        texts = [[_words(node) for node in side] for side in sides]

        def score(row: range, column: range) -> float:
            one, other = texts[0][row[0]], texts[1][column[0]]
            if shapes[0][row[0]] != shapes[1][column[0]]:
                return -1.0
            if one == other or not shapes[0][row[0]]:
                return 1.0 if one == other else 0.05
            return 0.1 + support(*((one, other) if language == LANGUAGES[0] else (other, one))) ** 2

        paired, machine = 0, theirs.machine_texts()
        syntaxes = ["commonmark"] if ours.format == "markdown" else []
        for row, column in lined_up(len(sides[0]), len(sides[1]), score, [(1, 1)]):
            source, node = sides[0][row[0]].entry, sides[1][column[0]]
            if source and (target := node.entry):
                paired += 1
                words = texts[0][row[0]], texts[1][column[0]]
                place = "", theirs.line(node), theirs.path, language, target.source in machine
                one, other = source.plain(source.source), target.plain(target.source)
                yield Paired(one, other, *place, syntaxes, words=words)
        self.passed["with no translation"] += sum(bool(node.entry) for node in sides[0]) - paired


def _language(reading: Reading) -> str:
    texts = [entry.plain(entry.source) for _, _, entry in _entries(reading)]
    return detect("\n".join(texts[:: len(texts) // _SAMPLE + 1]))


def _by_own_keys(reading: Reading, known: Collection[Steps]) -> Iterator[Paired]:
    """Where the English is the key, as in SwiftUI and Laravel, no English file need have it."""
    entries = [each for each in _entries(reading) if len(each[0]) == 1]
    keys = [node.key or "" for _, node, _ in entries]
    if 3 * sum(" " in key for key in keys) <= len(keys) or _language(reading) == LANGUAGES[0]:
        return
    machine = reading.machine_texts()
    for key, (steps, node, entry) in zip(keys, entries, strict=True):
        text = re.sub(r" \(\d+\)$", "", key)  # A repeated key has a number.
        if steps not in known and _WORDED.search(text) and detect(text) == LANGUAGES[0]:
            found = Paired(text, entry.source, key, reading.line(node), reading.path, context=text)
            yield found._replace(is_draft=entry.source in machine, syntaxes=entry.syntaxes)


def _selected(
    folder: Path, globs: Globs, format: str | None, other: Path | None, report: Report
) -> list[Path]:
    """Their paths within the folder."""
    found = select(folder, globs, format, other)
    for fault in found.faults:
        report(f"{fault.filename}: {fault.strerror}")
    if not found.files:
        raise ShaltError(f"{folder}: holds no catalog or document")
    return [file.relative_to(folder) for file in found.files]


def _entries(reading: Reading) -> Iterator[tuple[Steps, Node, Entry]]:
    for steps, node in reading.outline.root.walk():
        if (entry := node.entry) and entry.source.strip() and not entry.is_obsolete:
            yield steps, node, entry


def _has_ids(entry: Entry, language: str) -> bool:
    """Some projects key their catalogs by ids, and keep the source text as a translation."""
    return entry.target is not None and detect(entry.target.text) == language


def _lengths(reading: Reading) -> dict[Steps, int]:
    nodes = [((), reading.outline.root), *reading.outline.root.walk()]
    return {steps: len(node.children) for steps, node in nodes if node.children}


def _forms(source: str, target: str) -> list[tuple[str, str]]:
    """The general form, after the singular where both sides have one."""
    sources, targets = source.split(FORMS), target.split(FORMS)
    return [(sources[0], targets[0])] * bool(sources[1:] and targets[1:]) + [
        (sources[-1], targets[-1])
    ]


def _leaves(reading: Reading) -> list[Node]:
    return [node for _, node in reading.outline.root.walk() if node.children is None]


def _words(node: Node) -> str:
    return node.entry.words() if isinstance(node.entry, Block) else node.frame.head.strip()
