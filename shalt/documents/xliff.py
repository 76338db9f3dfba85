"""XLIFF 1.2 and 2.0. A source or a target is its element's content, as the file has it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Later, Node, Outline, Target, group, leaf, whole
from shalt.documents.segments import Segment, fixed, spliced
from shalt.documents.xliff_inlines import parts_of
from shalt.formats import xliff, xml
from shalt.formats.xliff import Unit
from shalt.formats.xml import Element
from shalt.messages.model import Part, written

# For an exact memory match, and for all else. XLIFF 2.0 has no state for review but the first.
_STATES_1 = {"state": "translated"}, {"state": "needs-review-translation"}
_STATES_2 = {"state": "translated", "subState": None}, {
    "state": "initial",
    "subState": "shalt:needs-review",
}  # fmt: skip
_HOLDERS = ("file", "body", "group", "unit")


@dataclass(eq=False, kw_only=True)
class _Unit(Entry):
    unit: Unit
    text: str
    language: str
    is_preserved: bool

    def translation(self, job: Job) -> Later:
        """A source that a tool has cut into segments keeps them, and those that are translated."""
        text, source = self.text, self.unit.holder.child("seg-source") or self.unit.source
        filled = {
            each.get("mid"): each for each in xliff.segments(self.unit.target) if each.content
        }
        pieces: list[str | Segment] = []
        done = source.inner_at
        for each in xliff.segments(source) or [source]:
            given = filled.get(each.get("mid")) if self.is_partial else None
            pieces.append(text[done : each.inner_at])
            parts = list(parts_of(each, text, self.is_preserved))
            pieces.append(given.inner(text) if given else self.segment(parts, job))
            done = each.inner_to
        pieces.append(text[done : source.inner_to])

        def content() -> str | None:
            if any(each.is_withheld for each in pieces if isinstance(each, Segment)):
                return None
            return "".join(
                each if isinstance(each, str) else written(each.parts, xml.escape)
                for each in pieces
            )

        return content

    def written(self, target: Target, earlier: Entry | None) -> str:
        is_same = isinstance(earlier, _Unit) and earlier.source == self.source
        return (earlier if isinstance(earlier, _Unit) and is_same else self)._with(target)

    def head_for(self, target: Target, head: str) -> str:
        tag = xml.TAG.match(head)
        if not tag or not re.search(r"\sapproved\s*=", tag[0]):
            return head
        approved = {"approved": "yes" if target.is_approved else "no"}
        return xml.with_attributes(tag[0], approved) + head[tag.end() :]

    def forms_of(self, target: str) -> list[list[Part]]:
        whole = xml.parse(target, "", fragment=True)
        pieces = xliff.segments(whole) or [whole]
        return [list(parts_of(each, target, self.is_preserved)) for each in pieces]

    def plain(self, text: str) -> str:
        return xliff.plain(xml.parse(text, "", fragment=True))

    def _with(self, given: Target) -> str:
        text, (holder, source, target) = self.text, self.unit[:3]
        is_modern = holder.name == "segment"
        state = (_STATES_2 if is_modern else _STATES_1)[given.is_draft]
        state = {**state, "state": "final"} if given.is_approved else state
        name = source.tag.removesuffix("source") + "target"
        values: dict[str, str | None] = {} if is_modern else dict(state)
        if target is None:
            before = text[holder.inner_at : source.at]
            indent, tag = before[len(before.rstrip()) :], f"<{name}>"
            values |= {"xml:space": "preserve"} if source.get("xml:space") == "preserve" else {}
        else:
            indent, tag = "", re.sub(r"\s*/>$", ">", text[target.at : target.inner_at])
            if not target.get("xml:lang", self.language).lower().startswith(self.language):
                values["xml:lang"] = self.language
        element = f"{indent}{xml.with_attributes(tag, values)}{xml.sound(given.text)}</{name}>"
        at, to = _target_span(self.unit)
        if not is_modern:
            return text[_body_span(self.unit, text)[0] : at] + element
        opening = xml.with_attributes(text[holder.at : holder.inner_at], state)
        return opening + text[holder.inner_at : at] + element + text[to : holder.to]


def read(text: str, job: Job) -> Outline:
    root = xliff.parse(text, job.name)
    language = next((each.get(name) for each, name in _language_holders(root)), "")
    nodes = _nodes(root, text, job, is_locked=False, space=root.get("xml:space"))
    return Outline(whole(text, nodes, root.inner_at), language)


def retarget(text: str, job: Job, existing: str) -> str:
    edits = [
        fixed(each.at, each.inner_at, xml.with_attributes(each.start_tag(text), {name: job.to}))
        for each, name in _language_holders(xliff.parse(text, job.name))
        if not each.get(name).lower().startswith(job.to)
    ]
    return spliced(text, edits)


def _language_holders(root: Element) -> list[tuple[Element, str]]:
    if root.get("version").startswith("2"):
        return [(root, "trgLang")]
    return [(file, "target-language") for file in root.children("file")]


def _nodes(parent: Element, text: str, job: Job, is_locked: bool, space: str) -> Iterator[Node]:
    elements = parent.children(*_HOLDERS, "trans-unit", "segment")
    for each in elements:
        locked = each.get("translate", "no" if is_locked else "yes") == "no"
        own_space, span = each.get("xml:space", space), (each.at, each.to)
        # Tools name the one file of a catalog as they please.
        is_lone_file = each.name == "file" and len(elements) == 1
        name = "" if is_lone_file else each.get("original") or each.get("id") or each.get("resname")
        key = name or each.name
        if each.name in _HOLDERS:
            yield group(text, key, span, each.inner_at, _nodes(each, text, job, locked, own_space))
        elif source := each.child("source"):
            unit = Unit(each, source, each.child("target"), (), locked)
            owner = parent if each.name == "segment" else each
            context = owner.get("resname") or owner.get("name") or owner.get("id")
            is_preserved = source.get("xml:space", own_space) == "preserve"
            entry = _Unit(
                "", context, unit=unit, text=text, language=job.to, is_preserved=is_preserved
            )
            yield leaf(text, key, span, _body_span(unit, text), _filled(entry))


def _filled(entry: _Unit) -> _Unit:
    """One that is locked or has no text gets no source, and so is never translated."""
    unit, text = entry.unit, entry.text
    if not unit.is_locked and xliff.plain(unit.source).strip():
        entry.source = unit.source.inner(text)
    if unit.target and not _is_open(unit):
        entry.target = Target(unit.target.inner(text), not unit.is_finished)
        entry.is_partial = not all(each.content for each in xliff.segments(unit.target))
    return entry


def _is_open(unit: Unit) -> bool:
    """Whether it has no translation. Some tools copy the source into a new target."""
    target = xliff.plain(unit.target).strip()
    is_new = unit.state in ("new", "needs-translation", "initial")
    is_copy = (
        is_new and not unit.holder.get("subState") and target == xliff.plain(unit.source).strip()
    )
    return not target or (is_copy and unit.holder.get("approved") != "yes")


def _target_span(unit: Unit) -> tuple[int, int]:
    end = (unit.holder.child("seg-source") or unit.source).to
    return (unit.target.at, unit.target.to) if unit.target else (end, end)


def _body_span(unit: Unit, text: str) -> tuple[int, int]:
    """The target with the space before it. In 2.0 it is the segment, whose tag has the state."""
    if unit.holder.name == "segment":
        return unit.holder.at, unit.holder.to
    at, to = _target_span(unit)
    return unit.holder.at + len(text[unit.holder.at : at].rstrip()), to


FORMAT = Format(read, retarget, is_bilingual=True, is_keyed_by_source=True)
