"""XLIFF 1.2 and 2.0. Targets and their states are spliced into the file."""

import re
from collections.abc import Iterator
from functools import partial

from shalt.documents.job import Job
from shalt.documents.messages import Message, check_language
from shalt.documents.segments import Edit, Kind, Mark, Part, fixed, written
from shalt.documents.text import on_one_line
from shalt.formats import xliff, xml
from shalt.formats.xliff import Unit
from shalt.formats.xml import Element, Remark

# For an exact memory match, and for all else. XLIFF 2.0 has no state for review but the first.
_STATES_1 = {"state": "translated"}, {"state": "needs-review-translation"}
_STATES_2 = {"state": "translated"}, {"state": "initial", "subState": "shalt:needs-review"}
_INDENTED_LINE = re.compile(r"\n[ \t]")


def edits(text: str, job: Job) -> Iterator[Edit]:
    root = xliff.parse(text, job.name)
    is_modern = root.get("version").startswith("2")
    attribute = "trgLang" if is_modern else "target-language"
    earlier = _earlier(job)
    for file in [root] if is_modern else root.children("file"):
        units = [unit for unit in xliff.units(file) if not unit.is_locked]
        done = [xliff.plain(unit.target) for unit in units if not _is_open(unit)]
        check_language(job, file.get(attribute), done)
        if not file.get(attribute).lower().startswith(job.to):
            tag = xml.with_attributes(text[file.at : file.inner_at], {attribute: job.to})
            yield fixed(file.at, file.inner_at, tag)
        job.summary.kept += len(done)
        for unit in filter(_is_open, units):
            yield from _Target(text, unit, is_modern, job).edits(earlier.get(unit.key[-3:]))


def _is_open(unit: Unit) -> bool:
    """Whether it has no translation. Some tools copy the source into a new target."""
    target = xliff.plain(unit.target).strip()
    is_new = unit.state in ("new", "needs-translation", "initial") and not unit.holder.get(
        "subState"
    )
    is_copy = is_new and target == xliff.plain(unit.source).strip()
    return unit.holder.get("approved") != "yes" and (not target or is_copy)


def _earlier(job: Job) -> dict[tuple[str, ...], Unit]:
    """The approved units of the file that the output replaces."""
    if not job.previous:
        return {}
    units = xliff.units(xliff.parse(job.previous, f"the existing output for {job.name}"))
    return {unit.key[-3:]: unit for unit in units if unit.is_approved}


class _Target:
    def __init__(self, text: str, unit: Unit, is_modern: bool, job: Job) -> None:
        self._text, self._unit, self._is_modern, self._job = text, unit, is_modern, job
        self._pieces: list[str | Message] = []
        self._content: str | None = None
        self._state: dict[str, str] = {}

    def edits(self, earlier: Unit | None) -> Iterator[Edit]:
        holder, source, target = self._unit[:3]
        segmented = holder.child("seg-source")
        if earlier and earlier.target:
            self._job.summary.kept += 1
            self._content = self._job.previous[earlier.target.inner_at : earlier.target.inner_to]
            self._state = {"state": earlier.state or "translated"}
        elif xliff.plain(source).strip():
            self._collect(segmented or source)
        else:
            return
        if self._is_modern:
            yield Edit(holder.at, holder.inner_at, self._segment_tag)
        end = (segmented or source).to
        at, to = (target.at, target.to) if target else (end, end)
        yield Edit(at, to, partial(self._written, self._text[at:to]))

    def _collect(self, source: Element) -> None:
        """A source that a tool has cut into segments keeps them."""
        done = source.inner_at
        marked = [each for each in source.find("mrk") if each.get("mtype") == "seg"]
        for each in marked or [source]:
            message = Message(self._job, list(self._parts(each)))
            self._pieces += [self._text[done : each.inner_at], message]
            done = each.inner_to
        self._pieces.append(self._text[done : source.inner_to])

    def _parts(self, element: Element) -> Iterator[Part]:
        text = self._text
        spaces = (each.get("xml:space") for each in self._unit[:2] if isinstance(each, Element))
        is_preserved = "preserve" in spaces
        for each in element.content:
            if isinstance(each, str):
                yield (
                    on_one_line(each) if _INDENTED_LINE.search(each) and not is_preserved else each
                )
            elif isinstance(each, Remark):
                yield Mark(Kind.SILENT, each.raw)
            elif each.name in ("g", "pc", "mrk") and each.content and not _is_protected(each):
                yield Mark(Kind.OPEN, text[each.at : each.inner_at], each.name)
                yield from self._parts(each)
                yield Mark(Kind.CLOSE, text[each.inner_to : each.to], each.name)
            else:
                yield _mark(each, text[each.at : each.to])

    def _settle(self) -> str | None:
        """The target's content, if it gets any."""
        messages = [each for each in self._pieces if isinstance(each, Message)]
        if self._content is None and all(each.parts() for each in messages):
            self._content = "".join(
                each if isinstance(each, str) else written(each.parts() or (), xml.escape)
                for each in self._pieces
            )
            sure, unsure = _STATES_2 if self._is_modern else _STATES_1
            self._state = sure if all(each.from_memory for each in messages) else unsure
        return self._content

    def _segment_tag(self) -> str:
        self._settle()
        holder = self._unit.holder
        return xml.with_attributes(self._text[holder.at : holder.inner_at], self._state)

    def _written(self, unchanged: str) -> str:
        if (content := self._settle()) is None:
            return unchanged
        holder, source, target = self._unit[:3]
        name = source.tag.removesuffix("source") + "target"
        values = {} if self._is_modern else dict(self._state)
        if target is None:
            before = self._text[holder.inner_at : source.at]
            indent, tag = before[len(before.rstrip()) :], f"<{name}>"
            values |= {"xml:space": "preserve"} if source.get("xml:space") == "preserve" else {}
        else:
            indent, tag = "", re.sub(r"\s*/>$", ">", self._text[target.at : target.inner_at])
            if not target.get("xml:lang", self._job.to).lower().startswith(self._job.to):
                values["xml:lang"] = self._job.to
        return f"{indent}{xml.with_attributes(tag, values)}{content}</{name}>"


def _is_protected(element: Element) -> bool:
    return element.get("mtype") == "protected" or element.get("translate") == "no"


def _mark(element: Element, raw: str) -> Mark:
    name, identity = element.name, element.get("id")
    if name in (*xliff.STARTS, *xliff.ENDS):
        partner = element.get("rid") or element.get("startRef") or identity
        return Mark(Kind.OPEN if name in xliff.STARTS else Kind.CLOSE, raw, f"#{partner}")
    if element.get("ctype") == "lb" or element.get("subType") == "xlf:lb":
        return Mark(Kind.BREAK, raw)
    # Angular writes a pair of tags as two placeholders.
    if tag := re.fullmatch(r"(START|CLOSE)_(\w+?)(?:_\d+)?", identity):
        return Mark(Kind.OPEN if tag[1] == "START" else Kind.CLOSE, raw, tag[2])
    if name in xliff.PLACEHOLDERS or _is_protected(element):
        return Mark(Kind.WORD, raw, spellings=(xliff.spelling(element),))
    return Mark(Kind.SILENT, raw)
