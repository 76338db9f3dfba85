"""What `check` finds in the rows."""

from collections.abc import Sequence
from typing import NamedTuple

from shalt.languages import other_language
from shalt.messages import Message
from shalt.service.editor import chips
from shalt.structures.findings import Finding
from shalt.translator import Translator


class Pair(NamedTuple):
    source: Message
    target: str
    to: str


def findings_of(translator: Translator, pairs: Sequence[Pair]) -> list[list[dict[str, str]]]:
    """A row with no translation has none."""
    filled = [each for each in pairs if each.target.strip()]
    read = [(source, source.reread(target)) for source, target, _ in filled]
    compared = iter(translator.compared(read, [other_language(each.to) for each in filled]))
    return [_shown(each, next(compared)[0]) if each.target.strip() else [] for each in pairs]


def _shown(pair: Pair, findings: list[Finding]) -> list[dict[str, str]]:
    """The check cannot name a file's own tags, as the chips do."""
    of_chips = [
        Finding("placeholder" if each.breaks_program else "markup", each.message)
        for each in chips.faults(pair.source, pair.target)
    ]
    others = [each for each in findings if each.kind not in ("placeholder", "markup")]
    return [{"kind": each.kind, "message": each.message} for each in of_chips + others]
