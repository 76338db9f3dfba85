"""Finds a segment or sentence in the user's memory."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from shalt.cases import memory
from shalt.cases.counts import Source
from shalt.knowledge.lexicon import spelling_key
from shalt.structures.dependency import Node, lexeme_of
from shalt.structures.errors import ShaltError
from shalt.structures.passage import Unit
from shalt.structures.records import Translation

SEVERAL = "the memory translates this in several ways: "
DISPUTED = 0.4
"""The confidence of a match that the memory also translates in another way."""


class Query(NamedTuple):
    text: str
    context: str = ""
    """Its msgctxt, id or key."""


def queries_of(texts: Sequence[str], contexts: Iterable[str] | None) -> list[Query]:
    given = [""] * len(texts) if contexts is None else [each or "" for each in contexts]
    if len(given) != len(texts) or not all(isinstance(each, str) for each in given):
        raise ShaltError(f"contexts must be one str for each of the {len(texts)} texts")
    return [*map(Query, texts, given)]


class Recall:
    def __init__(self, user: Source) -> None:
        self._user = user

    def match(self, query: Query) -> Translation | None:
        """What was taught in this context, or else in others: as a draft, if those disagree."""
        text = query.text
        wordings = self.wordings(query)
        if not wordings:
            return None
        start, end = len(text) - len(text.lstrip()), len(text.rstrip())
        best, *others = (text[:start] + each + text[end:] for each in wordings)
        whole = [((start, end), (start, start + len(wordings[0])))]
        if not others:
            return Translation(best, 1.0, from_memory=True, alignment=whole)
        cause = SEVERAL + " / ".join(wordings[:4])
        return Translation(best, DISPUTED, [cause], others[:3], alignment=whole)

    def wordings(self, query: Query) -> list[str]:
        """The one taught in this context; or all, first that with no context, then the newest."""
        every = self._user.get(memory.segment(query.text)) or {}
        if len(every) < 2:
            return list(every)
        if own := memory.newest(self._user, memory.in_context(*query)):
            return [own]
        general = memory.newest(self._user, memory.in_context(query.text, ""))
        return list(dict.fromkeys(filter(None, [general, *reversed(every)])))

    def segment(self, text: str) -> str | None:
        """Its translation where nothing is known of its context, unless that is in doubt."""
        wordings = self.wordings(Query(text))
        return wordings[0] if len(wordings) == 1 else None

    def sentence(self, text: str, unit: Unit) -> str | None:
        written = text[unit.at : unit.to]
        if self._user.get(memory.segment(written)):
            return self.segment(written)
        return memory.newest(self._user, memory.sentence(written))

    def reviewed(self, text: str, kind: str) -> dict[int, str]:
        """The reviewer's choices of one kind for this segment, by the offset of their word."""
        choices = [each.partition("=") for each in self._user.get(memory.reviewed(text)) or ()]
        return {int(what.split()[1]): value for what, _, value in choices if what.startswith(kind)}


def obeys_glossary(translation: str, roots: Sequence[Node], stem: Callable[[str], str]) -> bool:
    """Whether it has every term of these DSs. An ending may be inflected away."""
    said = spelling_key(translation)
    terms = [node.term for root in roots for node in root.walk() if node.term]
    stems = [spelling_key(stem(term)) for term in terms]
    inflects = [term.startswith(("V", "ADJ")) or lexeme_of(term).endswith("y") for term in terms]
    return all(
        (each[:-1] if cut and len(each) > 1 else each) in said
        for each, cut in zip(stems, inflects, strict=True)
    )
