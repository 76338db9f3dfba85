"""`shalt serve`."""

from typing import Annotated

import typer

from shalt.cli import options as o


def serve(
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Where to listen.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 5000,
    workers: Annotated[int, typer.Option(metavar="N", min=1, help="Processes to serve in.")] = 1,
    api_key: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY", envvar="SHALT_API_KEY", help="A key that may read and curate."),
    ] = None,
    read_only_key: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY", envvar="SHALT_READ_ONLY_KEY", help="A key that may only read."),
    ] = None,
    allow_anonymous: Annotated[
        bool, typer.Option("--allow-anonymous", help="Listen beyond loopback without a key.")
    ] = False,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name that clients call it by.")
    ] = None,
    allow_origin: Annotated[
        list[str] | None, typer.Option(metavar="ORIGIN", help="A site whose pages may call it.")
    ] = None,
    echo_unsupported: Annotated[
        bool,
        typer.Option(
            "--echo-unsupported",
            help="Return the text of other language pairs unchanged. Weblate needs this.",
        ),
    ] = False,
    queue: Annotated[
        int, typer.Option(metavar="N", min=0, help="Requests that may wait in a worker before 429.")
    ] = 64,
    keep_files: Annotated[
        int, typer.Option(metavar="SECONDS", min=1, max=10**8, help="How long a download lasts.")
    ] = 1800,
    glossary: o.GlossaryFile = None,
    kb: o.Kb = None,
    domain: o.Domain = None,
    style: o.Style = None,
    db: o.Db = None,
) -> None:
    """Serve the workbench, and the LibreTranslate, DeepL and /v1 APIs."""
    from shalt.service import server
    from shalt.service.settings import Settings

    settings = Settings(
        host=host,
        db=db,
        glossary=str(glossary) if glossary else None,
        kb=[str(folder) for folder in kb or ()],
        domain=domain or [],
        style=o.read_style(style),
        curating_keys=api_key or [],
        read_only_keys=read_only_key or [],
        allow_anonymous=allow_anonymous,
        allowed_hosts=allow_host or [],
        allowed_origins=[origin.lower().removesuffix("/") for origin in allow_origin or ()],
        echo_unsupported=echo_unsupported,
        queue=queue,
        keep_files=keep_files,
    )
    server.serve(settings, port, workers, lambda url: o.say(f"Serving on {url} (Ctrl+C stops it)"))
