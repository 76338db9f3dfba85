"""What a key allows."""

import hashlib
import hmac
from typing import Literal

from fastapi import HTTPException, Request

from shalt.service.settings import Settings

Right = Literal["read", "curate"]


def header_key(request: Request) -> str:
    """From `Authorization: Bearer KEY` or `Authorization: DeepL-Auth-Key KEY`."""
    return request.headers.get("authorization", "").partition(" ")[2].strip()


def authorise(settings: Settings, key: str, needed: Right, *, absent: int, wrong: int) -> Right:
    """The key's right. `absent` and `wrong` are the statuses that the protocol refuses with."""
    if not settings.has_keys:
        return "curate"
    curates, reads = _among(key, settings.curating_keys), _among(key, settings.read_only_keys)
    if not (curates or reads):
        status, cause = (wrong, "the API key is wrong") if key else (absent, "an API key is needed")
        challenge = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        raise HTTPException(status, cause, challenge)
    if needed == "curate" and not curates:
        raise HTTPException(403, "this API key is read-only")
    return "curate" if curates else "read"


def _among(key: str, keys: list[str]) -> bool:
    """Digests have one length and all are compared, so the time taken tells nothing."""
    given = _digest(key)
    return sum(hmac.compare_digest(given, _digest(each)) for each in keys) > 0


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode("utf-8", "surrogatepass")).digest()
