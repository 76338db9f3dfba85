"""Calls the generation grammar on one head with stubs for its slots, and remembers the result."""

import functools
from collections.abc import Iterable, Mapping
from pathlib import Path

from shalt.languages import adapter
from shalt.languages.adapter import GLUE, Adapter
from shalt.rewriting import Grammar, Step
from shalt.rewriting.shipped import pipeline_grammar
from shalt.structures.dependency import NUMBER, ONE, Node, lexeme_of, read_form, read_link, traits
from shalt.structures.errors import LimitError
from shalt.structures.packed import HeadPlace, Plan, SlotPlace, Stub, Template, Word
from shalt.structures.tree import Tree

MAX_REMEMBERED = 12_000


def _token(text: str) -> str:
    return text.strip(GLUE).lower()


class Templates:
    def __init__(self, language: Adapter, grammar: Grammar) -> None:
        self.language, self._grammar = language, grammar
        self.template = functools.lru_cache(MAX_REMEMBERED)(self.rewrite)
        self.word_class = functools.lru_cache(1 << 12)(self._word_class)
        self.inflect = functools.lru_cache(1 << 12)(self._inflect)

    def for_plan(self, plan: Plan, *agreement: str) -> Template:
        head, form, _, shape = plan.frame
        return self.template(self.word_class(head.word), form.value, shape, plan.stubs, *agreement)

    def rewrite(
        self,
        word_class: tuple[tuple[str, str], ...],
        form: str,
        shape: str,
        stubs: tuple[Stub, ...],
        agreement: str = "",
        trace: list[Step] | None = None,
    ) -> Template:
        properties = {**dict(word_class), **read_form(form), "SHAPE": shape}
        if agreement:
            properties["SUBJECT-AGR"] = agreement
        slots = [
            Tree("SLOT", {**read_link(link).properties, **read_form(shown), "ID": str(index)}, [])
            for index, (link, shown) in enumerate(stubs)
        ]
        try:
            forest = self._grammar.rewrite("GENERATION", [Tree("PHRASE", properties, slots)], trace)
        except LimitError:
            forest = []
        return _read_template(forest, stubs)

    def regenerate(self, node: Node, shape: str, shapes: dict[Node, str]) -> list[str]:
        """The tokens that generation makes of an unpacked DS. Fills in each node's shape."""
        return self._regenerate(node, shape, shapes)[0]

    def _regenerate(self, node: Node, shape: str, shapes: dict[Node, str]) -> tuple[list[str], str]:
        shapes[node] = shape
        stubs = tuple((each.link, _traits_of(each)) for each in node.dependents)
        call = self.word_class(node.word), node.form, shape, stubs
        template = self.template(*call)
        phrases = {
            place.slot: self._regenerate(node.dependents[place.slot], place.shape, shapes)
            for place in template.places
            if isinstance(place, SlotPlace)
        }
        if template.agreeing_slot >= 0:
            template = self.template(*call, phrases[template.agreeing_slot][1])
        tokens: list[str] = []
        for place in template.places:
            if isinstance(place, SlotPlace):
                tokens += phrases[place.slot][0]
            elif isinstance(place, HeadPlace):
                tokens += self.inflect(node.word, place.form).tokens
            else:
                tokens += place.tokens
        return tokens, template.agreement

    def _word_class(self, word: str) -> tuple[tuple[str, str], ...]:
        category, _, lexeme = word.partition(":")
        known: Mapping[str, str] = {}
        if not lexeme.startswith("<"):
            known = self.language.word_class(category, lexeme)
        elif word == ONE:
            known = self.language.word_class(category, "1")
        return tuple(sorted({**known, "CAT": category}.items()))

    def _inflect(self, word: str, form: str) -> Word:
        category, _, lexeme = word.partition(":")
        stands_in = lexeme.startswith("<") or category == "LIT"
        text = lexeme if stands_in else self.language.inflect(category, lexeme, form)
        return Word(
            text, True, -1, tuple(_token(lexeme_of(NUMBER) if text.isdigit() else text).split())
        )


@functools.lru_cache(maxsize=8)
def templates_for(language: str, layers: tuple[Path, ...] = ()) -> Templates:
    return Templates(adapter(language), pipeline_grammar(language, "generation", layers))


@functools.lru_cache(maxsize=1 << 11)
def _word(text: str, slot: int = -1) -> Word:
    return Word(text, False, slot, (token,) if (token := _token(text)) else ())


# Templates share their places, which saves time and memory.
_head_place = functools.lru_cache(1 << 8)(HeadPlace)
_slot_place = functools.lru_cache(1 << 10)(SlotPlace)


def _traits_of(node: Node) -> str:
    return traits(node.kind, node.form, (dependent.link for dependent in node.dependents))


def _leaves(forest: list[Tree], found: list[Tree]) -> list[Tree]:
    for tree in forest:
        if tree.children:
            _leaves(tree.children, found)
        else:
            found.append(tree)
    return found


def _read_template(forest: list[Tree], stubs: tuple[Stub, ...]) -> Template:
    places: list[Word | HeadPlace | SlotPlace] = []
    heads: list[int] = []
    slots: list[tuple[int, int]] = []
    agreeing = -1
    for leaf in _leaves(forest, []):
        properties = leaf.properties
        if leaf.category == "HEAD":
            heads.append(len(places))
            places.append(_head_place(properties.get("FORM", "")))
        elif leaf.category == "SLOT" and properties.get("ID", "").isdigit():
            slots.append((slot := int(properties["ID"]), len(places)))
            places.append(_slot_place(slot, properties.get("SHAPE", "")))
            agreeing = slot if properties.get("AGREE") else agreeing
        elif text := properties.get("LEX"):
            places.append(_word(text))
    if len(heads) != 1 or sorted([slot for slot, _ in slots]) != [*range(len(stubs))]:
        return Template(tuple(_plain_row(stubs)), "", -1, faulty=True)
    for slot, at in slots:
        if marker := read_link(stubs[slot][0]).marker:
            _note_marker(places, marker, slot, at, heads[0])
    agreement, terse = forest[0].properties.get("AGR", ""), "TERSE" in forest[0].properties
    return Template(tuple(places), agreement, agreeing, terse)


def _note_marker(
    places: list[Word | HeadPlace | SlotPlace], marker: str, slot: int, index: int, head: int
) -> None:
    """A slot's marker is the word beside it that is spelled so, or is nearer the head."""
    beside = [
        (not _token(word.text).startswith(marker), abs(at - head), at, word.text)
        for at in (index - 1, index + 1)
        if 0 <= at < len(places) and isinstance(word := places[at], Word) and word.slot < 0
    ]
    if beside:
        _, _, at, text = min(beside)
        places[at] = _word(text, slot)


def _plain_row(stubs: tuple[Stub, ...]) -> Iterable[Word | HeadPlace | SlotPlace]:
    """What stands in when the grammar loses a word: every word, in no particular syntax."""
    for index, (link, _) in enumerate(stubs):
        yield SlotPlace(index, "")
        if marker := read_link(link).marker:
            yield _word(marker, index)
    yield HeadPlace("")
