"""`shalt check`."""

import json
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from shalt.cli import options as o
from shalt.structures.errors import ShaltError

ACCEPTED = Path("shalt-accepted.jsonl")


def check(
    paths: Annotated[
        list[Path] | None, typer.Argument(help="Bilingual files or folders. Default: shalt.toml's.")
    ] = None,
    pair: o.Pair = None,
    only: Annotated[list[str] | None, typer.Option(metavar="KIND", help="Just this kind.")] = None,
    skip: Annotated[list[str] | None, typer.Option(metavar="KIND", help="Not this kind.")] = None,
    accept: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE:LINE", help="Accept the findings there for good; or `all`."),
    ] = None,
    accepted: Annotated[
        Path, typer.Option(metavar="FILE", help="Where accepted findings are kept.")
    ] = ACCEPTED,
    as_json: o.Json = False,
    format: o.Format = None,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    encoding: o.Encoding = None,
    db: o.Db = None,
) -> None:
    """Find the mistakes in translations. Exit 1 if there are any."""
    from shalt.checking import check_pairs, selected
    from shalt.checking.reports import Accepted
    from shalt.documents.pairing import pairs_in
    from shalt.translator import Translator

    kinds, known, faults = selected(only or (), skip or ()), Accepted(accepted), list[str]()
    inputs: list[tuple[Path, Path | None, str | None]]
    inputs = [(path, None, format) for path in paths or ()]
    inputs += [(*pair, format)] if pair else []
    if not inputs and (project := o.project()):
        inputs = [(Path(each.input or ""), each.output, each.format) for each in project.tasks]
    if not inputs:
        raise typer.BadParameter("give PATH or --pair, or run in a folder that has a shalt.toml")

    def fault(message: str) -> None:
        faults.append(message)
        o.say(f"shalt: {message}")

    pairs = chain.from_iterable(
        pairs_in(source, target, report=fault, encoding=encoding, format=own)
        for source, target, own in inputs
    )
    translator, places = Translator(db, glossary, kb=kb, domain=domain), set(accept or ())
    found, taken = 0, []
    for each in check_pairs(translator, pairs, kinds, o.say):
        if not places.isdisjoint(("all", f"{each.file}:{each.line}")):
            taken.append(each)
        elif each not in known:
            print(json.dumps(each._asdict(), ensure_ascii=False) if as_json else each)
            found += 1
    if taken:
        known.add(taken)
        o.say(f"accepted {len(taken)} in {accepted}")
    if missed := places - {"all", *(f"{each.file}:{each.line}" for each in taken)}:
        raise ShaltError(f"{min(missed)}: there is no finding to accept")
    if found or faults:
        raise typer.Exit(1)
