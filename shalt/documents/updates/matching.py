"""Finds each node in its three versions: the source, the record and the existing output."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from shalt.documents.outline import Frame, Node, Path, dotted
from shalt.documents.plurals import general_form
from shalt.documents.updates.alignment import Item, align
from shalt.documents.updates.record import Recorded
from shalt.structures.errors import ShaltError

_Version = TypeVar("_Version", Node, Recorded)


class MismatchError(ShaltError):
    """The existing output cannot be matched to the source with certainty."""

    def __init__(self, cause: str, at: int = 0) -> None:
        super().__init__(cause)
        self.at = at


@dataclass(eq=False, slots=True)
class Match:
    source: Node | None = None
    recorded: Recorded | None = None
    existing: Node | None = None
    path: Path = ()
    children: "list[Match]" = field(default_factory=list)
    """In the order of the output."""
    is_deleted: bool = False
    """A person took it out of a document, and its source is as it was; or it is optional."""
    displaced: "Match | None" = None
    """What had its key, when that was another kind of node."""

    def walk(self) -> "Iterator[Match]":
        yield self
        for child in self.children:
            yield from child.walk()


def match(source: Node, recorded: Recorded | None, existing: Node | None, is_prose: bool) -> Match:
    root = Match(source, recorded if existing else None, existing)
    _descend(root, is_prose)
    return root


def content(node: Node) -> str:
    """What a translated node says, by which it is known again."""
    if node.children is not None:
        return "\n".join(map(content, node.children))
    return node.entry.held.text if node.entry else node.frame.head


def source_content(node: Node | Recorded) -> str:
    if node.children is not None:
        inner = (each for each in node.children if not _is_foreign(each))
        return "\n".join(map(source_content, inner))
    if isinstance(node, Recorded):
        return node.frame.head if node.source is None else node.source
    return node.entry.source if node.entry else node.frame.head


def recorded_content(node: Recorded) -> str:
    if node.children is not None:
        return "\n".join(
            recorded_content(each) for each in node.children if each.status != "deleted"
        )
    return next(each for each in (node.kept, node.wrote, node.frame.head) if each is not None)


def _is_foreign(node: Node | Recorded) -> bool:
    return isinstance(node, Recorded) and node.status in ("added", "orphan")


def _kind(node: Node | Recorded) -> str:
    if node.children is not None:
        return "group"
    return "text" if (node.source if isinstance(node, Recorded) else node.entry) is not None else ""


def shape(node: Node | Recorded) -> str:
    marker = re.sub(r"\d+\.", "1.", re.sub(r"^\s*[*+]\s", "-", node.frame.head))
    return _kind(node) and _kind(node) + re.sub(r"""\s[^<>]*=[^<>]*|\s""", "", marker)


def _descend(parent: Match, is_prose: bool) -> None:
    versions = parent.source, parent.existing
    if parent.source and parent.existing and parent.recorded is None:
        _check_lists(parent.path, parent.source, parent.existing)
    sources, existing = ((each and each.children) or [] for each in versions)
    records = (parent.recorded and parent.recorded.children) or []
    in_source = [
        Match(node, path=(*parent.path, _step(node, at))) for at, node in enumerate(sources)
    ]
    in_record = _with_record(in_source, records)
    in_existing = _with_existing(parent, in_source, in_record, existing, is_prose)
    for each in dict.fromkeys([*in_source, *in_existing]):
        if each.existing and not each.source:
            each.path = (*parent.path, _step(each.existing, len(sources)))
        if each.source and each.recorded and not each.existing:
            is_same = source_content(each.source) == source_content(each.recorded)
            each.is_deleted = is_prose and is_same
        if each.source and each.source.is_optional and parent.existing and not each.existing:
            each.is_deleted = True
        if not each.is_deleted:
            _reconcile(each, is_prose)
            _descend(each, is_prose)
    parent.children = _ordered(in_source, in_record, in_existing)


def _step(node: Node, at: int) -> str | int:
    return at if node.key is None else node.key


def _placed(nodes: Sequence[_Version]) -> list[_Version]:
    return [each for each in nodes if each.key is None]


def _check_lists(path: Path, source: Node, existing: Node) -> None:
    """With no record, nothing but their places ties the items of a list to their sources."""
    ours, theirs = (_placed(each.children or []) for each in (source, existing))
    if not theirs or not any(map(_kind, ours)):
        return
    if path and len(ours) != len(theirs):
        cause = f"{dotted(path)} has {len(theirs)} items, and {len(ours)} in the source"
        raise MismatchError(cause, existing.span[0])
    differing = (b for a, b in zip(ours, theirs, strict=False) if shape(a) != shape(b))
    if (first := next(differing, None)) or len(ours) != len(theirs):
        at = (first or theirs[min(len(ours), len(theirs) - 1)]).span[0]
        raise MismatchError("it has another shape than the source", at)


def _with_record(in_source: list[Match], records: list[Recorded]) -> list[Match]:
    by_key = {each.path[-1]: each for each in in_source if isinstance(each.path[-1], str)}
    placed = [each for each in in_source if isinstance(each.path[-1], int)]
    old = [each for each in _placed(records) if not _is_foreign(each)]
    items = [
        Item(source_content(each.source), shape(each.source)) for each in placed if each.source
    ]
    found = align([Item(source_content(each), shape(each)) for each in old], items).old
    by_place = {old[place]: placed[at] for at, place in found.items()}
    matches = []
    for record in records:
        each = (
            by_place.get(record) if record.key is None else by_key.pop(record.key, None)
        ) or Match()
        each.recorded = record
        matches.append(each)
    return matches


def _with_existing(
    parent: Match, in_source: list[Match], in_record: list[Match], nodes: list[Node], is_prose: bool
) -> list[Match]:
    by_key = {each.recorded.key: each for each in in_record if each.recorded}
    by_key |= {each.source.key: each for each in in_source if each.source}
    placed = _placed(nodes)
    if parent.recorded is None:
        unkeyed = (each for each in in_source if isinstance(each.path[-1], int))
        by_place = dict(zip(placed, unkeyed, strict=False))
    else:
        by_place = _by_record(parent, in_record, placed, is_prose)
    matches = []
    for node in nodes:
        each = (by_place.get(node) if node.key is None else by_key.get(node.key)) or Match()
        each.existing = node
        matches.append(each)
    return matches


def _by_record(
    parent: Match, in_record: list[Match], nodes: list[Node], is_prose: bool
) -> dict[Node, Match]:
    records = [(each, each.recorded) for each in in_record if each.recorded]
    records = [(each, record) for each, record in records if record.key is None]
    old = [(each, record) for each, record in records if not record.status]
    found, new = dict[Node, Match](), []
    # What a person added or deleted before is known only by its very text.
    aside = dict[str, list[Match]]()
    for each, record in records:
        if record.status:
            aside.setdefault(recorded_content(record), []).append(each)
    live = {recorded_content(record) for _, record in old}
    for node in nodes:
        if (text := content(node)) not in live and aside.get(text):
            found[node] = aside[text].pop(0)
        else:
            new.append(node)
    alignment = align(
        [Item(recorded_content(record), shape(record)) for _, record in old],
        [Item(content(node), shape(node)) for node in new],
    )
    if not alignment.is_certain and not is_prose and parent.existing:
        cause = f"{dotted(parent.path) or 'the list'} has gained or lost items among edited ones"
        raise MismatchError(cause, parent.existing.span[0])
    return found | {new[at]: old[place][0] for at, place in alignment.old.items()}


def _reconcile(each: Match, is_prose: bool) -> None:
    """Gives the three versions one kind, or else leaves out those that differ."""
    _flatten_plural(each)
    source, recorded, existing = each.source, each.recorded, each.existing
    kinds = {_kind(version) for version in (source, recorded, existing) if version}
    if is_prose and kinds == {"text", "group"}:
        # A line that has gained or lost a block.
        for version in (source, recorded, existing):
            if version and version.children is None:
                _regroup(version)
    elif is_prose and kinds == {"text"} and existing and (model := recorded or source):
        _recut(existing, model.frame)
    elif source and existing and _kind(source) != _kind(existing):
        is_blank = not _kind(existing) and re.search(r"(?:null|~|:)\s*$", existing.frame.head)
        if is_blank or (recorded and _kind(recorded) == _kind(existing)):
            each.displaced = Match(None, recorded, existing, each.path)
            each.recorded = each.existing = None
            _descend(each.displaced, is_prose)
        elif kinds >= {"text", "group"} and not general_form(existing):
            cause = f"{dotted(each.path)} holds another kind of value than in the source"
            raise MismatchError(cause, existing.span[0])
        else:
            each.source = None


def _flatten_plural(each: Match) -> None:
    """A language with one form may write a plural as a plain text."""
    source, existing = each.source, each.existing
    if source and existing and existing.entry and (form := general_form(source)):
        source.entry, source.body, source.children = form.entry, form.body, None
        source.frame = existing.frame
        if each.recorded and each.recorded.children:
            was = next((m for m in each.recorded.children if m.key == form.key), None)
            each.recorded = replace(was, key=source.key, frame=existing.frame) if was else None


def _regroup(node: Node | Recorded) -> None:
    """Makes it a group of one."""
    gap, node.frame = node.frame.gap, node.frame._replace(gap="")
    if isinstance(node, Recorded):
        node.children, node.source = [replace(node)], None
    else:
        node.children, node.body, node.entry, node.joint = [replace(node)], "", None, ""
    node.frame = Frame(gap)


def _recut(node: Node, frame: Frame) -> None:
    """A block's translation may hold what its format reads as frame, such as a heading's anchor."""
    if node.entry and node.frame.tail.endswith(frame.tail):
        rest = node.body + node.frame.tail
        node.body = node.entry.source = rest.removesuffix(frame.tail).rstrip()
        node.frame = node.frame._replace(tail=rest[len(node.body) :])


def _ordered(
    in_source: list[Match], in_record: list[Match], in_existing: list[Match]
) -> list[Match]:
    """The source's order, unless a person has made another and the source has not."""
    base = in_record or in_source
    common = {
        each
        for each in base
        if each.source and each.existing and not (each.recorded and each.recorded.status)
    }
    ours, was, theirs = (
        [m for m in order if m in common] for order in (in_source, base, in_existing)
    )
    if theirs != was == ours:
        return _woven(in_existing, in_source)
    return _woven(in_source, in_existing)


def _woven(skeleton: list[Match], other: list[Match]) -> list[Match]:
    """What only `other` has goes after the node that it follows there."""
    after: dict[Match | None, list[Match]] = {}
    anchor, inside = None, set(skeleton)
    for each in other:
        if each in inside:
            anchor = each
        else:
            after.setdefault(anchor, []).append(each)
    result, waiting = list[Match](), after.get(None, [])
    for each in skeleton:
        # A new row belongs to the table above, and comes before a paragraph added below that.
        if not (result and waiting and not each.existing and _spacing(each) < _spacing(waiting[0])):
            result += waiting
            waiting = []
        result.append(each)
        waiting = waiting + after.get(each, [])
    return result + waiting


def _spacing(each: Match) -> int:
    node = each.existing or each.source
    return node.frame.gap.count("\n") if node else 0
