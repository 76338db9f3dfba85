"""Where the user's database is. This imports no database library, so asking is cheap."""

import os
from pathlib import Path

import platformdirs

Location = str | os.PathLike[str] | None


def locate(db: Location) -> str | Path:
    """A URL or a SQLite file: that given, or SHALT_DB, or the one in the user's data folder."""
    given = os.fspath(db) if db else os.environ.get("SHALT_DB")
    if not given:
        return Path(platformdirs.user_data_dir("shalt")) / "shalt.db"
    if given.startswith("sqlite:///"):
        given = given.removeprefix("sqlite:///")
    return given if "://" in given else Path(given).expanduser().absolute()


def is_absent(location: str | Path) -> bool:
    """A file is made on the first write, so until then there is nothing to read."""
    return isinstance(location, Path) and not location.exists()
