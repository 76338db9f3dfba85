"""Writes a file whole or not at all."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from shalt.structures.errors import ShaltError


def save(path: Path, data: bytes) -> None:
    """Replaces the file in one step, keeping its permissions and any link to it."""
    with reported(path):
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device cannot be replaced.
            return
        real = path.resolve()
        draft = real.with_name(f".shalt-{uuid.uuid4().hex}")
        try:
            write_draft(draft, data, like=real)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


def write_draft(draft: Path, data: bytes, like: Path) -> None:
    """A new file with the permissions of another, safely on the disk."""
    if not draft.parent.exists():
        draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as stream:
        if like.exists():
            shutil.copymode(like, draft)
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


@contextlib.contextmanager
def reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ShaltError(f"{path}: cannot be written: {error.strerror}") from None
