"""One segment of a file, and what the source, the record and the existing output say of it."""

from dataclasses import dataclass, field
from typing import Literal

from shalt.documents.outline import Entry, Node, Target, dotted
from shalt.documents.updates.matching import Match
from shalt.documents.updates.record import Recorded, Retired

State = Literal["new", "machine", "edited", "changed"]
"""It has no translation; Shalt's own; a person's; or one of an earlier source."""


@dataclass(eq=False, slots=True)
class Row:
    """Plural forms are parted by `outline.FORMS`. `key` is unique in its file."""

    key: str
    context: str
    source_line: int
    line: int
    """In the translated file; 0 while that does not have it."""
    source: str
    target: Target | None
    state: State
    entry: Entry
    match: Match = field(repr=False)
    confidence: float | None = None
    notes: list[str] = field(default_factory=list)
    """Why it needs a look."""
    wrote: str | None = None
    """Shalt's own translation, which a person may have changed since."""
    earlier: "Earlier | None" = None
    """The person's translation from which a new one starts."""
    is_written: bool = False
    """Its target is not the one that the existing output holds."""
    is_withheld: bool = False
    is_given: bool = False
    """Its target is the one that a bilingual source holds."""


@dataclass(eq=False, slots=True)
class Earlier:
    retired: Retired
    wrote: str | None = None
    entry: Entry | None = None


def held(node: Node | None, is_bilingual: bool) -> Target | None:
    """The translation in a node of a translated file."""
    entry = node and node.entry
    target = entry and (entry.target if is_bilingual else entry.held)
    return target if target and target.text.strip("\0 \t\r\n") else None


def is_own(target: Target, recorded: Recorded | None) -> bool:
    """Whether Shalt wrote it, and nobody has changed or approved it since."""
    if recorded is None or recorded.kept == target.text:
        return False
    return target[:2] == (recorded.wrote, recorded.draft)


def translated_source(each: Match, is_bilingual: bool) -> str | None:
    """What the existing translation was made of, if that is known."""
    recorded, entry = each.recorded, each.existing.entry if each.existing else None
    if is_bilingual and entry:
        # Where a file is its own source, only the record shows that a source was edited.
        is_untouched = recorded and entry.held.text == (recorded.kept or recorded.wrote)
        return recorded.source if recorded and is_untouched else entry.source
    return recorded.source if recorded else None


def earlier_of(each: Match, is_bilingual: bool) -> Earlier | None:
    """A person's translation in the existing output, with the source that it translates."""
    target, recorded = held(each.existing, is_bilingual), each.recorded
    if not (target and each.existing and each.existing.entry) or is_own(target, recorded):
        return None
    source = translated_source(each, is_bilingual) or ""
    entry = each.existing.entry if is_bilingual and each.existing.entry.source == source else None
    wrote = recorded.wrote if recorded and recorded.source == source else None
    return Earlier(Retired(dotted(each.path), source, target.text), wrote, entry)


def row_of(each: Match, entry: Entry, lines: tuple[int, int], is_bilingual: bool) -> Row:
    key, recorded = dotted(each.path), each.recorded
    target = held(each.existing, is_bilingual)
    row = Row(key, entry.context_at(each.path), *lines, entry.source, target, "new", entry, each)
    if target is None:
        return row
    was = translated_source(each, is_bilingual) or entry.source
    if was != entry.source:
        row.state, row.earlier = "changed", earlier_of(each, is_bilingual)
        return row
    row.state = "machine" if is_own(target, recorded) else "edited"
    if recorded and recorded.source == was:
        row.wrote = recorded.wrote
        is_untouched = target[:2] == (recorded.kept or recorded.wrote, recorded.draft)
        if is_untouched:
            row.confidence, row.notes = recorded.confidence, list(recorded.notes)
            row.is_withheld = recorded.withheld
    return row
