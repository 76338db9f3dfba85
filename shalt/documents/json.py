"""JSON message catalogs. Strings are replaced where they stand, so the layout stays."""

import json
import re
from collections.abc import Iterator

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Node, Outline, Target, group, leaf, whole
from shalt.formats import json as syntax
from shalt.formats.json import Value

# WebExtensions and FormatJS keep a message in an object, beside notes for its translator.
_MESSAGE_KEYS = {"message", "defaultMessage"}
_NOTE_KEYS = {"description", "placeholders", "id", "file", "meaning"}
_LOCALE_KEYS = ("@@locale", "locale")


class _String(Entry):
    def written(self, target: Target, earlier: Entry | None) -> str:
        return json.dumps(target.text, ensure_ascii=False)


def read(text: str, job: Job) -> Outline:
    top = syntax.parse(text, job.name)
    language = "".join(each.string or "" for each in _locales(top))
    if top.members is None:
        return Outline(whole(text, _nodes([top], text, job, set())))
    entries = [each for each in top.members if each.key != "$schema"]
    keys = [{member.key for member in each.members or ()} for each in entries]
    has_notes = all(each & _MESSAGE_KEYS and each <= _MESSAGE_KEYS | _NOTE_KEYS for each in keys)
    nodes = _nodes(top.members, text, job, _NOTE_KEYS if has_notes else set(), is_top=True)
    return Outline(whole(text, nodes, top.at + 1, ","), language)


def retarget(text: str, job: Job, existing: str) -> str:
    for each in reversed(list(_locales(syntax.parse(text, job.name))) if "locale" in text else []):
        if (each.string or "").lower().startswith(job.source):
            text = f'{text[: each.at]}"{job.to}"{text[each.to :]}'
    return text


def _locales(top: Value) -> Iterator[Value]:
    return filter(_is_locale, top.members or ())


def _is_locale(value: Value) -> bool:
    is_tag = re.fullmatch(r"(?i)[a-z]{2}(?:[-_][a-z]{2,4})?", value.string or "")
    return value.key in _LOCALE_KEYS and bool(is_tag)


def _nodes(
    values: list[Value], text: str, job: Job, notes: set[str], is_top: bool = False
) -> Iterator[Node]:
    for each in values:
        key, span = each.key, (each.key_at, each.to)
        # ARB and MediaWiki start the keys of their notes with @.
        is_note = (key or "").startswith(("@", "$schema"))
        is_note = is_note or (_is_locale(each) if is_top else key in notes)
        if each.members is not None and not is_note:
            yield group(text, key, span, each.at + 1, _nodes(each.members, text, job, notes), ",")
            continue
        category = "one" * (job.to == "en" and (key or "").split("_")[-1] == "one")
        entry = None if is_note or each.string is None else _String(each.string, category=category)
        yield leaf(text, key, span, (each.at, each.to), entry)


FORMAT = Format(read, retarget)
