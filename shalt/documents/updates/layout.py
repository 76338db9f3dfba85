"""Writes the output from its matched nodes, and notes what was written."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from shalt.documents.outline import Format, Frame, Node, dotted
from shalt.documents.updates.matching import Match, content
from shalt.documents.updates.merging import merged
from shalt.documents.updates.record import Recorded, Retired
from shalt.documents.updates.rows import Row, earlier_of, held


class Orphan(NamedTuple):
    """A person's translation that stays in a catalog, though the source has just lost its entry."""

    retired: Retired


Pieces = list[str | Row | Retired | Orphan]
"""The text, with each row and orphan before its body, and each retired text where it stood."""


class Layout:
    def __init__(
        self, format: Format, rows: Mapping[Match, Row], model: str, is_in_place: bool
    ) -> None:
        """New text is spelled as in `model`."""
        self._format, self._rows, self._is_in_place = format, rows, is_in_place
        self._spelled = format.spelling(model)

    def written(self, each: Match) -> tuple[Pieces, Recorded | None]:
        """No pieces of text if it is left out."""
        source, recorded, existing = each.source, each.recorded, each.existing
        if each.is_deleted:
            return [], replace(recorded, status="deleted") if recorded else None
        if source is None:
            return self._without_source(each) if existing else ([], None)
        lead, head, tail, lost = self._frame(each, source)
        noted = Recorded(source.key, source.frame)
        pieces: Pieces = [*lost, *(self._retired(each.displaced) if each.displaced else ())]
        inner: Pieces = []
        if source.children is not None:
            inner, noted.children = self._children(each)
        elif row := self._rows.get(each):
            inner = self._body(row, source, noted)
            if row.is_written and row.target and not row.is_given:
                head = row.entry.head_for(row.target, head)
        elif source.entry:
            inner, noted.source = [(existing or source).body], source.entry.source
            noted.kept = content(existing or source)
        elif source.key is None and head != source.frame.head:
            noted.kept = head
        elif source.key is not None and self._is_in_place:
            # Such as a catalog's other languages, which have no second version to merge with.
            return [*pieces, lead, head, tail], None
        return [*pieces, lead, head, *inner, tail], noted

    def _frame(self, each: Match, source: Node) -> tuple[str, str, str, list[Retired]]:
        ours, existing = source.frame, each.existing
        if existing is None or (existing.children == [] and existing.text().endswith("/>")):
            return ours.lead, ours.head, ours.tail, []
        base, theirs = each.recorded.frame if each.recorded else ours, existing.frame
        lead, _ = merged(base.lead, ours.lead, theirs.lead, theirs_win=True)
        head, lost_head = merged(base.head, ours.head, theirs.head)
        tail, lost_tail = merged(base.tail, ours.tail, theirs.tail)
        new, old = source.entry, existing.entry
        if self._format.is_bilingual and new and old and new.source != old.source:
            # The head holds the source, and what was said of the translation of that.
            head, lost_head = ours.head, ""
        lost = [Retired(dotted(each.path), "", text) for text in (lost_head, lost_tail) if text]
        return lead, head, tail, [text for text in lost if any(map(str.isalpha, text.text))]

    def _body(self, row: Row, source: Node, noted: Recorded) -> Pieces:
        entry, existing, target = row.entry, row.match.existing, row.target
        old = existing.entry if existing else None
        is_same = old and (not self._format.is_bilingual or old.source == entry.source)
        is_copy = not self._format.is_bilingual and target and target.text == entry.source
        if row.is_written and (row.is_given or is_copy):
            body = source.body
        elif row.is_written and target:
            body = entry.written(target, old or (row.earlier.entry if row.earlier else None))
            body = self._spelled(body)
        elif existing and old and is_same and (not row.is_written or self._format.is_bilingual):
            body = entry.refreshed(old, existing.body)
        else:
            body, target = source.body, held(source, self._format.is_bilingual)
        noted.source, noted.confidence, noted.notes = row.source, row.confidence, row.notes
        noted.wrote, noted.withheld = row.wrote, row.is_withheld
        if target:
            noted.draft = target.is_draft and self._format.is_bilingual
            noted.kept = target.text if row.state == "edited" else None
            noted.wrote = row.wrote if row.state == "edited" else target.text
        lost = row.earlier.retired if row.earlier else None
        own = earlier_of(row.match, self._format.is_bilingual) if row.is_written else None
        gone = dict.fromkeys(filter(None, [lost, own.retired if own else None]))
        is_lost = row.is_written and not (old and old.is_partial and is_same)
        retired = [each for each in gone if is_lost and each.text != (target and target.text)]
        return [*retired, row, body]

    def _children(self, parent: Match) -> tuple[Pieces, list[Recorded]]:
        pieces: Pieces = []
        noted: dict[Match, Recorded] = {}
        gaps, last = _Gaps(parent), None
        is_aside = self._format.retired is not None
        for each in sorted(parent.children, key=lambda each: is_aside and _is_orphan(each)):
            own, record = self.written(each)
            if any(isinstance(piece, str) for piece in own):
                pieces.append(gaps.between(last, each))
                last = each
            pieces += own
            if record:
                noted[each] = record
        order = sorted(noted, key=lambda each: gaps.source_places.get(each, len(parent.children)))
        return pieces, [noted[each] for each in order]

    def _without_source(self, each: Match) -> tuple[Pieces, Recorded | None]:
        existing, recorded = each.existing, each.recorded
        assert existing is not None
        if recorded is None or recorded.status == "added":
            if existing.key is None:
                return [existing.text()], Recorded(None, kept=content(existing), status="added")
            is_blank = existing.entry and not self._is_persons(each)
            return ([] if is_blank and self._format.is_bilingual else [self._aside(existing)]), None
        if not self._is_persons(each):
            return [], None
        if existing.key is None:
            return self._remains(each, existing, recorded)
        noted = replace(recorded, status="orphan")
        if existing.children is None:
            earlier = None if recorded.status else earlier_of(each, self._format.is_bilingual)
            return [*([Orphan(earlier.retired)] if earlier else []), self._aside(existing)], noted
        if self._format.retired is None:
            # A part of it, such as a message without its id, might not be sound.
            said = (
                ()
                if recorded.status
                else (earlier_of(m, self._format.is_bilingual) for m in each.walk())
            )
            return [*(Orphan(m.retired) for m in said if m), existing.text()], _orphaned(recorded)
        inner, noted.children = self._children(each)
        return [existing.frame.lead, existing.frame.head, *inner, existing.frame.tail], noted

    def _remains(self, each: Match, node: Node, was: Recorded) -> tuple[Pieces, Recorded | None]:
        """What a person added to a stretch of code stays. Their other text cannot."""
        if node.entry or node.children is not None:
            return list(self._retired(each)), None
        text, lost = merged(was.frame.head, "", node.frame.head)
        retired = [Retired(dotted(each.path), "", lost)] if lost else []
        if not (text := text.strip("\n")):
            return [*retired], None
        return [*retired, text], Recorded(None, kept=text, status="added")

    def _aside(self, node: Node) -> str:
        return self._format.retired(node) if self._format.retired and node.entry else node.text()

    def _is_persons(self, each: Match) -> bool:
        """Whether a node that the source no longer has holds anything of a person's."""
        existing, recorded = each.existing, each.recorded
        if existing is None:
            return False
        if existing.entry and (existing.entry.is_annotated or existing.entry.is_obsolete):
            return True
        if recorded is None and not existing.entry:
            return True
        if recorded and _words(existing.frame) != _words(recorded.frame):
            return True
        is_edited = earlier_of(each, self._format.is_bilingual) is not None
        return is_edited or any(map(self._is_persons, each.children))

    def _retired(self, each: Match) -> Iterator[Retired]:
        existing, recorded = each.existing, each.recorded
        if earlier := earlier_of(each, self._format.is_bilingual):
            yield earlier.retired
        if existing and existing.children is None and (recorded is None or recorded.status):
            if not earlier and existing.key is None:
                yield Retired(dotted(each.path), "", existing.text())
        elif existing and recorded and _words(existing.frame) != _words(recorded.frame):
            text = "".join(existing.frame[1:])
            if any(map(str.isalpha, text)):
                yield Retired(dotted(each.path), "", text)
        for child in each.children:
            yield from self._retired(child)


