"""Finds a segment or sentence in the user's memory."""

from collections.abc import Callable, Sequence

from shalt.cases import memory
from shalt.cases.counts import Source
from shalt.knowledge.lexicon import spelling_key
from shalt.structures.dependency import Node, lexeme_of
from shalt.structures.passage import Unit


class Recall:
    def __init__(self, user: Source) -> None:
        self._user = user

    def segment(self, text: str) -> str | None:
        return memory.newest(self._user, memory.segment(text))

    def sentence(self, text: str, unit: Unit) -> str | None:
        written = text[unit.at : unit.to]
        return self.segment(written) or memory.newest(self._user, memory.sentence(written))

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
