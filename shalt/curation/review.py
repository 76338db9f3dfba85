"""Knowledge bootstrapping: a reviewer accepts or corrects sentences, least certain first."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from shalt.languages import LANGUAGES, language_code, other_language
from shalt.memory.intake import lesson_of
from shalt.memory.recall import queries_of
from shalt.memory.store import Lesson
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry, Pair, Translation
from shalt.translator import Translator

if TYPE_CHECKING:
    from shalt.explain.explanation import Explanation

ORIGIN = "review"


class ReviewItem:
    """One sentence under review. Each method stores a case at once."""

    def __init__(self, translator: Translator, text: str, to: str, context: str = "") -> None:
        self._translator, self.text, self.to = translator, text, language_code(to)
        self.context = context
        self.translation: Translation = translator.translate(text, to, context=context)

    def explain(self) -> "Explanation":
        return self._translator.explain(self.text, self.to)

    def accept(self) -> None:
        self.correct(self.translation.text)

    def correct(self, translation: str) -> None:
        """Learns this as the sentence's translation."""
        pair = (translation, self.text) if self.to == LANGUAGES[0] else (self.text, translation)
        entry = Entry(*pair, self.context, source=other_language(self.to))
        self._learn(lesson_of(entry, ORIGIN))

    def attach(self, word: str | int, head: str | int) -> Translation:
        """Hangs a word from another of its possible heads. Each is given by its text or offset."""
        found = self._word(word)
        options = {each["head"]: each["text"] for each in found["attachments"]}
        at = next((at for at, text in options.items() if head in (at, text)), None)
        if at is None:
            choices = ", ".join(options.values()) or "it has no other"
            raise ShaltError(f"{head!r} cannot be the head of {found['text']!r}: {choices}")
        return self._choose(f"head {found['at']}={at}")

    def choose(self, word: str | int, sense: str) -> Translation:
        """Gives a word another of its senses, named by its concept or its translation."""
        found = self._word(word)
        options = [each for each in found["senses"] if len(each["covers"]) == 1]
        for each in options:
            if sense in (each["concept"], each["translation"], each["expression"]):
                return self._choose(f"sense {found['at']}={each['expression']}")
        choices = ", ".join(each["translation"] for each in options)
        raise ShaltError(f"{sense!r} is not a sense of {found['text']!r}: choose from {choices}")

    def _word(self, word: str | int) -> dict[str, Any]:
        for unit in self.explain()["units"]:
            for each in unit["words"]:
                if word in (each["at"], each["text"]):
                    return dict(each)
        raise ShaltError(f"{word!r} is not a content word of {self.text!r}")

    def _choose(self, choice: str) -> Translation:
        self._learn(
            Lesson(Pair("", self.text) if self.to == LANGUAGES[0] else Pair(self.text, ""), choice)
        )
        return self.translation

    def _learn(self, lesson: Lesson) -> None:
        self._translator.workspace.learn([replace(lesson, origin=ORIGIN)])
        self.translation = self._translator.translate(self.text, self.to, context=self.context)


class Review:
    """Yields the sentences that the memory does not have yet, so a new session resumes an old one.

    Each is translated only when its turn comes, with all that was learned from those before it.
    """

    def __init__(
        self,
        translator: Translator,
        texts: Sequence[str],
        to: str,
        contexts: Iterable[str] | None = None,
    ) -> None:
        self._translator, self._to = translator, language_code(to)
        queries = reversed(queries_of(texts, contexts))
        self._contexts = {text.strip(): context for text, context in queries}
        texts = list(dict.fromkeys(text.strip() for text in texts if text.strip()))
        found = translator.translate_many(texts, to, contexts=[self._contexts[t] for t in texts])
        drafts = zip(texts, found, strict=True)
        confidence = {text: draft.confidence for text, draft in drafts if not draft.from_memory}
        self.pending = sorted(confidence, key=confidence.__getitem__)
        self.done = len(texts) - len(self.pending)

    def __len__(self) -> int:
        return len(self.pending)

    def __iter__(self) -> Iterator[ReviewItem]:
        return (
            ReviewItem(self._translator, text, self._to, self._contexts[text])
            for text in self.pending
        )
