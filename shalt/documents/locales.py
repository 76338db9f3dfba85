"""Tells from their paths which files of a folder are one file in several languages."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from shalt.documents.registry import DOCUMENTS, format_of
from shalt.languages import LANGUAGES

_OWN = "|".join([*LANGUAGES, "Base"])
_OWN_TAG = re.compile(rf"(?i)(?:^|[-_.])({_OWN})(?:[-_]r?(?:US|GB|JP))?(?=\.|$)")
_PREFERRED = ("", LANGUAGES[0], "base")


def tag_of(path: Path) -> str:
    """`en`, `ja`, `base` or nothing, as in values-ja, Messages_en and Base.lproj."""
    return "".join([tag.lower() for part in path.parts for tag in _OWN_TAG.findall(part)][-1:])


def untagged(path: Path, tag: re.Pattern[str] = _OWN_TAG) -> tuple[str, ...]:
    return tuple(filter(None, (tag.sub("", part) for part in path.parts)))


def in_other_languages(paths: Iterable[Path]) -> Iterator[Path]:
    """Each has a counterpart. That of a page must say its language: `it` may be a mere section."""
    paths, tags = list(paths), defaultdict[tuple[str, ...], set[str]](set)
    for path in paths:
        tags[untagged(path)].add(tag_of(path))
    for path in paths:
        if not tag_of(path) and (bare := untagged(path, _any_tag())) != path.parts:
            own = tags.get(bare, set())
            if LANGUAGES[0] in own or (own and format_of(path.name) not in DOCUMENTS):
                yield path


def counterparts(paths: Iterable[Path]) -> dict[Path, Path]:
    """For each file that seems to translate another, that other."""
    groups, found = defaultdict[tuple[str, ...], list[Path]](list), dict[Path, Path]()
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


@cache
def _any_tag() -> re.Pattern[str]:
    from translate.lang.data import languages

    # Android and Java have older codes for Norwegian, Hebrew and Indonesian.
    codes = sorted({re.split("[_@]", code)[0] for code in languages} | {"no", "iw", "in"})
    region = "[-_](?:r?[A-Z]{2}|[A-Z][a-z]{3}|[a-z]{2}|419)"
    return re.compile(rf"(?:^|[-_.])(?:{'|'.join(codes)})(?:{region}){{0,2}}(?=\.|$)")
