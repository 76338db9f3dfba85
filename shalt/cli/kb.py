"""`shalt kb`: look into the knowledge base, add to it, check it and exchange it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shalt.cli.options import Db, Domain, Encoding, Kb, say, skipped
from shalt.formats.decoding import read_text
from shalt.structures.errors import ShaltError

if TYPE_CHECKING:
    from shalt.curation.base import KnowledgeBase

app = typer.Typer(help="Curate the concepts and their words.", no_args_is_help=True)


@app.command()
def show(
    name: Annotated[str, typer.Argument(help="A concept, or a word of either language.")],
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Print a concept with its words and inherited slots."""
    typer.echo("\n\n".join(map(str, _open(db, kb, domain).show(name))))


@app.command()
def find(
    text: Annotated[str, typer.Argument(help="A part of a name or word.")],
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """List the concepts that match, with their English and Japanese words."""
    if not (found := _open(db, kb, domain).find(text)):
        raise ShaltError(f"no name or word holds {text!r}")
    for concept in found:
        words = [", ".join(dict.fromkeys(w.text for w in each)) for each in concept.words.values()]
        typer.echo("\t".join([concept.name, *words]))


@app.command()
def add(
    source: Annotated[
        str | None,
        typer.Argument(metavar="[NOTATION|FILE]", help="Definitions, or a file of them."),
    ] = None,
    en: Annotated[str | None, typer.Option(metavar="WORD", help="The English word.")] = None,
    ja: Annotated[str | None, typer.Option(metavar="WORD", help="The Japanese word.")] = None,
    category: Annotated[str, typer.Option(help="n, v, adj or adv.")] = "n",
    is_a: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A superclass.")] = None,
    concept: Annotated[
        str | None, typer.Option(metavar="NAME", help="The concept that the words are for.")
    ] = None,
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Add a word pair or definitions to your database. They take effect at once."""
    if (source is None) == (en is None and ja is None and concept is None):
        raise typer.BadParameter("give --en and --ja, or else notation or a file")
    base = _open(db, kb, domain)
    if source is not None and not source.lstrip().startswith(("(", ";")):
        say(f"Imported {base.import_file(source)}")
        return
    name = base.add(source, en=en, ja=ja, category=category, is_a=is_a or (), concept=concept)
    say(f"Added {name}: {base.additions()[name].strip()}")


@app.command()
def remove(
    name: Annotated[str, typer.Argument(help="As `add` printed it, or the imported file.")],
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Take back an addition or an import."""
    _open(db, kb, domain).remove(name)
    say(f"Removed {name}")


@app.command()
def check(
    paths: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders. Default: all the knowledge.")
    ] = None,
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Report cycles, dangling names, slot clashes and mappings that work one way only."""
    if faults := _open(db, kb, domain).check(*paths or ()):
        typer.echo("\n".join(map(str, faults)))
        raise ShaltError(f"{len(faults)} fault{'s' * (len(faults) > 1)}")
    typer.echo("No faults.")


@app.command()
def coverage(
    file: Annotated[
        Path, typer.Argument(help="A catalog, a document, a folder, or a segment a line.")
    ],
    language: Annotated[
        str | None, typer.Option("--from", metavar="LANGUAGE", help="Default: detected.")
    ] = None,
    encoding: Encoding = None,
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Count unknown words, and the sentences that are analysed and survive a round trip."""
    from shalt.documents.pairing import texts_in

    texts = [text for text, _ in texts_in(file, language, report=skipped, encoding=encoding)]
    typer.echo(_open(db, kb, domain).coverage(texts, language))


@app.command()
def export(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .ttl or .jsonld file.")
    ] = None,
    format: Annotated[str | None, typer.Option(help="turtle or json-ld.")] = None,
    domain: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only this domain; `user` is what your database holds."),
    ] = None,
    db: Db = None,
    kb: Kb = None,
) -> None:
    """Write the knowledge as RDFS and OntoLex-Lemon."""
    text = _open(db, kb, None).export(output, domain=domain, format=format)
    if output is None:
        typer.echo(text, nl=False)


@app.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(help="Turtle, JSON-LD, RDF/XML or a .kb file.")],
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Add a file's classes and words to your database: all of them, or none."""
    say(f"Imported {_open(db, kb, domain).import_file(file)}")


@app.command()
def query(
    sparql: Annotated[str, typer.Argument(help="A query, or a .rq or .sparql file.")],
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Run SPARQL on the knowledge. Rows are printed as TSV, under a header."""
    if sparql.endswith((".rq", ".sparql")):
        sparql = read_text(Path(sparql))
    result = _open(db, kb, domain).query(sparql)
    if not isinstance(result, list):
        typer.echo(str(result).lower() if isinstance(result, bool) else result)
    elif not result:
        say("No rows.")
    else:
        for row in [list(result[0]), *(each.values() for each in result)]:
            typer.echo("\t".join(" ".join(cell.split()) for cell in row))


def _open(db: str | None, kb: list[Path] | None, domain: list[str] | None) -> "KnowledgeBase":
    from shalt.curation.base import KnowledgeBase

    return KnowledgeBase(db, kb, domain)
