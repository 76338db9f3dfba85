"""From files and folders to one name space of definitions."""

import dataclasses
from collections.abc import Iterable
from pathlib import Path

from shalt.formats.decoding import read_text
from shalt.rewriting import syntax as s
from shalt.runtime.cache import cached, digest
from shalt.runtime.resources import shipped
from shalt.structures.errors import LimitError, ShaltError
from shalt.structures.tree_notation import MAX_DEPTH

SUFFIXES = (".grade", ".gwl")
RETIRED = "retired.txt"
"""The rules that a folder has lost, which a subgrammar in a later path may still list."""


def grammar_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = (file for file in path.rglob("*") if file.suffix.lower() in SUFFIXES)
    return sorted(file for file in found if not file.name.startswith("."))


def load(paths: Iterable[Path]) -> tuple[dict[str, s.Definition], dict[str, s.WordList]]:
    """What can be run, and the word lists. A later path overrides an earlier one."""
    definitions: dict[str, s.Definition] = {}
    word_lists: dict[str, s.WordList] = {}
    retired: set[str] = set()
    for path in paths:
        read = _read(path)
        if (path / RETIRED).is_file():
            retired.update(read_text(path / RETIRED).split())
        places: dict[tuple[bool, str], s.Place] = {}
        for each in read:
            if isinstance(each, s.Extension):
                continue
            first = places.setdefault((isinstance(each, s.WordList), each.name), each.place)
            if first is not each.place:
                raise each.place.error(f"{each.name} is already defined at {first}")
            if isinstance(each, s.WordList):
                word_lists[each.name] = each
            else:
                definitions[each.name] = each
        for each in read:
            if isinstance(each, s.Extension):
                definitions[each.name] = _extend(definitions.get(each.name), each)
    gone = retired - definitions.keys()
    return {name: _without(gone, each) for name, each in definitions.items()}, word_lists


def _without(rules: set[str], definition: s.Definition) -> s.Definition:
    if not isinstance(definition, s.Subgrammar):
        return definition
    kept = (m for m in definition.members if not (isinstance(m, s.Name) and m.name in rules))
    return dataclasses.replace(definition, members=tuple(kept))


def _extend(target: s.Definition | None, extension: s.Extension) -> s.Subgrammar:
    if not isinstance(target, s.Subgrammar):
        raise extension.place.error(f"there is no subgrammar {extension.name} to add rules to")
    if extension.side == "before":
        return dataclasses.replace(target, members=extension.members + target.members)
    return dataclasses.replace(target, members=target.members + extension.members)


def _read(path: Path) -> list[s.Definition]:
    texts = {str(file): read_text(file) for file in grammar_files(path)}
    if not texts:
        raise ShaltError(f"{path}: no .grade or .gwl file in this folder")

    def parse() -> list[s.Definition]:
        return [each for file, text in texts.items() for each in _parse(text, file)]

    if not path.resolve().is_relative_to(shipped("grammars").resolve()):
        return parse()
    here = Path(__file__).parent
    parsers = [here / "syntax.py", *sorted(here.glob("notations/*.*"))]
    return cached("grammar", digest([*parsers, *texts, *texts.values()]), parse)


def _parse(text: str, file: str) -> list[s.Definition]:
    # Imported here, so that a start from the cache does without lark.
    from shalt.rewriting.notations.grade import GradeReader
    from shalt.rewriting.notations.gwl import GwlReader

    reader = GwlReader if s.is_gwl(file) else GradeReader
    try:
        return reader(text, file).read()
    except RecursionError:
        raise LimitError(f"{file}: nested too deeply; the limit is {MAX_DEPTH}") from None
