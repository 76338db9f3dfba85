"""What a format tells of a file: a tree of nodes that covers its text, with entries at the leaves.

A catalog's module gives a `Format`, whose `read` builds the tree with `leaf` and `group`.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shalt.documents.job import Job
from shalt.documents.segments import Segment
from shalt.formats import xml
from shalt.messages.model import Count, Part
from shalt.structures.records import Span

FORMS = "\0"
"""Parts the plural forms in one text, as it does in gettext. No file holds it."""

Later = Callable[[], str | None]
"""A translation, once the job has run. None if it is withheld."""


class Target(NamedTuple):
    text: str
    is_draft: bool = False
    """To be marked for review, where the format can say so."""
    is_approved: bool = False
    """By a person, in the workbench."""


@dataclass(eq=False)
class Entry:
    """A text to translate. Each format's subclass says how to write a translation of it."""

    source: str
    context: str | None = None
    """None stands for its key."""
    target: Target | None = None
    """What a bilingual file holds beside the source."""
    category: str = ""
    """The plural category whose form it is."""
    is_annotated: bool = False
    """A person has left a remark in the part that `written` replaces."""
    is_partial: bool = False
    """Its target has gaps, which `translation` fills."""
    is_obsolete: bool = False
    syntaxes: Sequence[str] = ()
    """Those that its format or its flags call for, by their names in `shalt.messages`."""
    settled: str = ""
    """The translation that its neighbours call for. Only what the user taught goes before it."""

    @property
    def held(self) -> Target:
        """What it says, if its file is a translation."""
        return self.target or Target(self.source)

    def translation(self, job: Job) -> Later:
        """Adds its segments to the job."""
        if job.is_translated(self.source):
            return lambda: self.source
        return self.segment(self.source, job, count_of(self.category)).given_out

    def segment(self, source: str | Sequence[Part], job: Job, count: Count = None) -> Segment:
        """A catalog's message may have an accelerator, and lines wrapped for the source code."""
        return job.add(source, None, ["wrapped", *self.syntaxes], prose=False, count=count)

    def is_sure(self, translation: str, segments: Sequence[Segment]) -> bool:
        """Whether it needs no review, being just what the user taught."""
        return all(each.from_memory for each in segments)

    def written(self, target: Target, earlier: "Entry | None") -> str:
        """The node's body for this target. `earlier` is the entry that the target comes from."""
        return target.text

    def head_for(self, target: Target, head: str) -> str:
        """The node's head, without what it said of the translation that this one replaces."""
        return head

    def forms_of(self, target: str) -> list[list[Part]]:
        """A target in pieces, one for each of the segments that `translation` adds."""
        return [[form] for form in target.split(FORMS)]

    def refreshed(self, existing: "Entry", body: str) -> str:
        """The body of its existing translation, with what is new in the source."""
        return body

    def plain(self, text: str) -> str:
        """A source or a target as the memory holds it, without the file's own markup."""
        return text

    def context_at(self, path: "Path") -> str:
        steps = (str(each) for each in path if each != "")
        return ".".join(steps) if self.context is None else self.context


class XmlText(Entry):
    """The text of an element that holds no other."""

    def written(self, target: Target, earlier: Entry | None) -> str:
        return xml.escape(target.text)


class Frame(NamedTuple):
    """What stands round a node's body or children."""

    gap: str = ""
    """The white space and any comma before it."""
    lead: str = ""
    """The comments above it."""
    head: str = ""
    tail: str = ""


