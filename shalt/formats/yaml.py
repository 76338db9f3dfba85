"""Reads YAML into a tree that knows its places in the text. It builds no objects."""

import re
from dataclasses import dataclass

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from shalt.formats.decoding import check_nesting, place
from shalt.structures.errors import LimitError, ShaltError

MAX_ALIASED = 1_000_000

_PROPERTIES = re.compile(r"(?:[&!]\S*\s+)*")
_OBJECTS = ("!", "tag:yaml.org,2002:python")
_NOT_TEXT = re.compile(r"~?|null|true|false|yes|no|on|off|Null|True|False|NULL|TRUE|FALSE|:\S+")


@dataclass(eq=False, slots=True)
class Value:
    """It runs from `at` to `to`. A mapping's members are its keys and values in turn."""

    at: int
    to: int
    string: str | None = None
    members: "list[Value] | None" = None
    is_mapping: bool = False
    is_flow: bool = False
    is_text: bool = False
    """Of a collection, whether it may hold any."""
    size: int = 1
    """How many values it would have if its aliases were followed."""

    def items(self) -> "list[tuple[Value, Value]]":
        members = self.members or [] if self.is_mapping else []
        return list(zip(members[::2], members[1::2], strict=True))


def parse(text: str, name: str) -> list[Value]:
    """Its documents."""
    try:
        return _documents(text, name)
    except MarkedYAMLError as error:
        where = place(name, text, error.problem_mark.index if error.problem_mark else 0)
        raise ShaltError(f"{where}: malformed YAML: {error.problem}") from None
    except ReaderError as error:
        where = place(name, text, error.position)
        raise ShaltError(f"{where}: malformed YAML: {error.reason}") from None


def _documents(text: str, name: str) -> list[Value]:
    documents: list[Value] = []
    stack: list[tuple[Value, list[Value]]] = [(Value(0, 0, is_text=True), documents)]
    anchors: dict[str, Value] = {}
    aliased = 0
    for event in YAML(typ="safe", pure=True).parse(text):
        at, to = event.start_mark.index, event.end_mark.index
        if isinstance(event, events.CollectionEndEvent):
            value, members = stack.pop()
            value.to = to if value.is_flow or not members else members[-1].to
            value.size += sum(each.size for each in members)
        if not isinstance(event, events.NodeEvent):
            continue
        (parent, siblings), value = stack[-1], Value(at, to)
        if isinstance(event, events.AliasEvent):
            if event.anchor not in anchors:
                raise ShaltError(f"{place(name, text, at)}: malformed YAML: an alias has no anchor")
            value.size = anchors[event.anchor].size
            if (aliased := aliased + value.size) > MAX_ALIASED:
                cause = f"aliases past the limit of {MAX_ALIASED:,} values"
                raise LimitError(f"{place(name, text, at)}: {cause}")
        elif event.anchor:
            anchors[event.anchor] = value
        if isinstance(event, events.ScalarEvent):
            _fill(value, event, text, siblings[-1].to if siblings else at)
            value.is_text &= parent.is_text
        elif isinstance(event, events.CollectionStartEvent):
            value.is_mapping = isinstance(event, events.MappingStartEvent)
            value.members, value.is_flow = [], bool(event.flow_style)
            value.is_text = parent.is_text and not (event.tag or "").startswith(_OBJECTS)
            check_nesting(len(stack), name, text, at)
            stack.append((value, value.members))
        siblings.append(value)
    return documents


def _fill(value: Value, event: events.ScalarEvent, text: str, previous: int) -> None:
    written = text[value.at : value.to]
    value.string, value.to = event.value, value.at + len(written.rstrip())
    if not written:
        # The parser puts a missing value where the next thing starts.
        mark = re.compile(r"\s*[:-]").match(text, previous)
        value.at = value.to = mark.end() if mark else previous
    is_string = event.tag in (None, "!", "tag:yaml.org,2002:str")
    value.is_text = is_string and bool(event.style or not _NOT_TEXT.fullmatch(event.value))


def scalar_at(value: Value, text: str) -> int:
    """Where it starts after its anchor and its tag."""
    return found.end() if (found := _PROPERTIES.match(text, value.at, value.to)) else value.at
