"""Limits the size of a request and how many are at work, so that the event loop stays free.

Translation holds the GIL, so more threads would only slow each other and /health. Long requests
have a lane of their own, and a sentence never waits behind a document.
"""

import asyncio
from dataclasses import dataclass

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shalt.service.errors import refusal

MAX_REQUEST_BYTES = 5_000_000
LONG_REQUEST_BYTES = 10_000
_UNQUEUED = ("/health", "/languages", "/frontend/", "/workbench/", "/openapi.json")


@dataclass(slots=True)
class _Lane:
    turns: asyncio.Semaphore
    room: int
    """How many more requests may work or wait."""


class Admission:
    def __init__(self, app: ASGIApp, queue: int) -> None:
        self._app = app
        self._short = _Lane(asyncio.Semaphore(2), 2 + queue)
        self._long = _Lane(asyncio.Semaphore(1), 1 + queue // 4)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        path, body = scope["path"], await _body(scope, receive)
        if body is None:
            return None
        if isinstance(body, Response):
            return await body(scope, receive, send)
        lane = self._long if len(body) > LONG_REQUEST_BYTES else self._short
        if path == "/" or path.startswith(_UNQUEUED):
            reply = await self._reply(scope, body)
        elif not lane.room:
            busy = refusal(path, 429, "the server is busy; try again soon", {"Retry-After": "1"})
            return await busy(scope, receive, send)
        else:
            lane.room -= 1
            try:
                async with lane.turns:
                    reply = await self._reply(scope, body)
            finally:
                lane.room += 1
        for message in reply:
            await send(message)

    async def _reply(self, scope: Scope, body: bytes) -> list[Message]:
        """Neither reading nor writing happens here, so a slow client holds no turn."""
        reply: list[Message] = []
        given = asyncio.Queue[Message]()
        given.put_nowait({"type": "http.request", "body": body})

        async def keep(message: Message) -> None:
            reply.append(message)

        await self._app(scope, given.get, keep)
        return reply


async def _body(scope: Scope, receive: Receive) -> bytes | Response | None:
    """The body, or the refusal of it; None if the client has gone."""
    declared, body = int(Headers(scope=scope).get("content-length", 0)), bytearray()
    while max(declared, len(body)) <= MAX_REQUEST_BYTES:
        message = await receive()
        if message["type"] == "http.disconnect":
            return None
        body += message.get("body", b"")
        if not message.get("more_body") and len(body) <= MAX_REQUEST_BYTES:
            return bytes(body)
    return refusal(scope["path"], 413, "the request is past the limit of 5 MB")
