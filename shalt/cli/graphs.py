"""`shalt analyse` and `generate`: the two halves of translation, with the concept graph between."""

import sys
from itertools import chain
from typing import Annotated

import typer

from shalt.cli import options as o
from shalt.cli.translate import Text, given_text, given_texts, print_translation
from shalt.structures.errors import NotationError

Lines = Annotated[bool, typer.Option("--lines", help="One output line for each input line.")]


def analyse(
    text: Text = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="LANGUAGE", help="Default: detected.")
    ] = None,
    lines: Lines = False,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    encoding: o.Encoding = None,
    db: o.Db = None,
) -> None:
    """Print the concept graph of a text."""
    from shalt.translator import Translator

    translator = Translator(db, glossary, kb=kb, domain=domain)
    for texts in given_texts(text, encoding, lines):
        print(*translator.analyse_many(texts, source, indented=not lines), sep="\n", flush=True)


def generate(
    to: o.To,
    graph: Annotated[str | None, typer.Argument(help="The graph. Default: standard input.")] = None,
    lines: Lines = False,
    as_json: o.Json = False,
    kb: o.Kb = None,
    domain: o.Domain = None,
    style: o.Style = None,
    encoding: o.Encoding = None,
    db: o.Db = None,
) -> None:
    """Say a concept graph in either language."""
    from shalt.translator import Translator

    translator = Translator(db, kb=kb, domain=domain, style=o.read_style(style))
    name, failed = "standard input" if graph is None else "graph", False
    batches = given_texts(graph, encoding, lines) if lines else [[given_text(graph, encoding)]]
    for number, each in enumerate(chain.from_iterable(batches), 1):
        try:
            said = translator.generate(each, to, name=name)
            print_translation(said, as_json, f"line {number}: " if lines else "")
        except NotationError as error:
            if not lines:
                raise
            # The other lines go on, and stay in step.
            o.say(f"shalt: {name}:{number}:{error.column}: {error.cause}")
            print()
            failed = True
        sys.stdout.flush()
    if failed:
        raise typer.Exit(1)
