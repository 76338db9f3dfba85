"""Writes a file whole or not at all."""

import os
import shutil
import uuid
from pathlib import Path

from shalt.structures.errors import ShaltError


def save(path: Path, data: bytes) -> None:
    """Replaces the file in one step, keeping its permissions and any link to it."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device cannot be replaced.
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise ShaltError(f"{path}: cannot be written: {error.strerror}") from None


def _replace(path: Path, data: bytes) -> None:
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".shalt-{uuid.uuid4().hex}")
    try:
        with draft.open("xb") as stream:
            if path.exists():
                shutil.copymode(path, draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
