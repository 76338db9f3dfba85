"""Collects the segments of one document, and translates them together."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field

from shalt.documents.segments import Role, Segment
from shalt.documents.sites import Site
from shalt.languages import detect, language_code, other_language
from shalt.messages import Message
from shalt.messages.model import Count, Part
from shalt.pipeline.messages import LEFT
from shalt.strict.refusals import refusals
from shalt.structures.records import Translation
from shalt.translator import Style, Terms, Translator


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
    site: Site = field(default_factory=Site)
    kept_elements: Collection[str] = ()
    """The names of XML elements whose text is not to be translated."""


class Job:
    """With no translator it can only find segments, which is all that reading a file takes."""

    def __init__(self, translator: Translator | None, settings: Settings, name: str) -> None:
        self.name = name
        self.to = language_code(settings.to)
        self.source = other_language(self.to)
        self.context = ""
        """That of the segments that are added from now on."""
        self.site, self.kept_elements = settings.site, settings.kept_elements
        self._translator, self._settings = translator, settings
        self._added: list[Segment] = []
        self._warnings: list[str] = []

    def add(
        self,
        source: str | Sequence[Part],
        role: Role | None = None,
        syntaxes: Collection[str] = (),
        *,
        prose: bool = True,
        count: Count = None,
        labels: frozenset[str] = frozenset(),
    ) -> Segment:
        """A segment that `take` will give, unless it has no words. See `Message` for the rest."""
        message = Message(source, syntaxes, prose=prose, count=count, labels=labels)
        segment = Segment(message, message.text, role, self.context)
        if message.has_words:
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

    def is_translated(self, text: str) -> bool:
        """Whether its own words are in the target language."""
        return detect(text) == self.to

    def warn(self, cause: str, text: str) -> None:
        """About the entry or block that is being read or written."""
        self._warnings.append(f"{cause}: {' '.join(text.split())[:60]}")

    def run(self, segments: list[Segment], is_prose: bool) -> None:
        """The segments of prose share a context. All of one style go in one call, in order."""
        assert self._translator is not None
        settings, done = self._settings, 0
        groups: dict[tuple[tuple[str, str], ...], list[Segment]] = {}
        for segment in segments:
            style = {"placeholders": "numbered"} if segment.message.may_be_numbered else {}
            style |= {"role": segment.role} if segment.role else {}
            groups.setdefault(tuple(style.items()), []).append(segment)
        for own_style, group in groups.items():
            translations = self._translator.stream(
                [segment.message for segment in group],
                self.to,
                settings.source,
                {**dict(own_style), **(settings.style or {})},
                settings.glossary,
                document=is_prose,
                contexts=[segment.context for segment in group],
            )
            for segment, translation in zip(group, translations, strict=True):
                self._settle(segment, translation)
                if settings.progress:
                    settings.progress(done := done + 1, len(segments))

    def _settle(self, segment: Segment, translation: Translation) -> None:
        segment.confidence = translation.confidence
        segment.unknown_words = translation.unknown_words
        left = [each for each in translation.warnings if each.startswith(LEFT)]
        segment.warnings = [each for each in translation.warnings if each not in left]
        start = segment.message.excerpt
        segment.faults = refusals(translation) or [f"{each}: {start}" for each in left]
        is_doubtful = translation.confidence < self._settings.min_confidence
        segment.is_withheld = bool(segment.faults) or is_doubtful
        if not segment.is_withheld:
            segment.text, segment.from_memory = translation.text, translation.from_memory
