"""Translates the rows that need it, from a person's earlier wording where there is one."""

from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz import fuzz, process

from shalt.documents.job import Job
from shalt.documents.outline import Later, Target
from shalt.documents.prose import Block
from shalt.documents.summary import LOW_CONFIDENCE, Summary
from shalt.documents.updates.revision import revised
from shalt.documents.updates.rows import Earlier, Row

_ALIKE = 60
"""Of 100, as in msgmerge."""
_MOST_COMPARISONS = 100_000_000


def find_earlier(rows: Sequence[Row], loose: Sequence[Earlier], by_likeness: bool) -> None:
    """Gives each row the best of the translations whose own source has changed or gone."""
    by_source = {each.retired.source: each for each in loose}
    by_key = {each.retired[:2]: each for each in loose}
    by_likeness = by_likeness and len(rows) * len(loose) <= _MOST_COMPARISONS
    sources = [source for source, each in by_source.items() if each.entry]
    for row in rows:
        same = by_key.get((row.key, row.source)) or by_source.get(row.source)
        row.earlier = same or row.earlier
        if by_likeness and not row.earlier:
            near = process.extractOne(row.source, sources, scorer=fuzz.ratio, score_cutoff=_ALIKE)
            row.earlier = by_source[near[0]] if near else None


class Draft:
    """The translation of one row, from before the job runs until after."""

    def __init__(self, row: Row, job: Job) -> None:
        self._row, self._job = row, job
        job.context = row.context
        existing = row.match.existing.entry if row.match.existing else None
        is_partial = row.state == "edited" and existing is not None and existing.is_partial
        self._fresh = (existing if existing and is_partial else row.entry).translation(job)
        self._is_partial = is_partial or row.entry.is_partial
        self._own, self._faults = job.take(), job.take_warnings()
        self._before = self._of_earlier_source()
        self.segments = self._own + job.take()
        job.take_warnings()

    def _of_earlier_source(self) -> Later:
        row, earlier = self._row, self._row.earlier
        if earlier is None or earlier.wrote or isinstance(row.entry, Block):
            return lambda: earlier.wrote if earlier else None
        entry = earlier.entry or replace(row.entry, source=earlier.retired.source)
        return entry.translation(self._job)

    def settle(self, summary: Summary, least: float) -> None:
        row, own, fresh = self._row, self._own, self._fresh()
        if row.entry.settled and not all(each.from_memory for each in own):
            summary.segments, own, fresh = summary.segments + 1, [], row.entry.settled
        faults = [*self._faults, *(fault for each in own for fault in each.faults)]
        faults += self._job.take_warnings()
        summary.warnings += [f"{self._job.name}:{row.source_line}: {each}" for each in faults]
        row.confidence = round(min((each.confidence for each in own), default=1.0), 2)
        row.notes = list(
            dict.fromkeys([*faults, *(note for each in own for note in each.warnings)])
        )
        row.is_withheld = fresh is None or any(each.is_withheld for each in own)
        if any(each.confidence < (least or LOW_CONFIDENCE) for each in own) and not faults:
            row.notes.append("low confidence" + ", so left untranslated" * row.is_withheld)
        for each in own:
            summary.segments += 1
            summary.memory_matches += each.from_memory
            summary.low_confidence += each.confidence < (least or LOW_CONFIDENCE)
            summary.withheld += each.is_withheld
            summary.unknown_words.update(each.unknown_words)
        if self._is_partial and fresh is None:
            return
        is_sure = row.entry.is_sure(fresh or "", own) and not faults
        row.target = Target(fresh, not is_sure) if fresh else None
        row.state, row.wrote, row.is_written = "machine", fresh, True
        if self._is_partial:
            row.state, row.wrote = "edited", None
        elif row.earlier:
            self._revise(row.earlier, fresh, is_sure)

    def _revise(self, earlier: Earlier, fresh: str | None, is_sure: bool) -> None:
        row, (_, old, theirs) = self._row, earlier.retired
        if old.split() == row.source.split():
            row.target, row.state = Target(theirs, is_draft=True), "edited"
            row.confidence, row.is_withheld = None, False
            is_moved = old == row.source or row.key != earlier.retired.key
            row.notes = ["a person's translation of the same text was taken over"] * is_moved
            return
        row.notes.insert(0, "the source changed under a person's translation")
        if fresh and not is_sure:
            text = revised(old, theirs, row.source, self._before(), fresh)
            self._job.take_warnings()
            row.target, row.state = Target(text, True), "machine" if text == fresh else "edited"
