"""Finds the names of products and people among the capitalised words of a DS.

Such a name is copied whole, though each of its words may have a translation.
"""

from collections.abc import Iterable, Iterator

from shalt.analysis.candidates import FEW, Candidate
from shalt.analysis.tables import label_words
from shalt.analysis.vocabulary import RARE, Vocabulary
from shalt.cases import contexts
from shalt.cases.counts import Source
from shalt.structures.dependency import LITERAL, Vertex
from shalt.structures.expressions import COPY
from shalt.structures.graph import Instance

KEPT, TRANSLATED = "kept", "translated"
_INSIDE = ("COMPOUND", "APPOSITION", "MODIFIER")
_ACTING = ("SUBJECT", "MODIFIER:'s")


class Names:
    def __init__(self, vocabulary: Vocabulary, user: Source) -> None:
        self._vocabulary, self._user = vocabulary, user

    def find(self, nodes: list[Instance]) -> Iterator[tuple[Instance, ...]]:
        """Each name's nodes, its head first. The nodes have their senses, and heads come first."""
        if not any(each.text[:1].isupper() for each in nodes):
            return
        taken: set[Instance] = set()
        for node in nodes:
            is_capitalised = self._is_capitalised(node)
            if node not in taken and (is_capitalised or node.text[:1].isupper()):
                taken.update(run := self._run(node) if is_capitalised else (node,))
                vote = keeping(self._user, run)
                if vote > 0 or (not vote and (self._is_lone_name(node) or self._is_name(run))):
                    yield run

    def _is_name(self, run: tuple[Instance, ...]) -> bool:
        common = [each for each in run if _is_titled(each)]
        if not common or any(each.text in label_words()["descriptive"] for each in common):
            return False
        return any(map(self._is_proper, run)) or not all(map(self._is_familiar, common))

    def _is_lone_name(self, node: Instance) -> bool:
        """A bare noun with a capital that acts or owns is no label: "then Cashier bills it"."""
        if node.link not in _ACTING or node.kind != "N" or node.dependents:
            return False
        if node.setting.stop != "m" or not node.text.istitle() or not node.lexeme.islower():
            return False
        if node.form:
            return node.form == "WORDING=title"
        # Any word has a capital at the start, but one that manuals hardly use is likelier a name.
        return sum(each.seen for each in self._vocabulary.word(node.word)) < RARE

    def _run(self, head: Instance) -> tuple[Instance, ...]:
        """It and the capitalised words below it that stand next to it."""
        run, at, to = [head], head.at, head.to
        while beside := [
            each
            for node in run
            for each in node.dependents
            if (each.to + 1 == at or each.at == to + 1)
            and each.link in _INSIDE
            and self._is_capitalised(each)
        ]:
            run.append(beside[0])
            at, to = min(at, beside[0].at), max(to, beside[0].to)
        return tuple(run)

    def _is_capitalised(self, node: Instance) -> bool:
        if node.protected:
            return node.word == LITERAL and node.text.isalnum() and not node.text.islower()
        is_name = node.lexeme[:1].isupper() or self._is_product(node)
        return _is_titled(node) or (node.category == "N" and is_name)

    def _is_proper(self, node: Instance) -> bool:
        """Whether it would be copied anyway. An acronym is not enough: PDF Export is no product."""
        is_copied = node.senses[0].expression.words == COPY and not _is_titled(node)
        return not node.text.rstrip("s").isupper() and (is_copied or self._is_product(node))

    def _is_product(self, node: Instance) -> bool:
        """Whether a rule gives it the same capital in the target."""
        return node.text[:1].isupper() and any(
            each.origin == "written" and each.words == f"N:{node.text}"
            for each in self._vocabulary.word(node.word)
        )

    def _is_familiar(self, node: Instance) -> bool:
        return any(map(_is_sound_translation, self._vocabulary.word(node.word)))


def keeping(user: Source, words: Iterable[Vertex]) -> float:
    """Above zero if the user's translations keep these words, and below if they translate them."""
    rows = (user.get(key) or {} for each in words if user and (key := name_key(each)))
    return sum((r.get(KEPT, 0) - r.get(TRANSLATED, 0)) / (sum(r.values()) + 1) for r in rows)


def name_key(node: Vertex) -> str:
    """That of the user's cases of a common word with a capital; none for any other word."""
    is_capitalised = node.text[:1].isupper() and node.lexeme[:1].islower() and not node.protected
    return contexts.name(node.text, _is_titled(node)) if is_capitalised else ""


def _is_titled(node: Vertex) -> bool:
    """Whether it is a common word that has a capital in running text, unlike "Debian-based"."""
    return "WORDING=title" in node.form and not node.text.partition("-")[2].islower()


def _is_sound_translation(candidate: Candidate) -> bool:
    """Whether more than the dictionary or a stray case speaks for it."""
    is_listed = candidate.origin == "dictionary" and "dictionary" in candidate.evidence
    is_weak = candidate.seen < FEW and (is_listed or candidate.origin == "corpus")
    return candidate.words != COPY and not is_weak
