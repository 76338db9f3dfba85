"""Translates the files of a folder. A fault in one does not stop the others."""

import collections
import contextlib
import functools
import os
from collections.abc import Iterator, Mapping
from pathlib import Path

import typer

from shalt.cli import options as o
from shalt.cli.files import File, read_file, translate_file
from shalt.documents import Settings, Summary, format_of
from shalt.structures.errors import ShaltError
from shalt.translator import Translator

_FEW_BATCHES = 20_000
"""In bytes. Such a file is too small to share out."""
_SMALL_SHARE = 0.1
"""Of a folder. One worker can take such a file without keeping the others waiting long."""


def translate_folder(
    translator: Translator,
    folder: Path,
    output: Path | None,
    format: str | None,
    settings: Settings,
) -> tuple[Summary, int]:
    """Also gives the number of failures."""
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
    outputs = {file: output / file.relative_to(folder) for file in wanted}
    workers = translator._workspace.workers
    small = _small(wanted) if workers.are_others else []
    if small and not workers.cluster:
        translator._warm_up(settings.to)  # Once, before the processes fork.
    whole, summaries = {file: outputs.pop(file) for file in small}, dict[Path, Summary]()
    for file, target in outputs.items():
        with _reported():
            summaries[file] = translate_file(translator, read_file(file, target, format), settings)
    if whole:
        summaries.update(_each_by_one_worker(translator, whole, format, settings))
    total = Summary()
    for file in filter(summaries.__contains__, wanted):
        total.add(summaries[file])
    others = len(files) - len(wanted)
    o.say(f"Translated {o.counted(len(summaries), 'file')}; passed over {others} in other formats.")
    return total, len(wanted) - len(summaries) + len(faults)


def _each_by_one_worker(
    translator: Translator, outputs: Mapping[Path, Path], format: str | None, settings: Settings
) -> Iterator[tuple[Path, Summary]]:
    under_way: collections.deque[tuple[Path, File]] = collections.deque()

    def files() -> Iterator[File]:
        for path, output in outputs.items():
            with _reported():
                under_way.append((path, file := read_file(path, output, format)))
                yield file

    work = functools.partial(_translated, translator, settings)
    with o.progress_bar("Files") as progress:
        for done, result in enumerate(translator._workspace.workers.map(work, files()), 1):
            path, file = under_way.popleft()
            progress(done, len(outputs))
            with _reported():
                if isinstance(result, ShaltError):
                    raise result
                file.write(result[0])
                yield path, result[1]


def _translated(
    translator: Translator, settings: Settings, file: File
) -> tuple[bytes, Summary] | ShaltError:
    try:
        return file.translated(translator, settings)
    except ShaltError as error:
        return error


@contextlib.contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except ShaltError as error:
        o.say(f"shalt: {error}")


def _small(files: list[Path]) -> list[Path]:
    """Those that are better not shared out by batches. One alone would leave workers idle."""
    sizes = {file: file.stat().st_size for file in files if file.is_file()}
    most = max(_FEW_BATCHES, _SMALL_SHARE * sum(sizes.values()))
    small = [file for file, size in sizes.items() if size <= most]
    return small if len(small) > 1 else []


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
