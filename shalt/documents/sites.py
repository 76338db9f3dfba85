"""What the files round a page tell of it: what builds its site, and what links to its headings."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from shalt.formats.decoding import MAX_FILE_BYTES

PAGES = ("md", "markdown", "mdown", "mkd", "mdx")

_SETTINGS = {
    "hugo": ("hugo.toml", "hugo.y*ml", "hugo.json", "config/_default", "config.toml"),
    "docusaurus": ("docusaurus.config.*", "website/docusaurus.config.*"),
    "mkdocs": ("mkdocs.y*ml",),
    "vitepress": (".vitepress",),
    "jekyll": ("_config.yml",),
}
_PAGES_BESIDE_SETTINGS = ("vitepress", "jekyll")
_EXTENSION = re.compile(r"\b(?:attr_list|(?<!-)callouts)\b")
_FRAGMENT = re.compile(r"""(?:(?<=[\w/}])|(?P<own>))#(?P<name>[\w%.:-]++)(?=[\s)"'>]|\Z)""")


class Site(NamedTuple):
    generator: str = ""
    linked: frozenset[str] | None = None
    """The anchors that other pages link to. None if they cannot be seen."""
    extensions: frozenset[str] = frozenset()
    """Those of MkDocs that change how a page is read."""


def site_of(path: Path) -> Site:
    """For a folder, or for a page, whose neighbours are the pages in its folder."""
    is_folder = path.is_dir()
    if not (is_folder or _is_page(path.name)):
        return Site()
    folder = path.absolute() if is_folder else path.absolute().parent
    for each in [folder, *folder.parents]:
        generator, settings = _generator(each)
        if generator and (is_folder or each != folder or generator in _PAGES_BESIDE_SETTINGS):
            extensions = _EXTENSION.findall(_read(settings)) if generator == "mkdocs" else []
            return Site(generator, _linked(folder, is_folder), frozenset(extensions))
        if (each / ".git").exists():
            break
    return Site("", _linked(folder, is_folder))


def fragments(text: str, *, own: bool = False) -> Iterator[str]:
    """The anchors that a page links to in others; with `own`, in itself too."""
    return (
        unquote(each["name"]) for each in _FRAGMENT.finditer(text) if own or each["own"] is None
    )


def _generator(folder: Path) -> tuple[str, Path]:
    for name, patterns in _SETTINGS.items():
        for settings in (path for pattern in patterns for path in folder.glob(pattern)):
            # Other programs have a config.toml too.
            if settings.name != "config.toml" or (folder / "content").is_dir():
                return name, settings
    return "", folder


def _linked(folder: Path, is_deep: bool) -> frozenset[str]:
    found: set[str] = set()
    for root, folders, names in os.walk(folder):
        folders[:] = [
            each for each in folders if is_deep and each[0] != "." and each != "node_modules"
        ]
        for name in filter(_is_page, names):
            found.update(fragments(_read(Path(root, name))))
    return frozenset(found)


def _is_page(name: str) -> bool:
    return name.rpartition(".")[2].lower() in PAGES


def _read(path: Path) -> str:
    """One that cannot be read is reported when its own turn comes."""
    try:
        is_readable = path.is_file() and path.stat().st_size <= MAX_FILE_BYTES
        return path.read_text("utf-8", "replace") if is_readable else ""
    except OSError:
        return ""
