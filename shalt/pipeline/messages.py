"""Translates messages: each goes flat to the core, gets its pairs back, and must pass the guard."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from shalt.knowledge.base import general_lexicon
from shalt.languages import other_language
from shalt.memory.recall import SEVERAL, Query
from shalt.messages import Message, accelerators, branches, writing
from shalt.messages.flattening import Flat, Spell, as_written
from shalt.messages.model import Branch, Kind, Mark, Part, has_words, marks_of, merged
from shalt.pipeline.placement import Placement, realigned, shifted
from shalt.runtime.batches import batched
from shalt.structures.records import Translation

LEFT = "left in the source language: "
"""Starts the warning of a message that no translation was given out for."""
CHUNK = 200
"""Messages whose second tries go to the core together."""


@dataclass(frozen=True, slots=True)
class Core:
    """What translates flat texts into `target`."""

    translate: Callable[[list[Query]], Iterator[Translation]]
    remembers: Callable[[Query], bool]
    target: str


def translate_messages(
    messages: Sequence[Message], contexts: Sequence[str], core: Core
) -> Iterator[Translation]:
    """The first tries are one call, so that they share workers and a document's context."""
    tasks = [*map(partial(_Task, core), messages, contexts)]
    answers = core.translate([query for task in tasks for query in task.queries()])
    for chunk in batched(tasks, CHUNK):
        _settle(chunk, answers, core)
        while again := [task for task in chunk if task.result is None]:
            _settle(again, core.translate([q for task in again for q in task.queries()]), core)
        yield from (task.result for task in chunk if task.result)
    next(answers, None)  # Lets the workers end.


def _settle(tasks: Sequence["_Task"], answers: Iterator[Translation], core: Core) -> None:
    for task in tasks:
        task.take([next(answers) for _ in task.queries()])
    # A learned sentence has no alignment, so its pairs go round their own words' translation.
    labels = list({text: None for task in tasks for text in task.unaligned()})
    found = core.translate([*map(Query, labels)]) if labels else ()
    wordings = {text: [t.text, *t.alternatives] for text, t in zip(labels, found, strict=True)}
    for task in tasks:
        task.settle(wordings)


@dataclass(slots=True)
class _Try:
    """One way to put a message to the core. With no `root`, as it is written."""

    root: Branch | None
    flats: dict[Branch, Flat]
    must_be_taught: bool = False
    key: str = ""
    """Its accelerator."""


