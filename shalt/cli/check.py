"""`shalt check`."""

import json
from collections import Counter
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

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
    from shalt.documents.pairing import Paired, pairs_in
    from shalt.documents.project import Task
    from shalt.translator import Translator

    kinds, known, faults = selected(only or (), skip or ()), Accepted(accepted), list[str]()
    tasks = [Task(path, None, "", format) for path in paths or ()]
    tasks += [Task(*pair, "", format)] if pair else []
    if not tasks and (project := o.project()):
        tasks = project.tasks
    if not tasks:
        raise typer.BadParameter("give PATH or --pair, or run in a folder that has a shalt.toml")

    def fault(message: str) -> None:
        faults.append(message)
        o.say(f"shalt: {message}")

    def pairs_of(task: Task) -> list[Paired]:
        """To find nothing in what was never compared would pass for a clean result."""
        source, passed, before = Path(task.input or ""), Counter[str](), len(faults)
        how: dict[str, Any] = {"encoding": encoding, "format": task.format, "globs": task.globs}
        try:
            found = list(pairs_in(source, task.output, report=fault, passed=passed, **how))
        except ShaltError as error:
            fault(str(error))
            return []
        if causes := ", ".join(f"{count} {cause}" for cause, count in (+passed).items()):
            o.say(f"{task.output or source}: not checked: {causes}")
        elif not found and len(faults) == before and source.is_dir():
            fault(f"{source}: holds no file with translations; --pair takes two folders")
        return found

    pairs = chain.from_iterable(map(pairs_of, tasks))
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
