"""Puts the routes and the middleware together."""

import asyncio
import contextlib
import gc
from collections.abc import AsyncIterator
from importlib.metadata import version
from pathlib import Path
from typing import Literal

from fastapi import Depends, FastAPI, HTTPException, Response
from fastapi.middleware.cors import CORSMiddleware
from pydantic import BaseModel

from shalt.service import deepl, deepl_glossaries, deepl_languages, libretranslate
from shalt.service.admission import Admission
from shalt.service.errors import Json, handle_errors, log
from shalt.service.guard import Guard
from shalt.service.settings import Settings
from shalt.service.state import Service
from shalt.service.v1 import (
    cases,
    checking,
    editor,
    glossary,
    graphs,
    knowledge,
    review,
    translation,
)
from shalt.structures.errors import ShaltError

WORKBENCH = Path(__file__).with_name("workbench")
# Not left to mimetypes, which on Windows reads them from the registry.
MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


class Health(BaseModel):
    status: Literal["ok"]


def create_app(settings: Settings) -> FastAPI:
    app = FastAPI(
        title="Shalt",
        version=version("shalt"),
        summary="English-Japanese translation. LibreTranslate's and DeepL's routes are served too.",
        docs_url=None,  # These pages would load scripts from another site.
        redoc_url=None,
        redirect_slashes=False,
        default_response_class=Json,
        generate_unique_id_function=lambda route: route.name,
        lifespan=_lifespan,
        # Nothing leaves the machine, whatever the environment says: a query may hold a key.
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.service = service = Service(settings)
    own = translation, graphs, checking, editor, cases, glossary, review, knowledge
    for part in (libretranslate, *own):
        app.include_router(part.router)
    for part in (deepl, deepl_languages, deepl_glossaries):
        app.include_router(part.router, dependencies=[Depends(deepl.check_key)])
    _add_pages(app)
    if not settings.has_keys:
        for operations in app.openapi()["paths"].values():
            for operation in operations.values():
                operation.pop("security", None)
    handle_errors(app, service.store.database.name)
    # The last added sees a request first.
    app.add_middleware(Admission, queue=settings.queue)
    if settings.allowed_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.allowed_origins,
            allow_methods=["*"],
            allow_headers=["Authorization", "Content-Type"],
        )
    app.add_middleware(Guard, settings=settings)
    return app


def _add_pages(app: FastAPI) -> None:
    files = {path.name: path.read_bytes() for path in WORKBENCH.iterdir()}

    @app.head("/health", include_in_schema=False)
    @app.get("/health")
    async def health() -> Health:
        """It needs no key, and never waits for a translation."""
        return Health(status="ok")

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> Response:
        return await asset("index.html")

    @app.get("/workbench/{name}", include_in_schema=False)
    async def asset(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        return Response(files[name], media_type=MEDIA_TYPES.get(Path(name).suffix))


@contextlib.asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    """Early requests wait at the socket until the models are loaded; none is turned away."""
    await asyncio.to_thread(app.state.service.warm_up)
    gc.freeze()  # Else each full collection scans the models, and all requests wait for it.
    sweeping = asyncio.create_task(_sweep(app.state.service))
    yield
    sweeping.cancel()


async def _sweep(service: Service) -> None:
    while True:
        try:
            await asyncio.to_thread(service.downloads.remove_expired)
        except ShaltError as error:
            log.error("%s", error)
        await asyncio.sleep(min(60, service.settings.keep_files))
