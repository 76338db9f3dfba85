"""Qt Linguist's .ts files."""

import re
from dataclasses import dataclass

from shalt.documents.job import Job
from shalt.documents.outline import (
    FORMS,
    Entry,
    Format,
    Later,
    Node,
    Outline,
    Target,
    group,
    leaf,
    whole,
)
from shalt.documents.segments import fixed, spliced
from shalt.formats import xml
from shalt.formats.xml import Element
from shalt.messages.wording import plural_categories

_BLANK = '<translation type="unfinished"></translation>'


@dataclass(eq=False, kw_only=True)
class _Message(Entry):
    forms: int
    """How many a translation has; 0 unless it is a numerus message."""
    indent: str
    """The white space before its translation, if that has a line of its own."""
    is_missing: bool

    def translation(self, job: Job) -> Later:
        forms = [self.segment(self.source, job, "one")] if self.forms > 1 else []
        forms.append(self.segment(self.source, job, "many" if self.forms else None))
        return lambda: (
            None if any(each.is_withheld for each in forms) else FORMS.join(f.text for f in forms)
        )

    def written(self, target: Target, earlier: Entry | None) -> str:
        forms = [xml.escape(each) for each in target.text.split(FORMS)]
        inner, indent = forms[-1], self.indent and self.indent + "    "
        if self.forms:
            forms = (forms + forms[-1:] * self.forms)[: self.forms - 1] + forms[-1:]
            inner = "".join(f"{indent}<numerusform>{each}</numerusform>" for each in forms)
            inner += self.indent
        state = ' type="unfinished"' * target.is_draft
        return f"{self.indent * self.is_missing}<translation{state}>{inner}</translation>"

    def refreshed(self, existing: Entry, body: str) -> str:
        is_back = existing.is_obsolete and existing.target
        return self.written(existing.held, existing) if is_back else body


def read(text: str, job: Job) -> Outline:
    root = xml.parse_as("TS", "a Qt translation file", text, job.name)
    nodes = (_context(each, text, job) for each in root.children("context"))
    return Outline(whole(text, nodes, root.inner_at), root.get("language"))


def retarget(text: str, job: Job, existing: str) -> str:
    """The file of the source language has its own plurals, which are no translations."""
    root, edits = xml.parse(text, job.name), []
    if root.get("language").startswith(job.to):
        return text
    for message in root.find("message") if existing != text else ():
        own = message.child("translation")
        if own and own.text().strip() and not job.is_translated(own.text()):
            is_copy = own.text() == _text(message, "source")
            if root.get("language").startswith(job.source) or is_copy:
                edits.append(fixed(own.at, own.to, _BLANK))
    tag = xml.with_attributes(root.start_tag(text), {"language": job.to})
    return spliced(text, [fixed(root.at, root.inner_at, tag), *edits])


def retired(node: Node) -> str:
    """As lupdate does it."""
    if node.entry and node.entry.is_obsolete:
        return node.text()
    return re.sub(
        r'<translation(?: type="\w+")?(?=[ />])', '<translation type="vanished"', node.text()
    )


def _context(context: Element, text: str, job: Job) -> Node:
    name, scope = context.child("name"), _text(context, "name")
    nodes = (_message(each, scope, text, job) for each in context.children("message"))
    inner_at = name.to if name and name is context.children()[0] else context.inner_at
    return group(text, scope, (context.at, context.to), inner_at, nodes)


def _message(message: Element, scope: str, text: str, job: Job) -> Node:
    source, own, span = (
        _text(message, "source"),
        message.child("translation"),
        (message.at, message.to),
    )
    note = message.get("id") or _text(message, "comment")
    if not message.children():
        return leaf(text, note, span, span, None)
    last = own or message.children()[-1]
    line = re.search(r"\n[ \t]*\Z", text[message.inner_at : last.at])
    entry = _Message(
        source,
        ".".join(filter(None, [scope, note])),
        syntaxes=["qt-format"],
        forms=len(plural_categories(job.to)) * (message.get("numerus") == "yes"),
        indent=line[0] if line else "",
        is_missing=own is None,
        is_annotated=bool(message.child("translatorcomment")),
    )
    if own:
        forms = own.children("numerusform") or own.children("lengthvariant")[:1] or [own]
        entry.is_obsolete = own.get("type") in ("vanished", "obsolete")
        if any(each.text().strip() for each in forms):
            entry.target = Target(FORMS.join(each.text() for each in forms), bool(own.get("type")))
    key = message.get("id") or (f"{note}\x04{source}" if note else source)
    return leaf(text, key, span, (own.at, own.to) if own else (last.to, last.to), entry)


def _text(parent: Element, name: str) -> str:
    return child.text() if (child := parent.child(name)) else ""


FORMAT = Format(read, retarget, is_bilingual=True, is_keyed_by_source=True, retired=retired)
