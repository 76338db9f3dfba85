"""`shalt translate`, `explain` and `eval`."""

import io
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from shalt.cli import options as o
from shalt.structures.errors import ShaltError
from shalt.structures.records import Pair, Translation

Text = Annotated[str | None, typer.Argument(help="The text. Default: standard input.")]


def translate(
    to: Annotated[
        str | None,
        typer.Option("--to", metavar="LANGUAGE", help="ja or en. Leave it out to run shalt.toml."),
    ] = None,
    text: Text = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="LANGUAGE", help="Default: detected.")
    ] = None,
    lines: Annotated[
        bool, typer.Option("--lines", help="One output line for each input line.")
    ] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Analyse the output, and warn where it differs.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse what is outside the controlled language.")
    ] = False,
    path: Annotated[
        Path | None, typer.Option("--input", "-i", help="A file or a folder to translate.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Default: standard output.")
    ] = None,
    format: o.Format = None,
    refresh: Annotated[
        bool, typer.Option("--refresh", help="Translate anew what Shalt wrote and nobody edited.")
    ] = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the output, with all edits in it.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would change; exit 1 if anything would.")
    ] = False,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="List the segments that need a look.")
    ] = None,
    include: o.Include = None,
    exclude: o.Exclude = None,
    min_confidence: Annotated[
        float, typer.Option(min=0, metavar="0..1", help="Leave less sure segments untranslated.")
    ] = 0.0,
    as_json: o.Json = False,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    style: o.Style = None,
    encoding: o.Encoding = None,
    jobs: o.Jobs = 1,
    cluster: o.Cluster = None,
    db: o.Db = None,
) -> None:
    """Translate text, standard input, a file, a folder, or the files that shalt.toml names."""
    from shalt.languages import language_code
    from shalt.strict.refusals import refusals
    from shalt.translator import Translator

    project = None if to or path or output or text is not None else o.project()
    if not to and not (project and project.tasks):
        cause = "give ja or en, or run with no text in a folder whose shalt.toml has [[files]]"
        raise typer.BadParameter(cause, param_hint="--to")
    to = project.tasks[0].to if project else language_code(to or "")
    source = source and language_code(source)
    translator = Translator(
        db,
        glossary,
        kb=kb,
        domain=domain,
        style=o.read_style(style),
        jobs=jobs,
        cluster=cluster,
        verify=verify,
        strict=strict,
    )
    if path and text is not None:
        raise typer.BadParameter("give either TEXT or -i")
    if project or path or output or format or min_confidence or report or dry_run:
        from shalt.cli.files import Run
        from shalt.cli.paths import translate_paths
        from shalt.documents import Settings
        from shalt.documents.project import Task
        from shalt.documents.selection import Globs

        settings = Settings(to, source, min_confidence, encoding, refresh=refresh)
        format = format or ("lines" if lines else None)
        globs = Globs(include or (), exclude or ())
        tasks = project.tasks if project else [Task(path or text, output, to, format, globs)]
        if project and (format or any(globs)):
            raise typer.BadParameter("shalt.toml names each entry's format, include and exclude")
        run = Run(translator, settings, overwrite, dry_run)
        summary = translate_paths(run, tasks, report, as_json=as_json, verbose=verify)
        if (strict and summary.withheld) or (dry_run and summary.changes):
            raise typer.Exit(1)
        return
    refused, number = False, 0
    for texts in given_texts(text, encoding, lines):
        for each in translator.stream(texts, to, source, None, None):
            place, causes = f"line {(number := number + 1)}: " if lines else "", refusals(each)
            if as_json or not causes:
                print_translation(each, as_json, place)
            elif lines:
                print()
            for cause in causes:
                o.say(f"shalt: {place}{cause}")
                refused = True
        sys.stdout.flush()
    if refused:
        raise typer.Exit(1)