def _orphaned(node: Recorded) -> Recorded:
    children = node.children and [
        each if each.key is None else _orphaned(each) for each in node.children
    ]
    return replace(node, status="orphan", children=children)


def _is_orphan(each: Match) -> bool:
    return each.source is None and each.existing is not None and each.existing.entry is not None


def _words(frame: Frame) -> list[str]:
    return "".join(frame[1:]).split()


class _Gaps:
    """Chooses the white space between the children of one node."""

    def __init__(self, parent: Match) -> None:
        self._versions = [each for each in (parent.existing, parent.source) if each]
        self._joint = self._versions[-1].joint
        self._before: dict[Node, Node | None] = {}
        self._after: dict[Node | None, Node] = {}
        for version in self._versions:
            nodes = version.children or []
            self._before.update(zip(nodes, [None, *nodes], strict=False))
            self._after.update(pairwise(nodes))
        sources = (parent.source and parent.source.children) or []
        places = {node: at for at, node in enumerate(sources)}
        self.source_places = {each: places[each.source] for each in parent.children if each.source}
        theirs = parent.existing and parent.existing.children
        self._indent = theirs[-1].frame.gap if theirs else ""

    def between(self, last: Match | None, each: Match) -> str:
        source, existing = each.source, each.existing
        is_ours = source and self._follows(source, last.source if last else None, last)
        is_theirs = existing and self._follows(existing, last.existing if last else None, last)
        if existing and is_theirs:
            is_unchanged = each.recorded and each.recorded.frame.gap == existing.frame.gap
            return source.frame.gap if source and is_ours and is_unchanged else existing.frame.gap
        if source and is_ours:
            return self._indented(source.frame.gap)
        if last is None:
            return next(v.children[0].frame.gap for v in self._versions if v.children)
        own = [node for node in (existing, source) if node and self._before.get(node)]
        if own and (own[0].frame.head.strip() or own[0].key is not None):
            return self._indented(own[0].frame.gap)
        following = [self._after[n] for n in (last.existing, last.source) if n in self._after]
        gaps = [node.frame.gap for node in own + following]
        is_wide = self._joint == "\n\n" or not gaps
        return self._indented(self._joint if is_wide else gaps[0])

    def _follows(self, node: Node, other: Node | None, last: Match | None) -> bool:
        return (last is None or other is not None) and self._before.get(node, node) is other

    def _indented(self, gap: str) -> str:
        """As deep as the existing output has its entries."""
        if "\n" in gap and "\n" in self._indent:
            return gap[: gap.rindex("\n")] + self._indent[self._indent.rindex("\n") :]
        return gap
