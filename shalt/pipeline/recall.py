"""Finds a segment or sentence in the user's memory, and repairs a near match."""

from collections.abc import Callable, Mapping, Sequence

from shalt.cases import memory
from shalt.cases.counts import Source
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import adapter
from shalt.structures.dependency import Node, lexeme_of
from shalt.structures.passage import Unit

Say = Callable[[Sequence[Node], bool], str]
"""Translates a noun with its compounds, in the plural or not."""


class Recall:
    def __init__(self, source: str, target: str, user: Source, say: Say) -> None:
        self._source, self._target, self._user, self._say = (
            adapter(source),
            adapter(target),
            user,
            say,
        )

    def segment(self, text: str) -> str | None:
        return memory.newest(self._user, memory.segment(text))

    def sentence(self, text: str, unit: Unit) -> str | None:
        written = text[unit.at : unit.to]
        return self.segment(written) or memory.newest(self._user, memory.sentence(written))

    def repaired(self, text: str, unit: Unit, style: Mapping[str, str]) -> str | None:
        """A learned sentence that differs only in protected spans and one noun, mended."""
        spans = memory.protected_nodes(unit)
        for gap in memory.gaps(unit):
            key = memory.near(memory.skeleton(self._source, text, unit, spans, gap))
            if (gap or spans) and (learned := memory.newest(self._user, key)):
                return self._filled(learned, spans, gap, style)
        return None

    def reviewed(self, text: str, kind: str) -> dict[int, str]:
        """The reviewer's choices of one kind for this segment, by the offset of their word."""
        choices = [each.partition("=") for each in self._user.get(memory.reviewed(text)) or ()]
        return {int(what.split()[1]): value for what, _, value in choices if what.startswith(kind)}

    def _filled(
        self, learned: str, spans: list[Node], gap: list[Node], style: Mapping[str, str]
    ) -> str:
        text = ""
        for char in learned:
            if char in (memory.NOUN, memory.PLURAL):
                noun = self._say(gap, char == memory.PLURAL)
                text = memory.continued(
                    self._target, text, noun if text else noun[:1].upper() + noun[1:]
                )
            elif 0 <= (index := ord(char) - memory.FIRST_SPAN) < len(spans):
                text = memory.continued(self._target, text, spans[index].text)
            else:
                text += char
        return text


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
