"""`shalt translate` for a file or a folder."""

import dataclasses
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import typer

from shalt.cli import options as o
from shalt.documents import CATALOGS, Settings, Summary, format_of, translate_document
from shalt.formats.decoding import read_bytes, stream_bytes
from shalt.formats.saving import save
from shalt.structures.errors import ShaltError
from shalt.translator import Translator

_STANDARD = Path("-")
_WORDS_SHOWN = 10


def translate_path(
    translator: Translator,
    given: Path | str | None,
    output: Path | None,
    format: str | None,
    settings: Settings,
    as_json: bool,
) -> Summary:
    """`given` is a file, a folder, the text itself, or None for standard input."""
    output = None if output == _STANDARD else output
    if as_json and output is None:
        raise typer.BadParameter("with a file, --json prints the summary, so give -o too")
    if isinstance(given, Path) and given.is_dir():
        summary, failures = _folder(translator, given, output, format, settings)
    else:
        if isinstance(given, Path) and output and output.is_dir():
            output = output / given.name
        summary, failures = _file(translator, given, output, format, settings), 0
    _report(summary, as_json)
    if failures:
        raise ShaltError(f"{_counted(failures, 'file')} could not be translated")
    return summary


def _file(
    translator: Translator,
    given: Path | str | None,
    output: Path | None,
    format: str | None,
    settings: Settings,
) -> Summary:
    if isinstance(given, Path) and given != _STANDARD:
        name, data = str(given), read_bytes(given)
    else:
        name = "the text argument" if isinstance(given, str) else "standard input"
        data = (
            os.fsencode(given) if isinstance(given, str) else stream_bytes(sys.stdin.buffer, name)
        )
        format = format or (output and format_of(output.name)) or "text"
    previous = b""
    if output and output.is_file() and format_of(f"_.{format}" if format else name) in CATALOGS:
        previous = read_bytes(output)
    with o.progress_bar(Path(name).name) as progress:
        translated, summary = translate_document(
            translator,
            data,
            name,
            dataclasses.replace(settings, progress=progress),
            format,
            b"" if previous == data else previous,
        )
    if output is None:
        sys.stdout.buffer.write(translated + b"\n" * isinstance(given, str))
        sys.stdout.flush()
    elif translated != previous or not translated:
        save(output, translated)
    return summary


def _folder(
    translator: Translator,
    folder: Path,
    output: Path | None,
    format: str | None,
    settings: Settings,
) -> tuple[Summary, int]:
    if output is None:
        raise typer.BadParameter("a folder needs -o, the folder to write to")
    if output.is_file():
        raise ShaltError(f"{output}: is a file, and a folder is translated into a folder")
    faults: list[OSError] = []
    files = list(_files(folder, output.resolve(), faults))
    # With --format every file is taken to be in it, except pictures and the like.
    wanted = [file for file in files if format_of(file.name) or (format and _is_text(file))]
    if not wanted and not faults:
        raise ShaltError(f"{folder}: holds no file in a known format; --format names one")
    for fault in faults:
        o.say(f"shalt: {fault.filename}: {fault.strerror}")
    total, failures = Summary(), len(faults)
    for file in wanted:
        try:
            total.add(_file(translator, file, output / file.relative_to(folder), format, settings))
        except ShaltError as error:
            o.say(f"shalt: {error}")
            failures += 1
    done, others = len(wanted) + len(faults) - failures, len(files) - len(wanted)
    o.say(f"Translated {_counted(done, 'file')}; passed over {others} in other formats.")
    return total, failures


def _files(folder: Path, output: Path, faults: list[OSError]) -> Iterator[Path]:
    """In order of name, without what is hidden and without the output folder."""
    for root, folders, names in os.walk(folder, onerror=faults.append):
        folders[:] = sorted(
            name for name in folders if name[0] != "." and Path(root, name).resolve() != output
        )
        paths = (Path(root, name) for name in sorted(names) if name[0] != ".")
        yield from (path for path in paths if path.is_file() or not path.exists())


def _is_text(file: Path) -> bool:
    try:
        with file.open("rb") as stream:
            head = stream.read(1024)
    except OSError:
        return True  # Reading it will say what is wrong.
    return b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))


def _report(summary: Summary, as_json: bool) -> None:
    for warning in summary.warnings:
        o.say(f"warning: {warning}")
    if as_json:
        fields = {each.name: getattr(summary, each.name) for each in dataclasses.fields(summary)}
        print(json.dumps(fields, ensure_ascii=False))
        return
    counts = [
        _counted(summary.segments, "segment"),
        _counted(summary.memory_matches, "memory match", "es"),
        f"{summary.low_confidence} low confidence",
        _counted(len(summary.unknown_words), "unknown word"),
        *([f"{summary.withheld} left untranslated"] if summary.withheld else []),
        *([f"{summary.kept} already translated"] if summary.kept else []),
    ]
    o.say(", ".join(counts) + ".")
    if words := [word for word, _ in summary.unknown_words.most_common(_WORDS_SHOWN)]:
        more = len(summary.unknown_words) > len(words)
        o.say(f"Unknown: {', '.join(words)}{', ...' * more}")


def _counted(count: int, noun: str, ending: str = "s") -> str:
    return f"{count} {noun}{ending * (count != 1)}"
