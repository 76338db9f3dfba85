"""The record of a translated file: each node's source, what Shalt wrote, and what a person did.

It is a text of stanzas, in the source's order, so that version control merges it line by line.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shalt.documents.outline import Frame
from shalt.structures.errors import ShaltError

VERSION = 1

_BANNER = "# Shalt's record of the file beside it. Commit the two together."
_END = "# End."


@dataclass(eq=False, slots=True)
class Recorded:
    key: str | None
    frame: Frame = field(default_factory=Frame)
    """As the source had it."""
    source: str | None = None
    wrote: str | None = None
    kept: str | None = None
    """A person's text, as last seen."""
    draft: bool = False
    confidence: float | None = None
    notes: list[str] = field(default_factory=list)
    """Why it needs a look, until someone changes it."""
    withheld: bool = False
    status: str = ""
    """`added` or `deleted` by a person, or `orphan` if the source no longer has it."""
    children: "list[Recorded] | None" = None


class Retired(NamedTuple):
    """A person's text that the file no longer holds."""

    key: str
    source: str
    text: str


@dataclass(slots=True)
class Record:
    language: str
    root: Recorded
    retired: list[Retired] = field(default_factory=list)

    def nodes(self) -> list[Recorded]:
        return [node for _, node in _walk(self.root, [])]


_BLANK = Recorded(None)
_FIELDS: dict[str, type] = {
    "source": str, "wrote": str, "kept": str, "draft": bool, "confidence": float, "notes": list,
    "withheld": bool, "status": str,
}  # fmt: skip


def dumps(record: Record) -> bytes:
    stanzas: list[dict[str, Any]] = [{"version": VERSION, "language": record.language}]
    for path, node in _walk(record.root, []):
        stanza: dict[str, Any] = {"group" if node.children is not None else "key": path}
        values = ((name, getattr(node, name)) for name in _FIELDS)
        stanza |= {name: value for name, value in values if value != getattr(_BLANK, name)}
        stanzas.append(stanza | ({"frame": node.frame} if any(node.frame) else {}))
    for each in record.retired:
        stanzas.append({"retired": each.key, "source": each.source, "text": each.text})
    written = (
        "\n".join(
            f"{name}: {json.dumps(value, ensure_ascii=False)}" for name, value in each.items()
        )
        for each in stanzas
    )
    return "\n\n".join([_BANNER, *written, _END + "\n"]).encode("utf-8", "backslashreplace")


def sources(record: Record) -> list[tuple[list[str | None], str]]:
    """What only a change of the source file changes."""
    nodes = _walk(record.root, [])
    return [(path, each.source) for path, each in nodes if each.source and each.status != "orphan"]


def loads(data: bytes, output: str) -> Record:
    name = f"the record of {output}"
    try:
        text = data.decode("utf-8-sig")
    except UnicodeError:
        raise ShaltError(f"{name} is damaged: it is not UTF-8") from None
    if not text.rstrip().endswith(_END):
        raise ShaltError(f"{name} is damaged: its end is missing")
    record, stack = Record("", Recorded("", children=[])), list[Recorded]()
    for number, stanza in _stanzas(text, name):
        try:
            if not record.language:
                record.language = _checked(stanza["language"], str)
                if stanza["version"] != VERSION:
                    raise ShaltError(f"{name} is of a later release")
            elif "retired" in stanza:
                texts = (stanza[each] for each in ("retired", "source", "text"))
                record.retired.append(Retired(*(_checked(each, str) for each in texts)))
            else:
                _attach(stanza, stack)
        except (LookupError, TypeError):
            raise ShaltError(
                f"{name} is damaged at line {number}: this is no entry of a record"
            ) from None
    if not stack:
        raise ShaltError(f"{name} is damaged: it has no entries")
    record.root = stack[0]
    return record


def _walk(node: Recorded, path: list[str | None]) -> Iterator[tuple[list[str | None], Recorded]]:
    yield path, node
    for child in node.children or ():
        yield from _walk(child, [*path, child.key])


def _stanzas(text: str, name: str) -> Iterator[tuple[int, dict[str, Any]]]:
    start, stanza = 0, dict[str, Any]()
    for number, line in enumerate([*text.split("\n"), ""], 1):
        label, _, value = line.partition(": ")
        if line.strip() and not line.startswith("#"):
            try:
                if label in stanza:
                    raise ValueError
                stanza[label], start = json.loads(value), start or number
            except (ValueError, RecursionError):
                raise ShaltError(
                    f"{name} is damaged at line {number}: cannot read {line[:40]!r}"
                ) from None
        elif stanza:
            yield start, stanza
            start, stanza = 0, {}


def _attach(stanza: dict[str, Any], stack: list[Recorded]) -> None:
    """`stack` holds the groups that are open."""
    path = _checked(stanza["group"] if "group" in stanza else stanza["key"], list)
    node = Recorded(
        _checked(path[-1], str | None) if path else "",
        Frame(*(_checked(each, str) for each in stanza.get("frame", ()))),
        children=[] if "group" in stanza else None,
        **{name: _checked(stanza[name], kind) for name, kind in _FIELDS.items() if name in stanza},
    )
    node.notes = [_checked(each, str) for each in node.notes]
    if path:
        _checked(stack[len(path) - 1].children, list).append(node)
    elif stack or node.children is None:
        raise LookupError
    stack[len(path) :] = [node]


def _checked(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value