@dataclass(eq=False, slots=True)
class Node:
    """One with neither an entry nor children is all in its head, and is never translated."""

    key: str | None
    """None if it is known by its place, as a paragraph or an item of an array is."""
    span: Span
    frame: Frame
    body: str = ""
    entry: Entry | None = None
    children: "list[Node] | None" = None
    joint: str = "\n"
    """What may part two of its children."""
    is_plural: bool = False
    """Its children are keyed by plural categories."""
    has_zero: bool = False
    """Its program picks the form `zero` for a count of 0 in any language."""
    is_optional: bool = False
    """A translation need not have it, so it is not added to one that lacks it."""

    def text(self) -> str:
        inner = "".join(child.frame.gap + child.text() for child in self.children or ())
        return self.frame.lead + self.frame.head + self.body + inner + self.frame.tail

    def walk(self, path: "Path" = ()) -> "Iterator[tuple[Path, Node]]":
        for index, child in enumerate(self.children or ()):
            own = (*path, index if child.key is None else child.key)
            yield own, child
            yield from child.walk(own)


Path = tuple[str | int, ...]


class Outline(NamedTuple):
    root: Node
    language: str = ""
    """The tag of the language that the file says it holds; of the targets, if it has both."""


@dataclass(frozen=True, slots=True)
class Format:
    read: Callable[[str, Job], Outline]
    retarget: Callable[[str, Job, str], str] = field(default=lambda text, *_: text)
    """A source with the target's language tags and plural forms, given any existing output."""
    read_output: Callable[[str, Job, Collection[str]], Outline] | None = None
    """Only for a document. It also takes the texts that the record expects there."""
    is_bilingual: bool = False
    is_keyed_by_source: bool = False
    """A changed source is a new key, so its earlier translation is found by likeness."""
    retired: Callable[[Node], str] | None = None
    """How to set aside a person's entry that the source no longer has."""
    spelling: Callable[[str], Callable[[str], str]] = field(default=lambda _: str)
    """How to respell a new body, given the existing output or else the source."""


def count_of(category: str) -> Count:
    return "one" if category == "one" else "many" if category == "other" else None


def leaf(text: str, key: str | None, span: Span, body: Span, entry: Entry | None) -> Node:
    if entry is None:
        return fixed_node(text, key, span)
    frame = Frame(head=text[span[0] : body[0]], tail=text[body[1] : span[1]])
    return Node(key, span, frame, text[body[0] : body[1]], entry)


def fixed_node(text: str, key: str | None, span: Span) -> Node:
    return Node(key, span, Frame(head=text[span[0] : span[1]]))


def group(
    text: str,
    key: str | None,
    span: Span,
    inner_at: int,
    children: Iterable[Node],
    separator: str = "",
) -> Node:
    """A node round others. Each child takes the comments above it, and one that ends its line."""
    nodes, (at, to), seen = list(children), span, Counter[str]()
    if nodes and (banner := text.rfind("\n\n", inner_at, nodes[0].span[0])) >= 0:
        inner_at += len(text[inner_at:banner].rstrip())
    done, blank = inner_at, " \t\r\n" + separator
    for node, limit in zip(nodes, [*(each.span[0] for each in nodes[1:]), to], strict=False):
        between, done = text[done : node.span[0]], node.span[1]
        lead = between.lstrip(blank)
        remark = _REMARK.match(text, done, limit)
        tail = node.frame.tail + (remark[0] if remark else "")
        node.frame = Frame(between[: len(between) - len(lead)], lead, node.frame.head, tail)
        done = remark.end() if remark else done
        if node.key is not None:
            seen[node.key] += 1
            node.key += f" ({seen[node.key]})" if seen[node.key] > 1 else ""
    first = nodes[0].frame.gap if nodes else ""
    joint = separator + (first if "\n" in first else " " if separator else "\n")
    frame = Frame(head=text[at:inner_at], tail=text[done:to])
    return Node(key, span, frame, children=nodes, joint=joint)


def whole(text: str, children: Iterable[Node], inner_at: int = 0, separator: str = "") -> Node:
    return group(text, "", (0, len(text)), inner_at, children, separator)


def dotted(path: Path) -> str:
    steps = (f"[{each}]" if isinstance(each, int) else f".{each}" for each in path if each != "")
    return "".join(steps).removeprefix(".")


_REMARK = re.compile(r"[ \t]*+(?:(?:#(?!~)|//).*|/\*.*?\*/|<!--.*?-->)(?=[ \t\r]*\n)")
