"""Work that pauses between stages, so that many segments can go through each one together.

That is much faster, as a stage's code and tables then stay in the processor's cache.
"""

from collections.abc import Generator, Iterable
from enum import IntEnum, auto
from typing import TypeVar

Result = TypeVar("Result")


class Stage(IntEnum):
    SUBJECT = auto()
    DISAMBIGUATION = auto()
    TRANSFER = auto()
    MAPPING = auto()
    MAPPING_BACK = auto()
    FRAMES = auto()
    TEMPLATES = auto()
    AGREEING_SLOTS = auto()
    AGREED_TEMPLATES = auto()
    PHRASES = auto()


Staged = Generator[Stage, None, Result]
"""It yields each stage before it starts on that. It may go back to an earlier one."""


def run_abreast(pieces: Iterable[Staged[None]]) -> None:
    """Always takes the earliest stage that some piece is waiting for."""
    waiting = {min(Stage): list(pieces)}
    while waiting:
        for piece in waiting.pop(min(waiting)):
            if stage := next(piece, None):
                waiting.setdefault(stage, []).append(piece)


def finish(piece: Staged[Result]) -> Result:
    """Runs one by itself."""
    try:
        while True:
            next(piece)
    except StopIteration as end:
        result: Result = end.value
        return result
