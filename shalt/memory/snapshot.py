"""The counts of the user's cases at one moment, for one source language."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shalt.cases.counts import Counts, Source, add_counts
from shalt.memory.models import StoredCase
from shalt.memory.store import BATCH, KEYS, Revision, Store, revision_in, unpack
from shalt.runtime.batches import batched
from shalt.runtime.cache import cache_folder, cached_file, digest
from shalt.runtime.tables import LAYOUT, Table, compile_table

MAX_RECENT = 1000
"""More cases than this are compiled into a table in the cache, rather than read at each start."""


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A compiled table of the older cases, and in memory what has changed since."""

    revision: Revision | None = None
    table: Table | None = None
    changes: Counts = field(default_factory=dict)
    newest: dict[str, int] = field(default_factory=dict)
    """For each key, the one case that counts."""
    last: int = 0
    recent: int = 0

    def __bool__(self) -> bool:
        return bool(self.newest)

    @property
    def cases(self) -> Source:
        """A few cases are a plain dictionary, in which the search's many misses cost least."""
        return self if self.table else self.changes

    def get(self, key: str, /) -> dict[str, float] | None:
        row, change = self.table.get(key) if self.table else None, self.changes.get(key)
        if change is None:
            return row
        merged = {key: row} if row else {}
        add_counts(merged, {key: change})
        return merged.get(key)


def refreshed(old: Snapshot, store: Store, language: str) -> Snapshot:
    with store.database.reading() as session:
        if session is None:
            return Snapshot()
        now = revision_in(session)
        if old.revision is None or (old.revision.identity, old.revision.era) != (
            now.identity,
            now.era,
        ):
            old = Snapshot()
        rows = _rows(session, language, after=old.last)
        if old.recent + len(rows) > MAX_RECENT:
            rows = _rows(session, language, after=0) if old.last else rows
            old = _compiled(session, now, language, rows)
            rows = [row for row in rows if row[0] > old.last]
        newest = {**old.newest, **{key: number for number, key, *_ in rows}}
        added = {newest[key] for _, key, *_ in rows}
        superseded = {old.newest[key] for _, key, *_ in rows if key in old.newest}
        # Rows are copied before they change, since other threads may be reading the old snapshot.
        changes, copied = dict(old.changes), set[str]()
        for sign, ids in ((-1, superseded), (1, added)):
            for counts in _counts(session, language, ids):
                changes.update({key: dict(changes.get(key, ())) for key in counts.keys() - copied})
                copied.update(counts)
                add_counts(changes, counts, sign)
        last = rows[-1][0] if rows else old.last
        return Snapshot(now, old.table, changes, newest, last, old.recent + len(rows))


def discard_compiled(identity: str) -> None:
    """Removes a database's tables from the cache, so that what it forgot is not kept there."""
    _discard(cache_folder().glob(f"user-{identity}-*"))


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def _rows(session: Session, language: str, after: int) -> list[tuple[int, str, object, str]]:
    key = KEYS[language]
    query = sa.select(StoredCase.id, key, StoredCase.learned_at, StoredCase.learner)
    return list(
        session.execute(query.where(StoredCase.id > after, key != "").order_by(StoredCase.id))
    )


def _counts(session: Session, language: str, ids: Iterable[int]) -> Iterator[Counts]:
    for batch in batched(sorted(ids), BATCH):
        query = sa.select(StoredCase.derived).where(StoredCase.id.in_(batch))
        yield from (
            unpack(derived, language) for derived in session.scalars(query.order_by(StoredCase.id))
        )


def _compiled(
    session: Session, now: Revision, language: str, rows: Sequence[tuple[int, str, object, str]]
) -> Snapshot:
    """The table that the cache has, if few cases have come since; otherwise a new one."""
    name = f"user-{now.identity}-{language}"
    existing = list(cache_folder().glob(f"{name}-*"))
    sizes = [int(path.name.split("-")[3]) for path in existing]
    size = max((n for n in sizes if 0 <= len(rows) - n <= MAX_RECENT // 2), default=len(rows))
    newest = {key: number for number, key, *_ in rows[:size]}

    def write(path: Path) -> None:
        total: Counts = {}
        for counts in _counts(session, language, newest.values()):
            add_counts(total, counts)
        compile_table(path, total.items())
        _discard(existing)

    cases = (f"{n} {key} {at} {learner}" for n, key, at, learner in rows[:size])
    key = digest([LAYOUT, str(now.era), *cases])
    table = Table(cached_file(f"{name}-{size}", key, write))
    return Snapshot(now, table, {}, newest, rows[size - 1][0])
