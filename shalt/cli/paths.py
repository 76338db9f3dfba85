"""`shalt translate` for a file or a folder."""

import dataclasses
import json
from pathlib import Path

import typer

from shalt.cli import options as o
from shalt.cli.files import STANDARD, read_file, translate_file
from shalt.cli.folders import translate_folder
from shalt.documents import Settings, Summary
from shalt.structures.errors import ShaltError
from shalt.translator import Translator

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
    output = None if output == STANDARD else output
    if as_json and output is None:
        raise typer.BadParameter("with a file, --json prints the summary, so give -o too")
    if isinstance(given, Path) and given.is_dir():
        summary, failures = translate_folder(translator, given, output, format, settings)
    else:
        if isinstance(given, Path) and output and output.is_dir():
            output = output / given.name
        file = read_file(given, output, format)
        summary, failures = translate_file(translator, file, settings), 0
    _report(summary, as_json)
    if failures:
        raise ShaltError(f"{o.counted(failures, 'file')} could not be translated")
    return summary


def _report(summary: Summary, as_json: bool) -> None:
    for warning in summary.warnings:
        o.say(f"warning: {warning}")
    if as_json:
        fields = {each.name: getattr(summary, each.name) for each in dataclasses.fields(summary)}
        print(json.dumps(fields, ensure_ascii=False))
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
