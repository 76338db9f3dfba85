"""`shalt grammar`: run, check, test and show GRADE, GWL, unification and question grammars."""

import functools
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shalt.runtime.resources import shipped
from shalt.structures.errors import ShaltError

if TYPE_CHECKING:
    from shalt.questions.grammar import QuestionGrammar
    from shalt.structures.tree import Tree
    from shalt.unification.grammar import UnificationGrammar

app = typer.Typer(help="Run, check, test and show grammars.", no_args_is_help=True)

_SHIPPED = ("en/analysis", "en/generation", "ja/analysis", "ja/generation", "gwl")
_PATHS = "Files or folders; a later one overrides an earlier one."

Paths = Annotated[list[Path] | None, typer.Argument(help=f"{_PATHS} Default: each shipped one.")]


@app.command()
def run(
    paths: Annotated[list[Path], typer.Argument(help=_PATHS)],
    entry: Annotated[str, typer.Option(help="The rule, subgrammar or network to apply.")],
    tree: Annotated[str, typer.Option(help="The trees, such as '(NP DET N[LEX=file])'.")],
    trace: Annotated[bool, typer.Option("--trace", help="Show each rule as it applies.")] = False,
) -> None:
    """Rewrite a tree and print the result."""
    from shalt.rewriting import Grammar, Step

    steps: list[Step] = []
    try:
        result = Grammar(*paths).run(entry, tree, steps if trace else None)
    except ShaltError:
        del steps[100:]  # the start of a loop says all there is to say
        raise
    finally:
        for step in steps:
            typer.echo(step, err=True)
    typer.echo(result)


@app.command()
def check(paths: Paths = None) -> None:
    """Report errors in a grammar, and warn of rules without examples and undeclared variables."""
    from shalt.rewriting import Grammar

    unifying = _unification_grammars(paths)
    for name in unifying:
        typer.echo(f"{name}: ok")
    if paths and unifying:
        return
    questions = _question_grammars(paths)
    for grammar in [] if paths and questions else _grammars(paths):
        for warning in Grammar(*grammar).check():
            typer.echo(f"warning: {warning}", err=True)
        typer.echo(f"{' '.join(map(str, grammar))}: ok")
    for name in questions:
        typer.echo(f"{name}: ok")


@app.command()
def test(
    paths: Paths = None,
    language: Annotated[
        str | None, typer.Option(help="The language of text examples. Default: the folder's name.")
    ] = None,
) -> None:
    """Run the example that stands beside each rule."""
    from shalt.languages import LANGUAGES, language_code
    from shalt.pipeline.layers import shipped_knowledge
    from shalt.rewriting import Grammar
    from shalt.unification.examples import failures as unification_failures

    outcomes, unifying = [], _unification_grammars(paths, language)
    for grammar in [] if paths and unifying else _grammars(paths):
        folders = [part for path in grammar for part in path.resolve().parts if part in LANGUAGES]
        code = language_code(language) if language else next(reversed(folders), None)
        outcomes += Grammar(*grammar).test(functools.partial(parse_example, code) if code else None)
    results = [outcome.failure and str(outcome) for outcome in outcomes]
    for each in unifying.values():
        results += unification_failures(each, shipped_knowledge())
    failures = list(filter(None, results))
    for failure in failures:
        typer.echo(failure)
    typer.echo(f"{len(results) - len(failures)} passed, {len(failures)} failed")
    if failures:
        raise typer.Exit(1)


@app.command()
def show(
    paths: Paths = None,
    entry: Annotated[str | None, typer.Option(help="Print this definition in full.")] = None,
) -> None:
    """List the definitions of a grammar, or print one. A question grammar shows each step."""
    from shalt.rewriting import Grammar

    if paths and (questions := _question_grammars(paths)):
        typer.echo("\n\n".join(grammar.show() for grammar in questions.values()))
        return
    shown, faults, unifying = [], [], _unification_grammars(paths)
    rewriting = [] if paths and unifying else [Grammar(*each) for each in _grammars(paths)]
    grammars: list[Grammar | UnificationGrammar] = [*rewriting, *unifying.values()]
    for grammar in grammars:
        try:
            shown.append(grammar.show(entry))
        except ShaltError as fault:
            faults.append(fault)
    if not shown:
        raise faults[0]
    typer.echo("\n".join(shown))


def _grammars(paths: list[Path] | None) -> list[list[Path]]:
    return [paths] if paths else [[shipped(f"grammars/{name}")] for name in _SHIPPED]


def _question_grammars(paths: list[Path] | None) -> "dict[str, QuestionGrammar]":
    """None unless some path is one. Loading a question grammar checks it."""
    from shalt.questions.grammar import SHIPPED, QuestionGrammar, grammar_files

    names = [str(path) for path in paths or SHIPPED]
    return {name: QuestionGrammar(name) for name in names} if any(map(grammar_files, names)) else {}


def _unification_grammars(
    paths: list[Path] | None, language: str | None = None
) -> "dict[str, UnificationGrammar]":
    """None unless some path has one. Loading a unification grammar checks it."""
    from shalt.languages import LANGUAGES
    from shalt.unification.grammar import grammar_at

    groups = [paths] if paths else [[shipped(f"grammars/{c}/unification")] for c in LANGUAGES]
    found = {" ".join(map(str, group)): grammar_at(group, language) for group in groups}
    return {name: grammar for name, grammar in found.items() if grammar}


def parse_example(code: str, sentence: str) -> "list[Tree]":
    from shalt.languages import adapter
    from shalt.languages.adapter import NAME_MASK, NUMBER_MASK

    text = sentence.rstrip(".?!:;…。？！：")
    masked = re.sub(r"%d|(?<![A-Za-z\d])\d+(?:[.,]\d+)*(?![A-Za-z\d])", NUMBER_MASK, text)
    return adapter(code).parse([(masked.replace("%s", NAME_MASK), sentence[len(text) :])])[0]