def given_texts(argument: str | None, encoding: str | None, lines: bool) -> Iterator[list[str]]:
    """Lines come as soon as they are read, so that a program can ask and wait."""
    from shalt.formats.decoding import lines_as_they_come

    if lines:
        stream = sys.stdin.buffer if argument is None else io.BytesIO(os.fsencode(argument or "\n"))
        name = "standard input" if argument is None else "the text argument"
        yield from lines_as_they_come(stream, name, encoding)
    elif argument is not None:
        yield [given_text(argument, encoding).removesuffix("\n")]
    elif given := given_text(None, encoding):
        from shalt.documents.text import unwrapped

        yield [unwrapped(given).removesuffix("\n")]


def explain(
    to: o.To,
    text: Text = None,
    as_json: o.Json = False,
    svg: Annotated[
        Path | None, typer.Option("--svg", metavar="FILE", help="Also write a drawing.")
    ] = None,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    style: o.Style = None,
    db: o.Db = None,
) -> None:
    """Show every stage of a translation, with the rule or case behind each choice."""
    from shalt.translator import Translator

    translator = Translator(db, glossary, kb=kb, domain=domain, style=o.read_style(style))
    explanation = translator.explain(given_text(text, None).rstrip("\r\n"), to)
    if svg:
        from shalt.explain.drawing import draw
        from shalt.formats.saving import save

        save(svg, f"{draw(explanation)}\n".encode())
    print(json.dumps(explanation, ensure_ascii=False) if as_json else explanation)


def paraphrase(
    text: Text = None, kb: o.Kb = None, domain: o.Domain = None, db: o.Db = None
) -> None:
    """Print equivalent sentences in the same language, one a line."""
    from shalt.translator import Translator

    found = Translator(db, kb=kb, domain=domain).paraphrase(given_text(text, None).strip())
    for each in found:
        print(" ".join(each.splitlines()))
    if not found:
        o.say("no rule paraphrases this text")


def evaluate(
    to: o.To,
    file: Annotated[Path | None, typer.Argument(help="A bilingual file, or a folder.")] = None,
    pair: o.Pair = None,
    as_json: o.Json = False,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    style: o.Style = None,
    encoding: o.Encoding = None,
    columns: o.Columns = None,
    jobs: o.Jobs = 1,
    cluster: o.Cluster = None,
    db: o.Db = None,
) -> None:
    """Score translations against the references in a file of pairs."""
    from shalt.documents.pairing import entries_in
    from shalt.languages import language_code
    from shalt.training.evaluation import evaluate, sides
    from shalt.translator import Translator

    source, target = pair or (file, None)
    if not source or (file and pair):
        raise typer.BadParameter("give either FILE or --pair")
    passed = Counter[str]()
    found = entries_in(source, target, o.say, encoding, columns=columns, passed=passed)
    entries = [entry for _, entry in found]
    to, pairs = language_code(to), [Pair(*entry[:2]) for entry in entries]
    if not pairs:
        causes = ", ".join(f"{count} {cause}" for cause, count in (+passed).items())
        raise ShaltError(f"{source}: no pairs to score" + (causes and f" ({causes})"))
    translator = Translator(
        db, glossary, kb=kb, domain=domain, style=o.read_style(style), jobs=jobs, cluster=cluster
    )
    contexts = [entry.context for entry in entries]
    result = evaluate(
        pairs, translator.translate_many(sides(pairs, to)[0], to, contexts=contexts), to
    )
    if as_json:
        print(json.dumps(result._asdict()))
        return
    print(f"chrF {result.chrf:.2f}")
    print(
        f"{result.pairs} pairs; placeholders kept in {result.placeholders_kept}; "
        f"unknown words in {result.with_unknown_words}"
    )


def given_text(argument: str | None, encoding: str | None) -> str:
    """The argument, or else standard input."""
    from shalt.formats.decoding import decode, read_stream

    if argument is None:
        return read_stream(sys.stdin.buffer, "standard input", encoding)
    return decode(os.fsencode(argument), "the text argument", encoding)


def print_translation(translation: Translation, as_json: bool, place: str) -> None:
    if as_json:
        fields = ("text", "confidence", "warnings", "alternatives")
        print(json.dumps({name: getattr(translation, name) for name in fields}, ensure_ascii=False))
        return
    # A line of the user's memory may hold a line break, which would put the output out of step.
    print(translation.text.replace("\n", " ") if place else translation.text)
    for warning in translation.warnings:
        o.say(f"warning: {place}{warning}")
