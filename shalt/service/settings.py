"""What `shalt serve` was told."""

import ipaddress
import re

from pydantic import BaseModel

from shalt.structures.errors import ShaltError


class Settings(BaseModel, frozen=True):
    host: str = "127.0.0.1"
    db: str | None = None
    glossary: str | None = None
    kb: list[str] = []
    domain: list[str] = []
    style: dict[str, str] = {}
    curating_keys: list[str] = []
    read_only_keys: list[str] = []
    allow_anonymous: bool = False
    allowed_hosts: list[str] = []
    allowed_origins: list[str] = []
    echo_unsupported: bool = False
    queue: int = 64
    keep_files: int = 1800

    @property
    def has_keys(self) -> bool:
        return bool(self.curating_keys or self.read_only_keys)

    def check(self) -> None:
        if not all(re.fullmatch("[!-~]+", k) for k in self.curating_keys + self.read_only_keys):
            raise ShaltError("a key must be printable ASCII, without spaces, and not empty")
        if not (self.has_keys or self.allow_anonymous or _is_loopback(self.host)):
            raise ShaltError(
                f"on {self.host!r} other machines could read and change your data:"
                " give --api-key, or --allow-anonymous if that is what you want"
            )
        for origin in self.allowed_origins:
            if not re.fullmatch(r"\*|[a-z][a-z+.-]*://[^/\s]+", origin):
                raise ShaltError(f"{origin!r} is not an origin such as https://example.org")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
