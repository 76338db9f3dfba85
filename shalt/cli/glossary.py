"""`shalt glossary`."""

from pathlib import Path
from typing import Annotated

import typer

import shalt
from shalt.cli import options as o
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry

app = typer.Typer(help="Keep the terms that always win.", no_args_is_help=True)


@app.command()
def add(
    english: str,
    japanese: Annotated[str | None, typer.Argument()] = None,
    keep: Annotated[
        bool, typer.Option("--do-not-translate", help="Leave the term as it is.")
    ] = False,
    db: o.Db = None,
) -> None:
    """Store a term."""
    if keep == (japanese is not None) and japanese != english:
        raise typer.BadParameter("give either the term's translation or --do-not-translate")
    shalt.CaseBase(db).add_terms([(english, japanese or english)])


@app.command("import")
def import_files(
    files: list[Path],
    encoding: o.Encoding = None,
    format: o.Format = None,
    columns: o.Columns = None,
    db: o.Db = None,
) -> None:
    """Store the terms of glossary files."""
    cases = shalt.CaseBase(db)
    for file in files:
        new = cases.add_terms(
            file,
            encoding=encoding,
            format=format,
            columns=columns,
            report=o.skipped,
        )
        o.say(f"{file}: {o.counted(new, 'new term')}.")


@app.command()
def suggest(
    paths: Annotated[list[Path], typer.Argument(help="A project's source files and folders.")],
    output: o.Output = None,
    limit: Annotated[int, typer.Option(min=1, help="At most so many.")] = 50,
    encoding: o.Encoding = None,
    format: o.Format = None,
    db: o.Db = None,
) -> None:
    """List a project's own terms, as a table that `import` reads."""
    from shalt.formats.pairs import write_entries
    from shalt.formats.saving import save

    if output and output.exists():
        raise ShaltError(f"{output}: it exists, and may hold terms of yours; name a new file")
    found = shalt.CaseBase(db).suggest_terms(
        *paths, limit=limit, encoding=encoding, format=format, report=o.skipped
    )
    rows = [("en", "ja", "count", "memory", "shalt", "disagrees")]
    for each in found:
        taught = ", ".join(f"{wording} ({count})" for wording, count in each.memory.items())
        disagrees = "yes" if each.is_disputed else "no"
        rows.append((*each.pair, str(each.occurrences), taught, each.translation, disagrees))
    table = "".join("\t".join(" ".join(cell.split()) for cell in row) + "\n" for row in rows)
    if output and output.suffix.lower() in ("", ".tsv", ".txt"):
        save(output, table.encode())
    elif output:
        write_entries(output, [Entry(*each.pair) for each in found])
    print(table, end="")
    o.say(f"Found {o.counted(len(found), 'term')}.")


@app.command("list")
def list_terms(db: o.Db = None) -> None:
    """Print the terms as TSV, oldest first."""
    from shalt.formats.pairs import written

    print(written([Entry(*term) for term in shalt.CaseBase(db).terms()], "tsv").decode(), end="")


@app.command()
def export(
    file: o.OutputArgument = None,
    output: o.Output = None,
    format: o.Format = None,
    db: o.Db = None,
) -> None:
    """Write out the terms."""
    if path := o.export_path(output or file, format):
        written = shalt.CaseBase(db).export_terms(path, format=format)
        o.say(f"Wrote {o.counted(written, 'term')} to {path}.")
    else:
        list_terms(db)


@app.command()
def remove(
    word: Annotated[str, typer.Argument(help="The term, in either language.")],
    translation: Annotated[
        str | None, typer.Argument(help="Its other side, where several terms have that word.")
    ] = None,
    db: o.Db = None,
) -> None:
    """Remove a term."""
    cases = shalt.CaseBase(db)
    if translation is None and len(named := cases.terms_named(word)) > 1:
        choices = "; ".join(" = ".join(term) for term in named)
        raise ShaltError(f"several terms have {word!r}; give both sides of one: {choices}")
    if not cases.remove_term(word, translation):
        asked = word if translation is None else f"{word} = {translation}"
        raise ShaltError(f"the glossary has no term {asked!r}")