class _Task:
    """One message, and the ways to translate it that are left."""

    def __init__(self, core: Core, message: Message, context: str) -> None:
        self._core, self._message, self._context = core, message, context
        self.result: Translation | None = None
        self._answers: list[Translation] = []
        self._placements: dict[Branch, Placement] = {}
        self._tries = self._ways()
        self._try = _Try(None, {})
        self._advance()

    def queries(self) -> list[Query]:
        if self.result:
            return []
        texts = (
            [f.text for f in self._try.flats.values()] if self._try.root else [self._message.text]
        )
        return [Query(text, self._context) for text in texts]

    def take(self, answers: list[Translation]) -> None:
        self._answers, self._placements = answers, {}
        for (branch, flat), answer in zip(self._try.flats.items(), answers, strict=False):
            if placement := self._placement(flat, answer):
                self._placements[branch] = placement

    def unaligned(self) -> Iterator[str]:
        return chain.from_iterable(each.unaligned() for each in self._placements.values())

    def settle(self, wordings: dict[str, list[str]]) -> None:
        if self.result:
            return
        if refused := [each for each in self._answers if each.warnings and not each.text]:
            self.result = replace(refused[0], warnings=[w for e in refused for w in e.warnings])
        elif not self._try.must_be_taught or all(map(_is_recalled, self._answers)):
            self.result = self._assembled(wordings) if self._try.root else self._as_given()
        if not self.result:
            self._advance()

    def _advance(self) -> None:
        if following := next(self._tries, None):
            self._try = following
            return
        cause = self._message.fault or "no wording kept its placeholders and markup"
        earlier = [warning for answer in self._answers for warning in answer.warnings]
        self.result = Translation(self._message.text, 0.0, [LEFT + cause, *earlier])

    def _ways(self) -> Iterator[_Try]:
        message, target = self._message, self._core.target
        parts, key = (message.parts, "") if message.is_prose else _without_key(message.parts)
        if not (message.tokens or message.fault or key):
            yield _Try(None, {})
            return
        root = branches.for_target(message, other_language(target), target)
        root.parts = parts if key else root.parts
        usual = _Try(root, self._flats(root, hidden=False), key=key)
        is_literal = [flat.text for flat in usual.flats.values()] == [message.text]
        if is_literal and not message.fault:
            yield _Try(None, {})
        elif message.count != "one":
            yield from self._taught(root, key)
        if message.fault:
            return
        yield usual
        if any(flat.atoms for flat in usual.flats.values()):
            yield _Try(root, self._flats(root, hidden=True), key=key)
        if any(flat.root.inner for flat in usual.flats.values()):
            root = branches.with_pairs_apart(root)
            yield _Try(root, self._flats(root, hidden=True), key=key)

    def _flats(self, root: Branch, hidden: bool) -> dict[Branch, Flat]:
        flats = {}
        for branch in (each for each in branches.walk(root) if has_words(each.parts)):
            one = branches.count_of(branch)
            spell = (lambda _: "") if hidden else as_written(branch.parts, one)
            free = writing.can_be_numbered(self._message, branch.parts)
            flats[branch] = Flat(branch.parts, spell, one=one, free=free)
        return flats

    def _taught(self, root: Branch, key: str) -> Iterator[_Try]:
        """The spellings in which the memory has it: as it is written, or with other markup."""
        message, marks = self._message, marks_of(root.parts)
        if not message.holes and self._remembers(message.text):
            yield _Try(None, {}, must_be_taught=True)
        if not marks or any(mark.branches for mark in marks):
            return
        ways = range(max(len(mark.spellings) for mark in marks))
        flats = (Flat(root.parts, self._spelling(way)) for way in ways)
        for flat in chain([Flat(root.parts, self._spelling(None), whole=True)], flats):
            if self._remembers(flat.text):
                yield _Try(root, {root: flat}, True, key)

    def _spelling(self, way: int | None) -> Spell:
        def spell(mark: Mark) -> str:
            if way is None or not mark.spellings:
                return self._message.holes.get(mark.raw, mark).raw
            return mark.spellings[min(way, len(mark.spellings) - 1)]

        return spell

    def _remembers(self, text: str) -> bool:
        return self._core.remembers(Query(text, self._context))

    def _as_given(self) -> Translation | None:
        """The core's own answer, without the wordings that fail the guard."""
        [answer], message = self._answers, self._message
        # What was taught for a plain sentence is plain text, which a document must escape.
        is_text = not message.tokens and any(each.escapes_if_needed for each in message.syntaxes)
        is_taught = (answer.from_memory or self._try.must_be_taught) and not is_text
        has_address = any(mark.sort == "address" for _, _, mark in message.tokens)
        if not is_taught and (has_address or any(each.escapes for each in message.syntaxes)):
            return self._with_marks(answer)
        wordings = [answer.text, *answer.alternatives]
        good = [each for each in wordings if writing.passing(message, each, is_taught=is_taught)]
        if good == wordings:
            return answer
        if good[:1] == [answer.text]:
            return replace(answer, alternatives=good[1:])
        return None if is_taught and message.tokens else self._with_marks(answer)

    def _with_marks(self, answer: Translation) -> Translation | None:
        """The same answer, with its atoms found, so that the writer can escape round them."""
        root = Branch(Mark(Kind.SILENT), self._message.parts)
        self._try = _Try(root, {root: Flat(root.parts, lambda mark: mark.raw)})
        self.take([answer])
        return self._assembled({})

    def _assembled(self, wordings: dict[str, list[str]]) -> Translation | None:
        message, answers, flats = self._message, self._answers, list(self._try.flats.values())
        is_same = all(each.text == flat.text for each, flat in zip(answers, flats, strict=True))
        written = [message] if is_same and flats else list(self._written(wordings))
        if not written:
            return None
        text, *others = dict.fromkeys(each.text for each in written)
        shown = [flat.shown(w) for flat, a in zip(flats, answers, strict=True) for w in a.warnings]
        is_aligned = len(flats) == 1 and self._try.root in self._try.flats
        return Translation(
            text,
            min((answer.confidence for answer in answers), default=1.0),
            list(dict.fromkeys(shown)),
            others,
            bool(answers) and all(answer.from_memory for answer in answers) and not self._try.key,
            list(dict.fromkeys(word for answer in answers for word in answer.unknown_words)),
            realigned(flats[0], answers[0], message, written[0]) if is_aligned else [],
        )

    def _written(self, wordings: dict[str, list[str]]) -> Iterator[Message]:
        """The wordings that pass: that with each branch's best, then with its second, and so on."""
        options = {
            branch: list(self._options(branch, answer, wordings))
            for branch, answer in zip(self._try.flats, self._answers, strict=True)
        }
        if not self._try.root or not all(options.values()):
            return
        for rank in range(max(map(len, options.values()), default=1)):
            chosen = {branch: each[min(rank, len(each) - 1)] for branch, each in options.items()}
            parts = merged(branches.assembled(self._try.root, chosen))
            if self._try.key:
                parts = accelerators.restore(parts, self._try.key, self._core.target)
            if written := writing.guarded(self._message, parts):
                yield written

    def _options(
        self, branch: Branch, answer: Translation, wordings: dict[str, list[str]]
    ) -> Iterator[list[Part]]:
        flat = self._try.flats[branch]
        others = (self._placement(flat, shifted(answer, text)) for text in answer.alternatives)
        may_number = writing.can_be_numbered(self._message, branch.parts)
        for placement in filter(None, [self._placements.get(branch), *others]):
            if parts := writing.in_order(branch.parts, placement.parts(wordings), may_number):
                yield branches.with_ordinals_linked(parts, self._core.target)

    def _placement(self, flat: Flat, answer: Translation) -> Placement | None:
        atoms = flat.atoms_in(answer.text) if answer.text.strip() else None
        return None if atoms is None else Placement(flat, answer, atoms, self._core.target)


def _is_recalled(answer: Translation) -> bool:
    """Not if the glossary has overruled the memory."""
    return answer.from_memory or any(each.startswith(SEVERAL) for each in answer.warnings)


def _without_key(parts: list[Part]) -> tuple[list[Part], str]:
    is_marked = any(isinstance(part, str) and re.search("[_&~]", part) for part in parts)
    if not is_marked or any(mark.branches for mark in marks_of(parts)):
        return parts, ""
    return accelerators.extract(parts, partial(general_lexicon().is_common_word, "en"))
