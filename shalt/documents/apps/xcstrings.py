"""Apple's string catalogs, which hold every language in one file."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from shalt.documents.apps.strings import syntaxes_of
from shalt.documents.job import Job
from shalt.documents.outline import (
    Entry,
    Format,
    Later,
    Node,
    Outline,
    Target,
    count_of,
    group,
    leaf,
    whole,
)
from shalt.documents.plurals import wanted_categories
from shalt.documents.segments import Edit, fixed, spliced
from shalt.formats import json as syntax
from shalt.formats.decoding import place
from shalt.formats.json import Value
from shalt.messages.model import Kind, Mark, Part, written
from shalt.structures.errors import ShaltError

_NAMES = ("localizations", "variations", "substitutions", "plural", "stringUnit")
"""The steps of a path that say nothing of which string it leads to."""


@dataclass(eq=False, kw_only=True)
class _Unit(Entry):
    unit: Value
    text: str

    def translation(self, job: Job) -> Later:
        parts: list[Part] = []
        for piece in self.source.split("%arg"):
            count = Mark(Kind.WORD, "%arg", sort="placeholder", is_count=True, spellings=("%lld",))
            parts += [count, piece]
        segment = self.segment(parts[1:], job, count_of(self.category))
        return lambda: None if segment.is_withheld else written(segment.parts)

    def written(self, target: Target, earlier: Entry | None) -> str:
        unit = {"state": "needs_review" if target.is_draft else "translated", "value": target.text}
        return _dumped(unit, self.text, self.unit.key_at)


def read(text: str, job: Job) -> Outline:
    top = syntax.parse(text, job.name)
    strings, language = _strings(top, job)
    nodes = [
        _holder(each, text, (_string(string, text, language, job) for string in each.members or ()))
        if each is strings
        else _fixed(each, text)
        for each in top.members or ()
    ]
    return Outline(whole(text, nodes, top.at + 1, ","), job.to)


def retarget(text: str, job: Job, existing: str) -> str:
    """Gives each string a localization in the target language, in the state `new`."""
    strings, language = _strings(syntax.parse(text, job.name), job)
    edits = []
    for string in filter(lambda each: _is_wanted(each, text), strings.members or ()):
        holder = string.get("localizations")
        if text[(holder or string).at] != "{":
            where = place(job.name, text, (holder or string).at)
            raise ShaltError(f"{where}: malformed string catalog: expected an object")
        if not string.get("localizations", job.to):
            source = string.get("localizations", language)
            model = json.loads(text[source.at : source.to]) if source else _new(string.key)
            blank = {job.to: _blank(model, job.to)}
            edits.append(_added(holder or string, blank if holder else {_NAMES[0]: blank}, text))
    return spliced(text, edits)


def _strings(top: Value, job: Job) -> tuple[Value, str]:
    strings, language = top.get("strings"), top.get("sourceLanguage")
    if not (strings and strings.members is not None and language and language.string):
        raise ShaltError(f"{job.name}: not a string catalog: it lacks sourceLanguage or strings")
    if not language.string.startswith(job.source):
        raise ShaltError(f"{job.name}: its sourceLanguage is {language.string}, not {job.source}")
    return strings, language.string


def _is_wanted(string: Value, text: str) -> bool:
    flag = string.get("shouldTranslate")
    return string.members is not None and bool(string.key) and not (flag and text[flag.at] == "f")


def _string(string: Value, text: str, language: str, job: Job) -> Node:
    holder, source = string.get("localizations"), string.get("localizations", language)
    if not (holder and _is_wanted(string, text)):
        return _fixed(string, text)

    def node(value: Value, source: Value | None, path: tuple[str, ...]) -> Node:
        if value.members is None or value.key == "stringSet":
            return _fixed(value, text)
        if value.key != "stringUnit":
            members = ((each, _counterpart(source, each)) for each in value.members)
            return _holder(value, text, (node(*each, (*path, value.key or "")) for each in members))
        words = _text(source, "value") if source else string.key or ""
        context = ".".join([string.key or "", *(each for each in path[1:] if each not in _NAMES)])
        entry = _Unit(words, context, unit=value, text=text, category=path[-1] * ("plural" in path))
        entry.syntaxes, state = syntaxes_of(words), _text(value, "state")
        if (said := _text(value, "value")) and (state, said) != ("new", words):
            entry.target = Target(said, state != "translated")
        return leaf(text, value.key, (value.key_at, value.to), (value.at, value.to), entry)

    languages = (
        node(each, source, ()) if each.key == job.to else _fixed(each, text)
        for each in holder.members or ()
    )
    members = (
        _holder(each, text, languages) if each is holder else _fixed(each, text)
        for each in string.members or ()
    )
    return _holder(string, text, members)


def _counterpart(source: Value | None, member: Value) -> Value | None:
    """Where the source does not vary as the target does, its general form stands for it."""
    if source is None:
        return None
    general = source.get("variations", "plural", "other", "stringUnit")
    if member.key == "stringUnit":
        return source.get("stringUnit") or general
    return source.get(member.key or "") or source.get("other") or source


def _text(unit: Value, key: str) -> str:
    return (found.string or "") if (found := unit.get(key)) else ""


def _holder(value: Value, text: str, nodes: Iterator[Node]) -> Node:
    return group(text, value.key, (value.key_at, value.to), value.at + 1, nodes, ",")


def _fixed(value: Value, text: str) -> Node:
    return leaf(text, value.key, (value.key_at, value.to), (value.at, value.to), None)


def _new(text: Any) -> dict[str, Any]:
    return {"stringUnit": {"state": "new", "value": text}}


def _blank(model: Any, language: str, key: str = "") -> Any:
    if not isinstance(model, dict):
        return model
    if key == "stringUnit":
        return {**model, "state": "new"}
    if key == "plural" and "other" in model:
        wanted = sorted(wanted_categories(model, language, has_zero=True))
        model = {each: model.get(each, model["other"]) for each in wanted}
    return {name: _blank(each, language, name) for name, each in model.items()}


def _added(holder: Value, member: dict[str, Any], text: str) -> Edit:
    """Xcode sorts the members of an object."""
    members, [key] = holder.members or [], member
    written = _dumped(member, text, holder.key_at)[1:-1]
    if not members:
        return fixed(holder.at + 1, holder.to - 1, written)
    if earlier := [each for each in members if (each.key or "") < key]:
        return fixed(earlier[-1].to, earlier[-1].to, "," + written.rstrip())
    return fixed(holder.at + 1, holder.at + 1, written.rstrip() + ",")


def _dumped(value: Any, text: str, key_at: int) -> str:
    """As Xcode writes it, unless the member at `key_at` shares its line."""
    start = max(0, key_at - 200)
    if not (line := re.search(r"\n[ \t]*\Z", text[start:key_at])):
        return json.dumps(value, ensure_ascii=False)
    dumped = json.dumps(value, ensure_ascii=False, indent=2, separators=(",", " : "))
    return dumped.replace("\n", line[0])


FORMAT = Format(read, retarget, is_bilingual=True)
