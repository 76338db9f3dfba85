"""Gives a heading the anchor that its source had, so that links to it still arrive."""

import re
import unicodedata
from collections import Counter

from shalt.documents.sites import Site, fragments
from shalt.messages import Message
from shalt.messages.model import Kind, Part

ENDING = re.compile(
    r"(?: *(?:(?<!\{)\\?\{(?: ?(?:[#:.]|[\w-]+=)[^{}]*|/\* *#[^{}]*\*/)\}"
    r'|<a (?:id|name)="[^"<>]*"></a>))+$'
)
"""The anchors and attributes that may end a heading."""

# Hugo leaves raw HTML out, and MkDocs and GitHub show braces as text.
_READ_BRACES = ("hugo", "vitepress", "docusaurus")


class Anchors:
    """Takes each heading of a page in turn."""

    def __init__(self, site: Site, text: str) -> None:
        self._generator = site.generator or ("hugo" if _is_hugos(text) else "")
        self._reads_braces = self._generator in _READ_BRACES or "attr_list" in site.extensions
        self._linked = {*(site.linked or ()), *fragments(text, own=True)}
        # A site's menus and templates link too, and a lone page cannot know what links to it.
        self._keeps_all = bool(self._generator) or site.linked is None
        own = _SLUGS.get(self._generator, _github)
        self._seen = {slug: Counter[str]() for slug in [own, *_SLUGS.values()]}

    def of(self, heading: Message, level: int, ending: str) -> tuple[int, str]:
        """How far before the end of the heading to add what, so that it keeps its anchor."""
        if re.search(r"#|\b(?:id|name)=", ending) or not (names := self._names(heading, level)):
            return 0, ""
        if not self._reads_braces:
            return len(ending), "".join(f' <a id="{name}"></a>' for name in names)
        if ending:
            return 1, f" #{names[0]}"
        # Docusaurus takes an escaped brace too, and with that the page stays valid MDX.
        escape = "\\" * (self._generator == "docusaurus" and level > 1)
        return 0, f" {escape}{{#{names[0]}}}"

    def _names(self, heading: Message, level: int) -> list[str]:
        """Where the generator is unknown, it is each one's name that something links to."""
        text, names = "".join(map(_shown, heading.parts)).strip(), []
        for slug, seen in self._seen.items():
            seen[name := slug(text)] += 1
            number = f"{'_' if slug is _mkdocs else '-'}{seen[name] - 1}" * (seen[name] > 1)
            names.append(name and name + number)
        names = names[:1] if self._generator else list(dict.fromkeys(names))
        wanted = [name for name in names if name in self._linked]
        return list(filter(None, wanted or names[: self._keeps_all and level > 1]))


def _is_hugos(text: str) -> bool:
    return text.startswith("+++\n") or bool(re.search(r"\{\{[<%] ?\w", text))


def _shown(part: Part) -> str:
    if isinstance(part, str):
        return part
    if part.kind is Kind.WORD:
        return part.spellings[-1] if part.spellings else part.raw * (part.raw[0] != "<")
    return ""


def _github(text: str) -> str:
    return re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")


def _mkdocs(text: str) -> str:
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[-\s]+", "-", re.sub(r"[^\w\s-]", "", text).strip().lower())


def _vitepress(text: str) -> str:
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    name = re.sub(r"[\s!-/:-@\[-`{-~“”‘’]+", "-", text).strip("-").lower()
    return "_" * name[:1].isdigit() + name


_SLUGS = {"github": _github, "mkdocs": _mkdocs, "vitepress": _vitepress}
