"""Limits the size of a request and how many are at work, so that the event loop stays free.

Translation holds the GIL, so more threads would only slow each other and /health. Long requests
have a lane of their own, and a sentence never waits behind a document.
"""

import asyncio
import contextlib
import re
from dataclasses import dataclass

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shalt.service.errors import refusal

MAX_REQUEST_BYTES = 5_000_000
LONG_REQUEST_BYTES = 10_000
LINGER_SECONDS = 2
_UNQUEUED = ("/health", "/languages", "/frontend/", "/workbench/", "/openapi.json")
_BATCHED = ("/translate", "/v1/translate", "/v2/translate")
"""Their short requests wait for a batch, not for a turn."""
_LONG = re.compile(r"/v1/(editor/files/\w+/(translate|download)|\w+/export)")
"""They have no body, but much to do."""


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
        try:
            path, body = scope["path"], await _body(scope, receive)
        except ClientDisconnect:
            return None
        if body is None:
            return await _refuse_large(scope, receive, send)
        is_long = len(body) > LONG_REQUEST_BYTES or _LONG.fullmatch(path)
        lane = self._long if is_long else self._short
        if path == "/" or path.startswith(_UNQUEUED):
            reply = await self._reply(scope, body)
        elif not lane.room:
            busy = refusal(path, 429, "the server is busy; try again soon", {"Retry-After": "1"})
            return await busy(scope, receive, send)
        else:
            lane.room -= 1
            try:
                is_batched = lane is self._short and path in _BATCHED
                async with contextlib.nullcontext() if is_batched else lane.turns:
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


async def _body(scope: Scope, receive: Receive) -> bytes | None:
    """None as soon as it is known to be past the limit."""
    if int(Headers(scope=scope).get("content-length", 0)) > MAX_REQUEST_BYTES:
        return None
    body = bytearray()
    async for chunk in Request(scope, receive).stream():
        body += chunk
        if len(body) > MAX_REQUEST_BYTES:
            return None
    return bytes(body)


async def _refuse_large(scope: Scope, receive: Receive, send: Send) -> None:
    reply = refusal(
        scope["path"], 413, "the request is past the limit of 5 MB", {"Connection": "close"}
    )
    await send({"type": "http.response.start", "status": 413, "headers": reply.raw_headers})
    await send({"type": "http.response.body", "body": reply.body, "more_body": True})
    # Many clients read only once they have written all, and would see a reset instead of the 413.
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(LINGER_SECONDS):
            while (await receive()).get("more_body"):
                pass
    await send({"type": "http.response.body"})
