"""Picks the catalogs and documents out of a folder, and leaves its configuration."""

import os
import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import resources
from pathlib import Path, PurePath
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from shalt.documents import Settings, open_document
from shalt.documents.locales import counterparts, in_other_languages
from shalt.documents.registry import SHARED, format_of
from shalt.formats.decoding import read_bytes
from shalt.structures.errors import ShaltError

_FOR_PEOPLE = re.compile(
    r"[ぁ-鿿]|^\W*[A-Z][a-z'’]+\W*$|^\W*[A-Z][A-Za-z'’]*,? +\S"
    r"|(?:^| )[a-z]+ [a-z]+ [a-z]+(?:[ .?!]|$)"
)
_DATA = re.compile(r"[:=,[]\s*(?:true|false|-?[\d.]+)\s*$|^\s*(?:true|false|-?[\d.]+)\s*$")


class Globs(NamedTuple):
    """Written as in .gitignore."""

    include: Sequence[str] = ()
    exclude: Sequence[str] = ()


class Selection(NamedTuple):
    files: list[Path]
    configuration: list[Path]
    """In a format that Shalt translates, but not for people to read."""
    foreign: list[Path]
    """Translations into other languages."""
    others: int
    faults: list[OSError]


def select(
    folder: Path, globs: Globs, format: str | None = None, output: Path | None = None
) -> Selection:
    """With a `format` every file is taken to be in it, except pictures and the like."""
    include, exclude = map(_spec, globs)
    named = _spec([glob for glob in globs.include if not re.search(r"[*?[]", PurePath(glob).name)])
    found, others = Selection([], [], [], 0, []), 0
    files = list(files_in(folder, output and output.resolve(), found.faults))
    paths = [file.relative_to(folder) for file in files]
    foreign, translated = set(in_other_languages(paths)), set(counterparts(paths).values())
    for file, path in zip(files, paths, strict=True):
        is_text = _has_format(file) or (format and _is_text(file))
        is_wanted = include.match_file(path) if globs.include else True
        if not is_text or not is_wanted or exclude.match_file(path):
            others += 1
        elif path in foreign and not _is_named(path, named, globs):
            found.foreign.append(file)
        elif _table("configuration").match_file(path) and not _is_named(path, named, globs):
            found.configuration.append(file)
        elif (
            globs.include
            or format
            or path in translated
            or _is_for_people(file, PurePath(folder.name, path))
        ):
            found.files.append(file)
        else:
            found.configuration.append(file)
    return found._replace(others=others)


def _is_named(path: PurePath, named: GitIgnoreSpec, globs: Globs) -> bool:
    return named.match_file(path) and any(PurePath(g).name == path.name for g in globs.include)


def _spec(globs: Sequence[str]) -> GitIgnoreSpec:
    try:
        return GitIgnoreSpec.from_lines(glob.removeprefix("./") for glob in globs)
    except (ValueError, re.error) as error:
        raise ShaltError(f"not a glob: {error}") from None


@cache
def _table(name: str) -> GitIgnoreSpec:
    table = resources.files(__package__).joinpath("selection.toml").read_text("utf-8")
    return _spec(tomllib.loads(table)[name])


def _is_for_people(file: Path, path: PurePath) -> bool:
    """Formats that programs also use for their own ends are judged by what the file holds."""
    if not _table("ambiguous").match_file(path):
        return True
    if _table("catalogs").match_file(path):
        return True
    try:
        update = open_document(None, read_bytes(file), str(file), Settings("ja"))
    except ShaltError:
        return True  # Translating it will say what is wrong.
    texts = [row.source for row in update.rows]
    share = sum(bool(_FOR_PEOPLE.search(text)) for text in texts) / max(1, len(texts))
    if _table("near_catalogs").match_file(path) or format_of(file.name) == "text":
        return share >= 0.3
    has_data = any(_DATA.search(node.frame.head) for node in update.untranslated())
    return share >= 0.6 and not has_data


def files_in(folder: Path, output: Path | None, faults: list[OSError]) -> Iterator[Path]:
    """In order of name, without what is hidden, what was installed, and the output folder."""
    for root, folders, names in os.walk(folder, onerror=faults.append):
        folders[:] = sorted(
            name
            for name in folders
            if not _table("folders").match_file(name) and Path(root, name).resolve() != output
        )
        paths = (Path(root, name) for name in sorted(names) if name[0] != ".")
        yield from (path for path in paths if path.is_file() or not path.exists())


def _has_format(file: Path) -> bool:
    try:
        is_shared = file.suffix.lower() in SHARED
        return format_of(file.name, read_bytes(file) if is_shared else None) is not None
    except ShaltError:
        return False


def _is_text(file: Path) -> bool:
    try:
        with file.open("rb") as stream:
            head = stream.read(1024)
    except OSError:
        return True  # Reading it will say what is wrong.
    return b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))
