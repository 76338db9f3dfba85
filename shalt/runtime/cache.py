"""The cache of compiled knowledge: keyed by content, written atomically, safe to lose."""

import atexit
import contextlib
import functools
import hashlib
import os
import pickle
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar, cast

import platformdirs

T = TypeVar("T")


def digest(contents: Iterable[Path | str]) -> str:
    """A key for these files' bytes and these strings."""
    hashed = hashlib.sha256()
    for content in contents:
        hashed.update(content.read_bytes() if isinstance(content, Path) else content.encode())
        hashed.update(b"\0")
    return hashed.hexdigest()[:20]


def cache_folder() -> Path:
    return Path(os.environ.get("SHALT_CACHE") or platformdirs.user_cache_dir("shalt"))


def cached_file(name: str, key: str, write: Callable[[Path], object]) -> Path:
    """The file that `write` makes for this key. It is made again if missing or damaged."""
    stem = f"{name}-{key}"
    try:
        return _sound(cache_folder(), stem) or _make(cache_folder(), stem, write)
    except OSError:
        return _sound(_scratch_folder(), stem) or _make(_scratch_folder(), stem, write)


def cached(name: str, key: str, build: Callable[[], T]) -> T:
    """The value that `build` returns for this key, which must cover the building code too."""
    path = cached_file(name, key, lambda path: path.write_bytes(pickle.dumps(build())))
    return cast(T, pickle.loads(path.read_bytes()))


def _sound(folder: Path, stem: str) -> Path | None:
    # A file's name ends in its checksum, so one rename publishes both.
    for path in folder.glob(f"{stem}.*"):
        if path.suffix[1:] == _checksum(path):
            return path
    return None


def _make(folder: Path, stem: str, write: Callable[[Path], object]) -> Path:
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".making-") as workshop:
        draft = Path(workshop) / stem
        write(draft)
        return draft.replace(folder / f"{stem}.{_checksum(draft)}")


def _checksum(path: Path) -> str:
    checksum = 0
    with contextlib.suppress(OSError), path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return f"{checksum:08x}"


@functools.cache
def _scratch_folder() -> Path:
    """Stands in, for the life of this process, for a cache folder that cannot be written."""
    folder = tempfile.mkdtemp(prefix="shalt-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
