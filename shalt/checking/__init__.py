"""Checks the translations in files: each pair by itself, and then the pairs of a file together."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from shalt.checking.consistency import Consistency
from shalt.checking.reports import Report
from shalt.documents.pairing import Paired
from shalt.messages import Message
from shalt.structures.errors import ShaltError
from shalt.structures.findings import KINDS, NOT_CHECKED
from shalt.translator import Translator


def selected(only: Collection[str] = (), skip: Collection[str] = ()) -> frozenset[str]:
    """Either may hold several kinds between commas."""
    wanted, unwanted = (
        {kind.strip() for each in given for kind in each.split(",")} for given in (only, skip)
    )
    if unknown := (wanted | unwanted).difference(KINDS):
        raise ShaltError(f"unknown kind {min(unknown)!r}: choose from {', '.join(KINDS)}")
    return frozenset(wanted or KINDS) - unwanted


def check_pairs(
    translator: Translator,
    pairs: Iterable[Paired],
    kinds: Collection[str] = KINDS,
    notice: Callable[[str], None] = lambda _: None,
) -> Iterator[Report]:
    """By file and line. `notice` hears of each pair that could not be checked."""
    for _, run in groupby(pairs, attrgetter("file")):
        own, reports = [each for each in run if each.target.strip()], []
        consistency = Consistency(translator.workspace.knowledge())
        sources = [Message(each.source, ["wrapped", *each.syntaxes]) for each in own]
        read = [(one, one.reread(each.target)) for one, each in zip(sources, own, strict=True)]
        compared = translator.compared(read, [each.language for each in own])
        for pair, (findings, said) in zip(own, compared, strict=True):
            reports += [Report.of(pair, each) for each in findings]
            consistency.add(pair, said)
        for each in sorted([*reports, *consistency.reports()], key=attrgetter("line")):
            if each.kind == NOT_CHECKED:
                notice(str(each))
            elif each.kind in kinds:
                yield each
