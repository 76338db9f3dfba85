"""Collects the segments of one document, and translates them together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from shalt.documents.flattening import Plain, settled
from shalt.documents.placement import Placement
from shalt.documents.segments import Kind, Mark, Part, Role, Segment, words_of
from shalt.languages import adapter, language_code, other_language
from shalt.memory.recall import Query, Recall
from shalt.strict.refusals import refusals
from shalt.structures.records import Translation
from shalt.translator import Style, Terms, Translator

_Answer = tuple[Translation, Placement]


@dataclass(frozen=True, slots=True)
class Settings:
    to: str
    source: str | None = None
    min_confidence: float = 0.0
    encoding: str | None = None
    style: Style = None
    glossary: Terms = None
    progress: Callable[[int, int], None] | None = None
    """Takes how many segments are done, and how many there are."""
    refresh: bool = False
    """Translates anew what Shalt wrote and nobody has changed."""


class Job:
    """With no translator it can only find segments, which is all that reading a file takes."""

    def __init__(self, translator: Translator | None, settings: Settings, name: str) -> None:
        self.name = name
        self.to = language_code(settings.to)
        self.source = other_language(self.to)
        self.context = ""
        """That of the segments that are added from now on."""
        self._given, self._settings = translator, settings
        self._added: list[Segment] = []
        self._segments: list[Segment] = []
        self._warnings: list[str] = []
        self._refusals: dict[Segment, list[str]] = {}

    @property
    def _translator(self) -> Translator:
        assert self._given is not None
        return self._given

    @cached_property
    def _recall(self) -> Recall | None:
        return self._given._workspace.pipeline(self.source).recall if self._given else None

    def add(
        self,
        parts: list[Part],
        role: Role | None = None,
        *,
        numbered: bool = False,
        singular: bool = False,
    ) -> Segment:
        """A segment that `take` will give, unless it has no words."""
        parts = settled(parts)
        words = words_of(parts)
        segment = Segment(parts, role, numbered, singular, parts, self.context)
        if any(map(str.isalpha, words)):
            self._added.append(segment)
        return segment

    def take(self) -> list[Segment]:
        """The segments that were added since the last call."""
        taken, self._added = self._added, []
        return taken

    def resume(self, segments: Iterable[Segment]) -> None:
        """Adds again what was taken."""
        self._added += segments

    def take_warnings(self) -> list[str]:
        taken, self._warnings = self._warnings, []
        return taken

    def remembers(self, text: str) -> bool:
        return self._recall is not None and bool(self._recall.wordings(Query(text)))

    def is_translated(self, text: str) -> bool:
        """Japanese is full of Latin names, so any Japanese script decides."""
        wide = adapter("ja").script.search(text) is not None
        return wide if self.to == "ja" else not wide

    def warn(self, cause: str, text: str) -> None:
        """About the entry or block that is being read or written."""
        self._warnings.append(f"{cause}: {' '.join(text.split())[:60]}")

    def run(self, segments: list[Segment], is_prose: bool) -> None:
        """The segments of prose share a context. Those of a catalog are independent."""
        self._segments = segments
        answers = self._answers(is_prose)
        unaligned = {text: None for _, placed in answers.values() for text in placed.unaligned()}
        labels = [(Segment([text], None), text) for text in unaligned]
        wordings = {
            text: [each.text, *each.alternatives]
            for text, each in zip(unaligned, self._translate(labels), strict=True)
            if not refusals(each)
        }
        for segment in self._segments:
            translation, placement = answers.get(segment, (Translation("", 0.0), None))
            self._settle(segment, translation, placement.parts(wordings) if placement else None)

    def _answers(self, is_prose: bool) -> dict[Segment, _Answer]:
        """Tries the spellings of each segment in turn, until one brings all its marks back."""
        answers: dict[Segment, _Answer] = {}
        attempts = {segment: self._spellings(segment) for segment in self._segments}
        progress = self._settings.progress
        while trying := [
            (each, plain) for each, ways in attempts.items() if (plain := next(ways, None))
        ]:
            translations = self._translate(
                [(each, plain.text) for each, plain in trying], progress, is_prose
            )
            for (segment, plain), translation in zip(trying, translations, strict=True):
                if causes := refusals(translation):
                    self._refusals.setdefault(segment, causes)
                elif (atoms := plain.atoms_in(translation.text)) is not None:
                    answers[segment] = translation, Placement(plain, translation, atoms)
                    del attempts[segment]
            progress = None
        return answers

    def _spellings(self, segment: Segment) -> Iterator[Plain]:
        parts = segment.parts
        marks = [part for part in parts if isinstance(part, Mark)]
        if marks and self._recall and not segment.singular:
            learned = [Plain(parts, lambda mark: mark.raw, whole=True)]
            for way in range(max(len(mark.spellings) for mark in marks)):
                learned.append(Plain(parts, _spelling(way)))
            yield from (plain for plain in learned if self.remembers(plain.text))
        if any(mark.stand_in for mark in marks):
            yield Plain(parts, lambda mark: mark.stand_in)
        yield Plain(parts, lambda _: "")

    def _translate(
        self,
        texts: Sequence[tuple[Segment, str]],
        progress: Callable[[int, int], None] | None = None,
        is_prose: bool = False,
    ) -> list[Translation]:
        """The one way to the translator. All texts of one style go in one call, in order."""
        settings = self._settings
        groups: dict[tuple[tuple[str, str], ...], list[int]] = {}
        for index, (segment, _) in enumerate(texts):
            style = {"placeholders": "numbered"} if segment.numbered else {}
            style |= {"role": segment.role} if segment.role else {}
            groups.setdefault(tuple(style.items()), []).append(index)
        done: dict[int, Translation] = {}
        for own_style, indexes in groups.items():
            translations = self._translator._stream(
                [texts[index][1] for index in indexes],
                self.to,
                settings.source,
                {**dict(own_style), **(settings.style or {})},
                settings.glossary,
                document=is_prose,
                contexts=[texts[index][0].context for index in indexes],
            )
            for index, translation in zip(indexes, translations, strict=True):
                done[index] = translation
                if progress:
                    progress(len(done), len(texts))
        return [done[index] for index in range(len(texts))]

    def _settle(self, segment: Segment, translation: Translation, parts: list[Part] | None) -> None:
        segment.confidence, segment.unknown_words = (
            translation.confidence,
            translation.unknown_words,
        )
        segment.warnings = list(translation.warnings)
        if parts is None:
            words = " ".join(words_of(segment.parts).split())[:60]
            lost = f"left as it is, as its markup did not come back: {words}"
            segment.faults = self._refusals.get(segment, [lost])
        segment.is_withheld = parts is None or segment.confidence < self._settings.min_confidence
        if parts is not None and not segment.is_withheld:
            segment.translation, segment.from_memory = parts, translation.from_memory


def _spelling(way: int) -> Callable[[Mark], str]:
    def spell(mark: Mark) -> str:
        known = mark.spellings or (mark.raw,)
        return "" if mark.kind is Kind.BREAK else known[min(way, len(known) - 1)]

    return spell
