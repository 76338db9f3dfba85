"""Translates the files of a folder. A fault in one does not stop the others."""

import collections
import contextlib
import functools
from collections.abc import Iterator, Mapping
from pathlib import Path

import typer

from shalt.cli import options as o
from shalt.cli.files import File, Run, read_file, translate_file
from shalt.documents import Summary, Updated
from shalt.documents.naming import outputs_of
from shalt.documents.selection import Globs, files_in, select
from shalt.structures.errors import ShaltError

_NAMES_SHOWN = 5
_FEW_BATCHES = 20_000
"""In bytes. Such a file is too small to share out."""
_SMALL_SHARE = 0.1
"""Of a folder. One worker can take such a file without keeping the others waiting long."""


def translate_folder(
    run: Run, folder: Path, output: Path | None, format: str | None, globs: Globs
) -> tuple[Summary, int]:
    """Also gives the number of failures."""
    if output is None:
        raise typer.BadParameter("a folder needs -o, the folder to write to")
    if output.is_file():
        raise ShaltError(f"{output}: is a file, and a folder is translated into a folder")
    wanted, configuration, foreign, others, faults = select(folder, globs, format, output)
    for kind, files in (("configuration", configuration), ("other languages", foreign)):
        if names := [str(file.relative_to(folder)) for file in files[:_NAMES_SHOWN]]:
            more = ", ..." * (len(files) > len(names))
            o.say(f"Passed over as {kind}, unless --include names them: {', '.join(names)}{more}")
    if not wanted and not faults:
        cause = "that the globs select" if any(globs) else "to translate; --format names a format"
        raise ShaltError(f"{folder}: holds no catalog or document {cause}")
    for fault in faults:
        o.say(f"shalt: {fault.filename}: {fault.strerror}")
    existing = files_in(output, folder.resolve(), [])
    outputs = outputs_of(wanted, folder, existing, output, run.settings.to)
    wanted = list(outputs)
    workers = run.translator.workspace.workers
    small = _small(wanted) if workers.are_others else []
    if small and not workers.cluster:
        run.translator.warm_up(run.settings.to)  # Once, before the processes fork.
    whole, summaries = {file: outputs.pop(file) for file in small}, dict[Path, Summary]()
    for file, target in outputs.items():
        with reported():
            summaries[file] = translate_file(run, read_file(file, target, format))
    if whole:
        summaries.update(_each_by_one_worker(run, whole, format))
    total = Summary()
    for file in filter(summaries.__contains__, wanted):
        total.add(summaries[file])
    done = f"{'Compared' if run.dry_run else 'Translated'} {o.counted(len(summaries), 'file')}"
    o.say(f"{done}; passed over {others + len(configuration) + len(foreign)}.")
    return total, len(wanted) - len(summaries) + len(faults)


def _each_by_one_worker(
    run: Run, outputs: Mapping[Path, Path], format: str | None
) -> Iterator[tuple[Path, Summary]]:
    under_way: collections.deque[tuple[Path, File]] = collections.deque()

    def files() -> Iterator[File]:
        for path, output in outputs.items():
            with reported():
                under_way.append((path, file := read_file(path, output, format)))
                yield file

    work = functools.partial(_translated, run)
    with o.progress_bar("Files") as progress:
        for done, result in enumerate(run.translator.workspace.workers.map(work, files()), 1):
            path, file = under_way.popleft()
            progress(done, len(outputs))
            with reported():
                if isinstance(result, ShaltError):
                    raise result
                file.write(result, run)
                yield path, result.summary


def _translated(run: Run, file: File) -> Updated | ShaltError:
    try:
        return file.translated(run)
    except ShaltError as error:
        return error


@contextlib.contextmanager
def reported() -> Iterator[None]:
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
