"""Cuts a sequence into batches."""

from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


def batched(items: Sequence[T], size: int) -> list[Sequence[T]]:
    """As `itertools.batched`, which Python 3.11 lacks, but in a list of slices."""
    return [items[start : start + size] for start in range(0, len(items), size)]
