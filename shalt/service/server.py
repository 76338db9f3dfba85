"""Runs the service in one process or several."""

import contextlib
import functools
import socket
from collections.abc import Callable

import uvicorn
from uvicorn.supervisors import Multiprocess

from shalt.service.app import create_app
from shalt.service.settings import Settings
from shalt.service.state import Service
from shalt.structures.errors import ShaltError


def serve(settings: Settings, port: int, workers: int, announce: Callable[[str], None]) -> None:
    """`announce` is given the address, once connections to it are taken."""
    settings.check()
    # A worker that failed on these would only be started again.
    Service(settings).translator.workspace.knowledge()
    config = uvicorn.Config(
        functools.partial(create_app, settings),
        factory=True,
        workers=workers,
        ws="none",
        log_level="warning",
        access_log=False,  # A query may hold a key, and a path the name of a download.
        server_header=False,
        timeout_keep_alive=75,
        timeout_worker_healthcheck=120,
    )
    with _listen(settings.host, port) as listener, contextlib.suppress(KeyboardInterrupt):
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        announce(f"http://{host}:{listener.getsockname()[1]}")
        if workers == 1:
            uvicorn.Server(config).run([listener])
        else:
            Multiprocess(config, sockets=[listener]).run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise ShaltError(f"cannot listen on {host}, port {port}: {cause}") from None
    # Connections inherit this. Without it each reply waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
