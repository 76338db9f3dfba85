"""Keeps an output and its record in step on disk, wherever a run is killed.

Both are first written under other names. Moving the output into place is the one step that
decides: while its draft exists the old record holds, and from then on the new one does.
"""

from pathlib import Path
from typing import NamedTuple

from shalt.formats.decoding import read_bytes
from shalt.formats.saving import reported, save, write_draft
from shalt.structures.errors import ShaltError


class Stored(NamedTuple):
    """None for what does not exist."""

    output: bytes | None = None
    record: bytes | None = None


def record_path(output: Path) -> Path:
    return _beside(output, "")


def load(output: Path) -> Stored:
    pending = _beside(output, "-next")
    is_decided = pending.exists() and not _beside(output, "-output").exists()
    record = pending if is_decided else record_path(output)
    try:
        # A record holds both languages, so it may be past the limit of a file.
        noted = record.read_bytes() if record.is_file() else None
    except OSError as error:
        raise ShaltError(f"{record}: {error.strerror}") from None
    return Stored(read_bytes(output) if output.is_file() else None, noted)


def store(output: Path, old: Stored, new: Stored, *, is_damaged: bool = False) -> None:
    """`old` is what `load` gave. A damaged record is set aside, as it may hold people's text."""
    draft, pending, record = (_beside(output, each) for each in ("-output", "-next", ""))
    if load(output) != old:
        raise ShaltError(f"{output}: it changed while it was being translated; run again")
    with reported(output):
        if draft.exists():
            pending.unlink(missing_ok=True)
            draft.unlink()
        elif pending.exists():
            pending.replace(record)
        if is_damaged and old.record:
            save(_beside(output, "-damaged"), old.record)
        if new.output is None or new.output == old.output:
            if new.record is not None and new.record != old.record:
                save(record, new.record)
        elif new.record is None:
            save(output, new.output)
        else:
            write_draft(draft, new.output, like=output)
            write_draft(pending, new.record, like=output)
            draft.replace(output.resolve())
            pending.replace(record)


def _beside(output: Path, ending: str) -> Path:
    real = output.resolve() if output.is_symlink() else output
    return real.with_name(f".{real.name}.shalt{ending}")
