"""The fields of a page's front matter that its readers see."""

import json
import re
from collections.abc import Iterator
from functools import partial

from ruamel import yaml

from shalt.documents.job import Job
from shalt.documents.segments import Edit, Segment
from shalt.documents.text import on_one_line

_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\n(?=\n*[\w#\"'[]|---)((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|\Z)"
)
# Just the Docs finds a page's parent by its title, so the two must change together.
_TITLES = {
    "title", "subtitle", "linktitle", "menutitle", "shorttitle", "sidebar_label",
    "pagination_label", "parent", "grand_parent",
}  # fmt: skip
_SHOWN = {*_TITLES, "description", "summary", "excerpt", "lead", "tagline"}
# VitePress writes a whole home page there.
_NOT_TEXT = ("true", "false", "null", "yes", "no", "on", "off")
_SECTIONS = {"hero", "actions", "features"}
_SHOWN_IN_SECTIONS = {*_SHOWN, "text", "details", "linktext"}
_TOML_FIELD = re.compile(
    r'''(?m)^(\w+)[ \t]*=[ \t]*("""[^\\]*?"""|"(?:[^"\\\n]|\\["\\])*"|'[^'\n]*')(?=\s)'''
)


def length(text: str) -> int:
    return found.end() if (found := _FRONT_MATTER.match(text)) else 0


def edits(text: str, job: Job) -> Iterator[Edit]:
    if found := _FRONT_MATTER.match(text):
        for key, value, at, to in (_toml if found[1] == "+++" else _yaml)(found[2]):
            segment = job.add(on_one_line(value).strip(), "heading" if key in _TITLES else None)
            is_block = found[2][:at].rstrip(" ").endswith("\n") and _is_under_bar(found[2][:at])
            written = partial(_scalar, segment, found[2][at:to], is_block)
            yield Edit(found.start(2) + at, found.start(2) + to, written)


def _toml(fields: str) -> Iterator[tuple[str, str, int, int]]:
    for found in _TOML_FIELD.finditer(fields.partition("\n[")[0] + "\n"):
        if (key := found[1].lower()) in _SHOWN:
            quotes = 3 if found[2].startswith('"""') else 1
            value = found[2][quotes:-quotes]
            yield key, re.sub(r'\\(["\\])', r"\1", value), *found.span(2)


def _yaml(fields: str) -> Iterator[tuple[str, str, int, int]]:
    """What is not YAML is left as it is, for the site's own tools to speak of."""
    try:
        events = list(yaml.YAML(typ="safe", pure=True).parse(fields))
    except yaml.error.YAMLError:
        return
    keys: list[str | None] = []  # In each open collection: None before a key, and "-" in a list.
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            keys.append("-" if isinstance(event, yaml.SequenceStartEvent) else None)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            keys.pop()
        elif isinstance(event, yaml.ScalarEvent) and keys:
            *above, key = keys
            if key is None:
                keys[-1] = event.value.lower()
                continue
            is_shown = key in (_SHOWN_IN_SECTIONS if above else _SHOWN)
            if is_shown and {*above} <= {*_SECTIONS, "-"} and _is_text(event):
                yield key, event.value, *_place(event, fields)
        if keys and keys[-1] != "-":
            keys[-1] = None


def _is_text(scalar: yaml.ScalarEvent) -> bool:
    is_word = scalar.value.lower() in _NOT_TEXT
    return bool(scalar.value.strip() and (scalar.style or not is_word)) and not (
        scalar.anchor or scalar.tag
    )


def _place(scalar: yaml.ScalarEvent, fields: str) -> tuple[int, int]:
    """A block scalar's is below its header."""
    assert scalar.start_mark and scalar.end_mark
    at, to = scalar.start_mark.index, scalar.end_mark.index
    at = fields.index("\n", at) if scalar.style in ("|", ">") else at
    return to - len(fields[at:to].lstrip()), at + len(fields[at:to].rstrip())


def _is_under_bar(before: str) -> bool:
    return re.search(r"[|>][-+\d]{0,2}(?: +#.*)?\Z", before.rstrip()[-200:]) is not None


def _scalar(segment: Segment, source: str, is_block: bool) -> str:
    """A JSON string is also one in YAML and TOML."""
    if not segment.is_changed:
        return source
    is_plain = source[0] not in "\"'" and re.fullmatch(r"[^\W\d][^:#,\[\]{}\0-\x1f]*", segment.text)
    is_bare = is_plain and segment.text.isprintable() and segment.text.lower() not in _NOT_TEXT
    return segment.text if is_bare or is_block else json.dumps(segment.text, ensure_ascii=False)
