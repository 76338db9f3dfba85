"""Files of pairs on their way in and out, for the memory and the glossary alike."""

from collections.abc import Sequence
from typing import Any, Literal

from fastapi import Response, UploadFile

from shalt.formats import pairs
from shalt.service.downloads import attachment
from shalt.service.state import name_of
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry

Format = Literal["tmx", "tbx", "xliff", "po", "csv", "tsv", "xlsx"]
EXPORT: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": {"application/octet-stream": {}}}},
}


def imported(file: UploadFile) -> tuple[str, list[Entry], list[str]]:
    """Its name, its entries, and what is wrong with its other rows."""
    name, skipped = name_of(file), list[str]()
    entries = list(pairs.entries_in(file.file.read(), name, skipped.append))
    if not entries:
        raise ShaltError(skipped[0] if skipped else f"{name}: it holds no approved pair")
    return name, entries, skipped


def exported(entries: Sequence[Entry], name: str, format: Format) -> Response:
    return attachment(f"{name}.{format}", pairs.written(entries, format))
