"""The options and the output that several commands share."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from shalt.documents.project import Project


def project() -> "Project | None":
    """That of the working folder. Most have none, and are spared the import."""
    if not Path("shalt.toml").is_file():
        return None
    from shalt.documents.project import find_project

    return find_project()


def _or_projects(name: str) -> Callable[[Any], Any]:
    def default(value: Any) -> Any:
        return value or getattr(project(), name, None) or None

    return default


def _over_projects_style(value: list[str] | None) -> list[str]:
    style = found.style if (found := project()) else {}
    return [*(f"{key}={each}" for key, each in style.items()), *(value or ())]


To = Annotated[str, typer.Option("--to", metavar="LANGUAGE", help="The target language: ja or en.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH|URL",
        help="The user's database. Default: shalt.toml's, SHALT_DB, or one in the data folder.",
        callback=_or_projects("db"),
    ),
]
Kb = Annotated[
    list[Path] | None,
    typer.Option(
        "--kb", metavar="DIR", help="A folder of knowledge and grammar rules to layer on."
    ),
]
Domain = Annotated[
    list[str] | None,
    typer.Option(
        "--domain", metavar="NAME", help="A domain to layer on.", callback=_or_projects("domain")
    ),
]
GlossaryFile = Annotated[
    Path | None,
    typer.Option(
        "--glossary",
        metavar="FILE",
        help="Terms that always win.",
        callback=_or_projects("glossary"),
    ),
]
Style = Annotated[
    list[str] | None,
    typer.Option(
        "--style", metavar="KEY=VALUE", help="A discourse parameter.", callback=_over_projects_style
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="That of the input, if it cannot be told."),
]
Jobs = Annotated[int, typer.Option("--jobs", metavar="N", min=1, help="Processes to work in.")]
Cluster = Annotated[
    str | None, typer.Option("--cluster", metavar="ADDRESS", help="A Dask scheduler to work on.")
]
Format = Annotated[
    str | None, typer.Option("--format", metavar="NAME", help="Default: as the extension says.")
]
Include = Annotated[
    list[str] | None, typer.Option("--include", metavar="GLOB", help="In a folder, only these.")
]
Exclude = Annotated[
    list[str] | None, typer.Option("--exclude", metavar="GLOB", help="In a folder, not these.")
]
Columns = Annotated[
    str | None,
    typer.Option("--columns", metavar="EN,JA", help="A table's two columns, by number or heading."),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", help="Its extension names the format. Default: TSV on standard output."
    ),
]
OutputArgument = Annotated[Path | None, typer.Argument(help="As --output.")]
Pair = Annotated[
    tuple[Path, Path] | None,
    typer.Option("--pair", metavar="SOURCE TARGET", help="A file or folder and its translation."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def read_style(settings: list[str] | None) -> dict[str, str]:
    for setting in settings or ():
        if "=" not in setting:
            raise typer.BadParameter(f"expected KEY=VALUE, not {setting!r}", param_hint="--style")
    return dict(setting.split("=", 1) for setting in settings or ())


def export_path(path: Path | None, format: str | None) -> Path | None:
    """Where an export goes. Without a file it is printed, which only TSV can be."""
    if path is None and format not in (None, "tsv"):
        raise typer.BadParameter("--format needs a file to write to")
    return path


def say(message: str) -> None:
    """Anything but a result goes to standard error."""
    print(message, file=sys.stderr)


def skipped(message: str) -> None:
    say(f"skipped {message}")


def counted(count: int, noun: str, ending: str = "s") -> str:
    return f"{count} {noun}{ending * (count != 1)}"


@contextlib.contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function that takes how many are done, and how many there are."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
