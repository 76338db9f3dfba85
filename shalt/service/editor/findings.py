"""What `check` finds in the rows."""

from collections.abc import Sequence
from typing import NamedTuple

from shalt.messages import Message
from shalt.service.editor import chips
from shalt.translator import Translator


class Pair(NamedTuple):
    source: Message
    target: str
    to: str


def findings_of(translator: Translator, pairs: Sequence[Pair]) -> list[list[dict[str, str]]]:
    found = (chips.faults(source, target) if target.strip() else [] for source, target, _ in pairs)
    return [[{"kind": each.kind, "message": each.message} for each in own] for own in found]
