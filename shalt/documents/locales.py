"""Tells from their paths which files of a folder are one file in several languages."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from shalt.documents.registry import DOCUMENTS, format_of
from shalt.languages import LANGUAGES

_OWN = "|".join([*LANGUAGES, r"Base(?=\.lproj)"])
_OWN_TAG = re.compile(rf"(?i)(?:^|[-_.])({_OWN})(?:[-_]r?(?:US|GB|JP))?(?=\.|$)")
_PREFERRED = ("", LANGUAGES[0], "base")
_REGION = "[-_](?:r?[A-Z]{2}|[A-Z][a-z]{3}|[a-z]{2}|419)"
_TAG = re.compile(rf"(?=((?:^|[-_.])([a-z]{{2,3}})(?:{_REGION}){{0,2}})(?:\.|$))")
_SEVERAL = 4

_Bare = tuple[str, ...]


def tag_of(path: Path) -> str:
    """`en`, `ja`, `base` or nothing, as in values-ja, Messages_en and Base.lproj."""
    return "".join([tag.lower() for part in path.parts for tag in _OWN_TAG.findall(part)][-1:])


def untagged(path: Path) -> _Bare:
    return tuple(filter(None, (_OWN_TAG.sub("", part) for part in path.parts)))


def retagged(path: Path, to: str) -> Path:
    """With this language for each that it names."""
    return Path(
        *(_OWN_TAG.sub(lambda m: m[0][: m.start(1) - m.start()] + to, part) for part in path.parts)
    )


def in_other_languages(paths: Iterable[Path]) -> Iterator[Path]:
    """Among several languages, any tag is one more. Otherwise a file needs a counterpart.

    That of a page must be tagged as English, since a folder such as `it` may be a mere section.
    """
    own, tagged = defaultdict[_Bare, set[str]](set), defaultdict[_Bare, dict[Path, str]](dict)
    for path in paths:
        own[untagged(path)].add(tag := tag_of(path))
        for code, bare in () if tag else _readings(path):
            tagged[bare][path] = code
    for bare, codes in tagged.items():
        known = [path for path, code in codes.items() if code in _listed()]
        is_catalog = format_of(next(iter(codes)).name) not in DOCUMENTS
        if len(known) >= _SEVERAL and (is_catalog or own[bare]):
            yield from codes
        elif LANGUAGES[0] in own[bare] or (is_catalog and own[bare]):
            yield from known


def counterparts(paths: Iterable[Path]) -> dict[Path, Path]:
    """For each file that seems to translate another, that other."""
    groups, found = defaultdict[_Bare, list[Path]](list), dict[Path, Path]()
    for path in paths:
        groups[untagged(path)].append(path)
    for group in groups.values():
        if sources := [each for each in group if tag_of(each) in _PREFERRED]:
            source = min(sources, key=lambda each: (_PREFERRED.index(tag_of(each)), len(str(each))))
            targets = [each for each in group if each not in sources]
            # A project that is written in Japanese tags its English.
            english = [each for each in sources if tag_of(each) == LANGUAGES[0] != tag_of(source)]
            found |= dict.fromkeys(targets or english, source)
    return found


def _readings(path: Path) -> Iterator[tuple[str, _Bare]]:
    """Each code that may be a language's, and the path without it."""
    for at, part in enumerate(path.parts):
        for found in _TAG.finditer(part):
            rest = part[: found.start()] + part[found.end(1) :]
            yield found[2], tuple(filter(None, (*path.parts[:at], rest, *path.parts[at + 1 :])))


@cache
def _listed() -> set[str]:
    from translate.lang.data import languages

    # Android and Java have older codes for Norwegian, Hebrew and Indonesian.
    return {re.split("[_@]", code)[0] for code in languages} | {"no", "iw", "in"}
