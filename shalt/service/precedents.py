"""What the user's glossary and memory have to say of a sentence, for a person to read."""

import re
import threading
from typing import NamedTuple

import sqlalchemy as sa
from rapidfuzz import fuzz, process

from shalt.languages import LANGUAGES, other_language
from shalt.memory.models import StoredCase
from shalt.memory.store import folded, revision_in
from shalt.messages import Message
from shalt.structures.records import Entry, Term
from shalt.translator import Translator

ALIKE = 60
"""Of 100."""


class Match(NamedTuple):
    source: str
    target: str
    likeness: int


class Precedents:
    def __init__(self, translator: Translator) -> None:
        self._translator, self._workspace = translator, translator.workspace
        self._lock, self._era = threading.Lock(), ("", 0)
        self._sides: tuple[dict[int, str], dict[int, str]] = {}, {}

    def terms(self, text: str, language: str) -> list[Term]:
        """Those in force that it has, however their endings are inflected."""
        side, text = LANGUAGES.index(language), folded(Message(text).masked)
        every = {folded(t[side]): t for t in self._workspace.pipeline(language).glossary.terms}
        return [term for word, term in every.items() if _has(text, word)]

    def overruling(self, entry: Entry) -> list[Term]:
        """The terms because of which a pair that was just learned is not used as it stands."""
        to = other_language(entry.source)
        source, target = (entry[LANGUAGES.index(each)] for each in (entry.source, to))
        terms = self.terms(str(source), entry.source)
        if (
            not terms
            or self._translator.translate(str(source), to, context=entry.context).from_memory
        ):
            return []
        return [t for t in terms if not _has(folded(str(target)), folded(t[LANGUAGES.index(to)]))]

    def matches(self, text: str, language: str, limit: int = 3) -> list[Match]:
        with self._lock:
            self._read_new()
            sources, targets = self._sides[:: 1 if language == LANGUAGES[0] else -1]
            found = process.extract(text, sources, scorer=fuzz.ratio, score_cutoff=ALIKE, limit=20)
            best = sorted(found, key=lambda each: (-each[1], -each[2]))
            matches = (Match(source, targets[id], int(score)) for source, score, id in best)
            return list(dict.fromkeys(matches))[:limit]

    def _read_new(self) -> None:
        english, japanese = self._sides
        with self._workspace.store.database.reading() as session:
            now = session and revision_in(session)
            if (era := (now.identity, now.era) if now else ("", 0)) != self._era:
                english, japanese = self._sides = {}, {}
            self._era, last = era, next(reversed(english), 0)
            query = sa.select(StoredCase.id, StoredCase.english, StoredCase.japanese)
            query = query.where(StoredCase.id > last, StoredCase.choice == "")
            for id, first, second in (
                session.execute(query.order_by(StoredCase.id)) if session else ()
            ):
                english[id], japanese[id] = first, second


def _has(text: str, word: str) -> bool:
    stem = re.sub(r"(?<=\w{3})[ey]$|(?<=.)(?:する|[うくぐすつぬぶむるい])$", "", word)
    if stem not in text:
        return False
    return not word.isascii() or bool(
        re.search(rf"(?<![a-z]){re.escape(stem)}[a-z]{{0,4}}(?![a-z])", text)
    )
