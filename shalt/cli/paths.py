"""`shalt translate` for a file or a folder."""

import contextlib
import dataclasses
import json
from collections.abc import Sequence
from pathlib import Path

import typer

from shalt.cli import options as o
from shalt.cli.files import STANDARD, Run, read_file, translate_file
from shalt.cli.folders import reported, translate_folder
from shalt.documents import Summary
from shalt.documents.naming import outputs_of
from shalt.documents.project import Task
from shalt.documents.sites import site_of
from shalt.formats.saving import save
from shalt.structures.errors import ShaltError

_WORDS_SHOWN = 10


def translate_paths(
    run: Run, tasks: Sequence[Task], report: Path | None, *, as_json: bool, verbose: bool
) -> Summary:
    """With `verbose`, all that the report lists is printed too."""
    summary, failures = Summary(), 0
    for task in tasks:
        if task.output in (None, STANDARD) and (as_json or run.dry_run):
            need = "--dry-run compares the output" if run.dry_run else "--json prints the summary"
            raise typer.BadParameter(f"with a file, {need}, so give -o too")
        failures += 1
        with reported() if len(tasks) > 1 else contextlib.nullcontext():
            done, failed = _translated(run, task)
            summary.add(done)
            failures += failed - 1
    if report:
        lines = (json.dumps(each._asdict(), ensure_ascii=False) for each in summary.findings)
        save(report, "".join(f"{line}\n" for line in lines).encode("utf-8", "backslashreplace"))
    for change in summary.changes if run.dry_run and not as_json else ():
        print(change)
    found = [f"{each.file}:{each.line}: {each.reason}" for each in summary.findings if verbose]
    for warning in summary.warnings + found:
        o.say(f"warning: {warning}")
    _print_summary(summary, as_json)
    if failures:
        raise ShaltError(f"{o.counted(failures, 'file')} could not be translated")
    return summary


def _translated(run: Run, task: Task) -> tuple[Summary, int]:
    run = run._replace(settings=dataclasses.replace(run.settings, to=task.to))
    given, output = task.input, None if task.output == STANDARD else task.output
    if isinstance(given, Path):
        run = run._replace(settings=dataclasses.replace(run.settings, site=site_of(given)))
    if isinstance(given, Path) and given.is_dir():
        return translate_folder(run, given, output, task.format, task.globs)
    if isinstance(given, Path) and output and output.is_dir():
        output = outputs_of([given], given.parent, output.iterdir(), output, task.to)[given]
    return translate_file(run, read_file(given, output, task.format)), 0


def _print_summary(summary: Summary, as_json: bool) -> None:
    if as_json:
        fields = {each.name: getattr(summary, each.name) for each in dataclasses.fields(summary)}
        print(json.dumps(fields | {"findings": len(summary.findings)}, ensure_ascii=False))
        return
    counts = [
        o.counted(summary.segments, "segment"),
        o.counted(summary.memory_matches, "memory match", "es"),
        f"{summary.low_confidence} low confidence",
        o.counted(len(summary.unknown_words), "unknown word"),
        *([f"{summary.withheld} left untranslated"] if summary.withheld else []),
        *([f"{summary.kept} already translated"] if summary.kept else []),
    ]
    o.say(", ".join(counts) + ".")
    if words := [word for word, _ in summary.unknown_words.most_common(_WORDS_SHOWN)]:
        more = len(summary.unknown_words) > len(words)
        o.say(f"Unknown: {', '.join(words)}{', ...' * more}")
