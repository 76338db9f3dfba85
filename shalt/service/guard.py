"""Keeps other sites' pages out, by the Host and Origin that a browser reports."""

import ipaddress
import re
import socket

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shalt.service.errors import refusal
from shalt.service.settings import Settings

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?", re.ASCII)


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._origins = {origin.lower() for origin in settings.allowed_origins}
        names = "localhost", settings.host, socket.gethostname(), *settings.allowed_hosts
        self._hosts = {_name(name.lower()) or name for name in names}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        cause = self._objection(Headers(scope=scope)) if scope["type"] == "http" else None
        app = refusal(scope["path"], 403, cause) if cause else self._app
        await app(scope, receive, send_with_headers)

    def _objection(self, headers: Headers) -> str | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin", "").lower()
        if host and not self._is_ours(_name(host)):  # Health checkers may send none.
            return f"the host {host[:80]!r} is not this server's; --allow-host adds a name"
        if origin:
            if origin in (f"http://{host}", f"https://{host}") or self._origins & {origin, "*"}:
                return None
            return f"pages from {origin[:80]!r} may not call this server; see --allow-origin"
        # A script or image element sends no Origin. Following a link here reads nothing.
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if is_foreign and headers.get("sec-fetch-dest") != "document":
            return "another site's page may not load anything from this server"
        return None

    def _is_ours(self, name: str) -> bool:
        """A stranger can point a name at this machine (DNS rebinding), but not an address."""
        try:
            ipaddress.ip_address(name)
        except ValueError:
            return bool(name) and bool(self._hosts & {name, "*"})
        return True


def _name(host: str) -> str:
    return (found[1] or found[2]) if (found := _HOST.fullmatch(host)) else ""
