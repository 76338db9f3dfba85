"""Reads shalt.toml, which names a project's files and settings."""

import difflib
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from shalt.documents.selection import Globs
from shalt.formats.decoding import read_text
from shalt.languages import language_code
from shalt.structures.errors import ShaltError

NAME = "shalt.toml"

_TOP = {"to": str, "glossary": str, "db": str, "style": dict, "domain": list, "files": list}
_FILES = {"source": str, "output": str, "to": str, "format": str, "include": list, "exclude": list}
_KINDS: dict[type, str] = {str: "a string", dict: "a table", list: "a list"}


class Task(NamedTuple):
    input: Path | str | None
    """A file, a folder, the text itself, or None for standard input."""
    output: Path | None
    to: str
    format: str | None = None
    globs: Globs = Globs()


class Project(NamedTuple):
    """Its paths are from the working folder."""

    tasks: list[Task]
    glossary: Path | None
    style: dict[str, str]
    db: str | None
    domain: list[str]


def find_project(folder: Path = Path()) -> Project | None:
    """That of this folder, if it has one."""
    if not (path := folder / NAME).is_file():
        return None
    try:
        table = tomllib.loads(read_text(path))
        _check(table, _TOP, "")
        tasks = [
            _task(each, number, table, folder)
            for number, each in enumerate(table.get("files", ()), 1)
        ]
        _check(table.get("style", {}), dict.fromkeys(table.get("style", ()), str), "style: ")
    except (tomllib.TOMLDecodeError, ShaltError) as error:
        raise ShaltError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
    glossary, db = table.get("glossary"), table.get("db")
    return Project(
        tasks,
        folder / glossary if glossary else None,
        table.get("style", {}),
        db if not db or "://" in db else str(folder / db),
        table.get("domain", []),
    )


def _task(table: Any, number: int, top: Mapping[str, Any], folder: Path) -> Task:
    where = f"[[files]] number {number}: "
    if not isinstance(table, dict):
        raise ShaltError(f"{where}expected a table with a source and an output")
    _check(table, _FILES, where)
    table = {"to": top.get("to")} | table
    if missing := [key for key in ("source", "output", "to") if not table.get(key)]:
        raise ShaltError(f"{where}{missing[0]} is missing")
    globs = Globs(table.get("include", ()), table.get("exclude", ()))
    paths = folder / table["source"], folder / table["output"]
    return Task(*paths, language_code(table["to"]), table.get("format"), globs)


def _check(table: Mapping[str, Any], kinds: Mapping[str, type], where: str) -> None:
    for key, value in table.items():
        if key not in kinds:
            known = difflib.get_close_matches(key, kinds, 1) or kinds
            raise ShaltError(f"{where}unknown key {key!r}; expected {', '.join(known)}")
        if not isinstance(value, kinds[key]):
            raise ShaltError(f"{where}{key} must be {_KINDS[kinds[key]]}")
        if (
            isinstance(value, list)
            and key != "files"
            and not all(isinstance(v, str) for v in value)
        ):
            raise ShaltError(f"{where}{key} must be a list of strings")
