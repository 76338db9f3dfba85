"""Translated files, kept for a while under names that cannot be guessed. No path is involved."""

import re
import secrets
import time
from pathlib import PurePath
from urllib.parse import quote

from fastapi import HTTPException, Response

from shalt.memory.store import Store
from shalt.service.shelf import Shelf


class Downloads:
    """A name is the time of expiry, 192 random bits, and the file's extension."""

    def __init__(self, store: Store, seconds: int) -> None:
        self._shelf, self._seconds = Shelf(store, "download"), seconds

    def add(self, filename: str, data: bytes) -> str:
        expiry = int(time.time()) + 1 + self._seconds
        name = f"{expiry}-{secrets.token_hex(24)}{PurePath(filename).suffix.lower()}"
        self._shelf.put(name, {"filename": filename, "text": data.decode()})
        return name

    def response(self, name: str) -> Response:
        if not _is_current(name) or (found := self._shelf.get(name)) is None:
            raise HTTPException(404, "no such file; it may have expired")
        return attachment(found["filename"], found["text"].encode())

    def remove_expired(self) -> None:
        for name in self._shelf.names():
            if not _is_current(name):
                self._shelf.remove(name)


def attachment(filename: str, data: bytes) -> Response:
    plain = re.sub(r"[^\w.-]", "_", filename, flags=re.ASCII)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(filename)}"
    headers = {"Content-Disposition": disposition}
    return Response(data, media_type="application/octet-stream", headers=headers)


def _is_current(name: str) -> bool:
    expiry = re.match(r"([0-9]{1,20})-", name)
    return expiry is not None and int(expiry[1]) > time.time()
