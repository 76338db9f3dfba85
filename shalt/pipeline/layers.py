"""What the user layers over the shipped knowledge: a domain, folders, and what is stored."""

import functools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import platformdirs

from shalt.knowledge.base import SHIPPED_DOMAINS, Knowledge
from shalt.knowledge.notation import read_definitions, read_folder
from shalt.structures.errors import ShaltError

KNOWLEDGE = "knowledge"
"""The kind of the stored documents that hold it."""

Folders = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


class Layers:
    """Later layers take precedence: the domains, then the folders, then the database."""

    def __init__(self, kb: Folders = None, domain: str | Iterable[str] | None = None) -> None:
        given = [Path(each) for each in ([kb] if isinstance(kb, str | os.PathLike) else kb or ())]
        for folder in given:
            if not folder.is_dir():
                raise ShaltError(f"{folder}: no such folder of knowledge")
        names = [domain] if isinstance(domain, str) else list(domain or ())
        domains = [
            _domain(name, given) for name in names if name not in (*SHIPPED_DOMAINS, "general")
        ]
        self.folders = tuple(folder.absolute() for folder in (*domains, *given))
        self._definitions = [read_folder(folder, skip="domains") for folder in self.folders]
        self._knowledge = functools.lru_cache(1)(self._layered)

    def knowledge(self, stored: Mapping[str, str] | None = None) -> Knowledge:
        """`stored` has the database's knowledge documents, by name."""
        return self._knowledge(tuple((stored or {}).items()))

    def _layered(self, stored: tuple[tuple[str, str], ...]) -> Knowledge:
        layers = [*self._definitions, *(read_definitions(text, name) for name, text in stored)]
        return Knowledge(layers) if layers else shipped_knowledge()


@functools.cache
def shipped_knowledge() -> Knowledge:
    return Knowledge()


def _domain(name: str, folders: list[Path]) -> Path:
    """A domain is a folder under `domains`, in a folder of knowledge or the user's data folder."""
    homes = [home / "domains" for home in (*folders, Path(platformdirs.user_data_dir("shalt")))]
    known = {
        each.name: each for home in reversed(homes) for each in home.glob("*") if each.is_dir()
    }
    if name not in known:
        choices = ", ".join(sorted({*SHIPPED_DOMAINS, "general", *known}))
        raise ShaltError(f"unknown domain {name!r}: choose from {choices}")
    return known[name]
