"""Describes the concepts that only the cases or the dictionary know."""

from dataclasses import replace

from shalt.analysis.catalogue import Catalogue, Learned
from shalt.curation.concepts import Concept, Slot, Word
from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import OBJECT, PREDICATE, THING
from shalt.knowledge.membership import PROPERTY
from shalt.knowledge.naming import FIRST, LETTERS, in_order, name_of, parts_of
from shalt.languages import LANGUAGES
from shalt.structures.dependency import category_of, lexeme_of

MAX_CONSTRUCTIONS = 8
_SORTS = {"N": OBJECT, "V": PREDICATE, "A": PROPERTY, "D": THING}


def describe(knowledge: Knowledge, learned: Learned) -> Concept:
    name, words = name_of(learned.concept), {}
    parts = parts_of(name)
    for language in LANGUAGES:
        side = learned.side(language)
        said = " ".join(in_order(side, language != FIRST))
        category = parts.category if parts and language == FIRST else category_of(side[0].word)
        words[language] = [Word(said or "-", category.lower())]
    slots = tuple(
        Slot(":" + lexeme_of(each.word), (_SORTS[category_of(each.word)],), (), name)
        for each in learned.side(FIRST)
        if learned.concept.expression.conditions.variables and lexeme_of(each.word) in {*LETTERS}
    )
    line = knowledge.classes.lineage(name)
    place = f"{learned.seen:g} cases" if learned.seen else "the general lexicon"
    return Concept(name, line[1:2], words, place, line[2:], slots=slots)


def with_constructions(concept: Concept, catalogue: Catalogue) -> Concept:
    """With the commonest that its first words head."""
    found: dict[str, float] = {}
    for words in filter(None, concept.words.values()):
        for each in catalogue.headed_by(words[0].text):
            is_same = each.concept.pattern.lower().startswith(words[0].category + ":")
            if is_same and each.concept.expression.conditions.variables:
                found[name_of(each.concept)] = each.seen
    commonest = sorted(found, key=found.__getitem__, reverse=True)[:MAX_CONSTRUCTIONS]
    return replace(concept, constructions=tuple(commonest))
