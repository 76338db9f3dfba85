"""`shalt learn` and `shalt cases`."""

import json
import os
from pathlib import Path
from typing import Annotated, Any

import typer

import shalt
from shalt.cli import options as o
from shalt.structures.errors import ShaltError

app = typer.Typer(help="List, export and forget what Shalt has learned.", no_args_is_help=True)


def learn(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Translation memories and bilingual catalogs.")
    ] = None,
    pair: o.Pair = None,
    encoding: o.Encoding = None,
    format: o.Format = None,
    columns: o.Columns = None,
    jobs: o.Jobs = 1,
    cluster: o.Cluster = None,
    db: o.Db = None,
) -> None:
    """Learn from files of sentence pairs, or from a source and its translation."""
    if bool(files) == bool(pair):
        raise typer.BadParameter("give either FILES or --pair SOURCE TARGET")
    cases, skipped, paired = shalt.CaseBase(db, jobs=jobs, cluster=cluster), list[str](), None
    with o.progress_bar("Learning") as progress:
        how: dict[str, Any] = {"encoding": encoding, "format": format, "progress": progress}
        try:
            if pair:
                new = (paired := cases.learn_pair(*pair, report=skipped.append, **how)).new
            else:
                new = cases.learn_files(*files or (), columns=columns, report=skipped.append, **how)
        finally:
            for message in skipped:
                o.skipped(message)
    if paired:
        causes = "".join(f"\n  {count} {cause}" for cause, count in paired.passed_over.items())
        passed = f"passed over {sum(paired.passed_over.values())}{':' if causes else '.'}{causes}"
        o.say(f"Paired {paired.paired}; {passed}")
    o.say(f"Learned {o.counted(new, 'new pair')}.")


@app.command("list")
def list_cases(
    containing: Annotated[str, typer.Argument(help="Only cases that hold this text.")] = "",
    limit: Annotated[int | None, typer.Option(min=1, help="Only the newest so many.")] = None,
    as_json: o.Json = False,
    db: o.Db = None,
) -> None:
    """Print id, English, Japanese, origins, any reviewer's choice and context, oldest first."""
    for case in shalt.CaseBase(db).list(containing, limit):
        if as_json:
            print(json.dumps(case._asdict(), ensure_ascii=False, default=str))
        else:
            origins = ", ".join(map(_shown, case.origins))
            cells = str(case.id), case.english, case.japanese, origins, case.choice, case.context
            print("\t".join(" ".join(cell.split()) for cell in cells).rstrip("\t"))


@app.command()
def stats(as_json: o.Json = False, db: o.Db = None) -> None:
    """Count what is stored."""
    counted = shalt.CaseBase(db).stats()
    if as_json:
        print(json.dumps(counted, ensure_ascii=False))
        return
    origins = counted.pop("origins")
    for name, count in [
        *counted.items(),
        *((f"from {_shown(name)}", n) for name, n in origins.items()),
    ]:
        print(f"{name}: {count}")


@app.command()
def export(
    file: o.OutputArgument = None,
    output: o.Output = None,
    format: o.Format = None,
    db: o.Db = None,
) -> None:
    """Write out the learned pairs, except those that a correction has superseded."""
    from shalt.formats.pairs import written

    cases = shalt.CaseBase(db)
    if path := o.export_path(output or file, format):
        o.say(f"Wrote {o.counted(cases.export(path, format=format), 'pair')} to {path}.")
    else:
        print(written(cases.live_pairs(), "tsv").decode(), end="")


@app.command()
def forget(
    cases: Annotated[
        list[str] | None, typer.Argument(help="Ids, or the whole text of either side.")
    ] = None,
    origin: Annotated[
        str | None, typer.Option(help="All that came from this file or source alone.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Every case.")] = False,
    db: o.Db = None,
) -> None:
    """Remove cases, and all that was learned from them."""
    if not (cases or origin or everything):
        raise typer.BadParameter("name the cases, or give --origin or --all")
    named = [int(each) if each.isascii() and each.isdigit() else each for each in cases or ()]
    stored = shalt.CaseBase(db)
    before = stored.stats()["origins"]
    forgotten = stored.forget(*named, origin=origin, everything=everything)
    if not forgotten and not everything and stored.stats()["origins"] == before:
        raise ShaltError("no stored case matches: `shalt cases list` shows them")
    o.say(f"Forgot {o.counted(forgotten, 'case')}.")


def _shown(origin: str) -> str:
    """A path is shown from the working folder, if it lies there."""
    return origin.removeprefix(f"{Path.cwd()}{os.sep}")
