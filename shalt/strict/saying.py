"""Words the first target DS that has the source's concepts, can be generated, and parses back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from shalt.formats.placeholders import unnumbered
from shalt.pipeline.stages import Pipeline
from shalt.strict.concepts import Comparison, carried_form, said_slots
from shalt.structures.dependency import category_of, lexeme_of
from shalt.structures.derivation import Ranked
from shalt.structures.errors import OutsideGrammarError
from shalt.structures.graph import Instance
from shalt.structures.packed import Phrase, Word
from shalt.unification.fstructure import FStructure, from_dependency
from shalt.unification.generator import Head, Saying
from shalt.unification.grammar import UnificationGrammar


class Speaker:
    def __init__(self, pipeline: Pipeline, grammar: UnificationGrammar) -> None:
        self._grammar, self._target = grammar, pipeline.target
        self._comparison = Comparison(pipeline.target, pipeline.knowledge)

    def say(
        self, root: Instance, ranked: Sequence[Ranked], stop: str, style: Mapping[str, str]
    ) -> Ranked:
        """One of `ranked`, with the grammar's words. The refusal is that of the best."""
        faults = []
        for each in ranked:
            try:
                return each._replace(phrase=self._worded(root, each.phrase, stop, style))
            except OutsideGrammarError as fault:
                faults.append(fault)
        raise faults[0]

    def _worded(
        self, root: Instance, phrase: Phrase, stop: str, style: Mapping[str, str]
    ) -> Phrase:
        phrases: list[Phrase] = []
        structure = _structure(phrase, phrases)
        if (saying := self._grammar.generate(structure, stop, style)) is None:
            blamed = phrases[self._unsayable(structure, stop).span[0]].frame.head.sources or (root,)
            cause = f'the {self._target} grammar cannot say the phrase of "{blamed[0].text}"'
            raise OutsideGrammarError(cause)
        if not self._grammar.parses_back(saying, stop):
            raise OutsideGrammarError(f'the translation of "{root.text}" does not parse back')
        if difference := self._comparison.difference(root, saying.structure, phrases):
            raise OutsideGrammarError(difference)
        held = [of for _, of in saying.words() if of and unnumbered(of.literal)]
        places = [phrases[each.span[0]].frame.head.placeholder for each in held]
        if style.get("placeholders") != "numbered" and places != sorted(places):
            raise OutsideGrammarError(f'"{held[0].literal}" would change places: number it')
        return _reworded(saying, phrases)

    def _unsayable(self, structure: FStructure, stop: str) -> FStructure:
        """The lowest dependent without which the rest can be said; failing that, the root."""
        for part in reversed(list(structure.walk())[1:]):
            if self._grammar.generate(_pruned(structure, part), stop):
                return part
        return structure


def _structure(phrase: Phrase, phrases: list[Phrase]) -> FStructure:
    """The f-structure of a target DS. The span of each word is its phrase's index in `phrases`."""
    head, index = phrase.frame.head, len(phrases)
    phrases.append(phrase)
    slots = [
        (
            phrase.frame.fillings[at].link.value,
            _structure(p, phrases),
        )
        for at, p in said_slots(phrase)
    ]
    lexeme = lexeme_of(head.word)
    is_literal = category_of(head.word) == "LIT" or lexeme.isdigit()
    literal = head.sources[0].text if lexeme.startswith("<") else lexeme * is_literal
    structure = from_dependency(head.word, carried_form(phrase), slots)
    return structure._replace(literal=literal, span=(index, index))


def _pruned(structure: FStructure, part: FStructure) -> FStructure:
    kept = [(name, _pruned(each, part)) for name, each in structure.functions if each is not part]
    return structure._replace(functions=tuple(kept))


def _reworded(saying: Saying, phrases: Sequence[Phrase]) -> Phrase:
    """The phrase with the unification grammar's words, in its order."""
    phrase = phrases[saying.structure.span[0]]
    slots = {id(filler): at for at, filler in said_slots(phrase)}
    parts: list[Word | tuple[int, Phrase]] = []
    for part in saying.parts:
        if isinstance(part, Saying):
            parts.append((slots[id(phrases[part.structure.span[0]])], _reworded(part, phrases)))
        elif isinstance(part, Head):
            parts.append(Word(saying.structure.literal or part.text, is_head=True))
        else:
            parts.append(Word(part))
    return replace(phrase, parts=tuple(parts), template=replace(phrase.template, faulty=False))
