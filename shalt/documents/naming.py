"""Names the translation of each file of a folder, as its platform would look for it."""

from collections.abc import Collection, Iterable
from pathlib import Path

from shalt.documents.locales import retagged, tag_of, untagged
from shalt.documents.registry import format_named, format_of
from shalt.languages import LANGUAGES
from shalt.structures.errors import ShaltError

_SEPARATORS = {".resx": ".", ".properties": "_", ".ts": "_"}
"""These platforms find a translation only by the language in its name."""
_ANDROID, _TEMPLATE = "values", ".pot"


def outputs_of(
    files: Iterable[Path], folder: Path, existing: Iterable[Path], output: Path, to: str
) -> dict[Path, Path]:
    """For the files of a folder, given those of the output. A translation is not a source."""
    paths = [file.relative_to(folder) for file in files]
    held = {file.relative_to(output) for file in existing}
    is_beside, language = output.exists() and output.samefile(folder), _language_of(output)
    if is_beside and language not in (None, to):
        raise ShaltError(f"{output}: it holds the sources; write to a folder for {to} beside it")
    translations = {untagged(each): each for each in (*paths, *sorted(held)) if tag_of(each) == to}

    def name_of(path: Path) -> Path:
        if tag_of(path) == to or (path in held and not is_beside):
            return path
        if (name := retagged(path, to)) == path and language != to:
            name = _tagged(path, to) or (_beside(path, to, paths) if is_beside else path)
        return translations.get(untagged(path), name) if is_beside or name != path else path

    # A file with no language is most often the complete one, and in the first language.
    order = ("", LANGUAGES[0], "base", to) if to != LANGUAGES[0] else (LANGUAGES[1], "", "base", to)
    sources: dict[Path, Path] = {}
    for path in sorted(paths, key=lambda each: order.index(tag_of(each))):
        sources.setdefault(name_of(path), path)
    names = {path: name for name, path in sources.items()}
    return {folder / path: output / names[path] for path in paths if path in names}


def _language_of(folder: Path) -> str | None:
    """If its name says no more than that, as `ja`, `values-ja` and `Base.lproj` do."""
    name = Path(folder.resolve().name)
    return tag_of(name) if untagged(name) in ((), (_ANDROID,), (".lproj",)) else None


def _tagged(path: Path, to: str) -> Path | None:
    if path.parent.name == _ANDROID and path.suffix == ".xml":
        return path.parent.with_name(f"{_ANDROID}-{to}") / path.name
    separator = _SEPARATORS.get(path.suffix.lower())
    return path.with_stem(f"{path.stem}{separator}{to}") if separator else None


def _beside(path: Path, to: str, paths: Collection[Path]) -> Path:
    """A file that has room for translations beside its sources takes them itself."""
    if path.suffix == _TEMPLATE:
        is_alone = sum(p.suffix == _TEMPLATE and p.parent == path.parent for p in paths) == 1
        return path.with_name(f"{to}.po" if is_alone else f"{path.stem}.{to}.po")
    if (format := format_of(path.name)) and format_named(format).is_bilingual:
        return path
    return path.with_stem(f"{path.stem}.{to}")
