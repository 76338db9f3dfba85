"""The command line: thin commands over the public API. Each imports what it needs when it runs."""

import atexit
import gc
import io
import os
import sys

import typer

from shalt.cli import ask, cases, check, glossary, grammar, graphs, kb, review, serve, translate
from shalt.structures.errors import ShaltError

app = typer.Typer(
    help="Translate software documentation and interface text between English and Japanese.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(translate.translate)
app.command()(translate.explain)
app.command()(translate.paraphrase)
app.command()(graphs.analyse)
app.command()(graphs.generate)
app.command("eval")(translate.evaluate)
app.command()(check.check)
app.command()(cases.learn)
app.command()(review.review)
app.command()(ask.ask)
app.command()(serve.serve)
app.add_typer(cases.app, name="cases")
app.add_typer(glossary.app, name="glossary")
app.add_typer(kb.app, name="kb")
app.add_typer(grammar.app, name="grammar")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # The matrices are small, so more threads only burn time; --jobs uses more cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # On its way out, Python would search all the knowledge for garbage.
    atexit.register(gc.freeze)
    try:
        try:
            app(prog_name="shalt")
        finally:
            sys.stdout.flush()
    except ShaltError as error:
        sys.exit(f"shalt: {error}")
    except OSError as error:
        # Python would otherwise try to write what is left once more, as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        is_unread = isinstance(error, BrokenPipeError)
        place = f"{error.filename}: " if error.filename else "the output cannot be written: "
        sys.exit(1 if is_unread else f"shalt: {place}{error.strerror}")
