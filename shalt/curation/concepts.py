"""Looks concepts up by name or word, and describes them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz import fuzz, process

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import Facets, LexicalRule
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import LANGUAGES, other_language
from shalt.structures.dependency import category_of, lexeme_of
from shalt.structures.errors import ShaltError

LEXICON = "the general lexicon"


class Slot(NamedTuple):
    name: str
    sem: tuple[str, ...]
    value: tuple[str, ...]
    source: str
    """The class that defines it."""


class Word(NamedTuple):
    text: str
    category: str


@dataclass(frozen=True)
class Concept:
    name: str
    is_a: tuple[str, ...]
    words: dict[str, list[Word]]
    """By language, the preferred one first."""
    place: str
    ancestors: tuple[str, ...] = ()
    part_of: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    """Of a virtual class."""
    slots: tuple[Slot, ...] = ()
    constructions: tuple[str, ...] = ()
    """The names of some learned ones that its words head."""

    def __str__(self) -> str:
        links = {"is-a": self.is_a, "above": self.ancestors, "part-of": self.part_of}
        rows = [(link, " ".join(names)) for link, names in links.items() if names]
        rows += [("members", " ".join(self.members))] if self.members else []
        for language, words in self.words.items():
            rows.append((language, ", ".join(f"{w.text} ({w.category})" for w in words) or "none"))
        for slot in self.slots:
            fillers = [*slot.sem, *(f"= {value}" for value in slot.value)] or ["any"]
            inherited = "" if slot.source == self.name else f" (from {slot.source})"
            rows.append((slot.name, " ".join(fillers) + inherited))
        rows += [("heads", name) for name in self.constructions]
        rows.append(("defined", self.place))
        return "\n".join([self.name, *(f"  {label:<11} {text}" for label, text in rows)])


def named(knowledge: Knowledge, name: str) -> list[str]:
    """The concepts that a name stands for, with or without its star, or as a word."""
    names, starred = knowledge.names, "*" + name.removeprefix("*").replace(" ", "-")
    found = [starred] if starred in names or knowledge.lexicon.superclass(starred) else []
    if not name.startswith("*"):
        rules = [rule for code in LANGUAGES for rule in knowledge.rules.spelled(code, name)]
        found += [rule.concept for rule in _by_precedence(knowledge, rules)]
    return list(dict.fromkeys(found))


def show(knowledge: Knowledge, name: str) -> list[Concept]:
    concepts = [describe(knowledge, each) for each in named(knowledge, name)]
    if concepts := concepts or list(_from_lexicon(knowledge, name.removeprefix("*"))):
        return concepts
    raise unknown(knowledge, name)


def find(knowledge: Knowledge, text: str) -> list[Concept]:
    """Exact matches first, then the shortest names and words that hold the text."""
    if not (key := spelling_key(text.removeprefix("*"))):
        raise ShaltError("give a part of a name or word to find")
    spellings = ((name, spelling_key(spelling)) for name, spelling in _spellings(knowledge))
    found = sorted((len(spelling), name) for name, spelling in spellings if key in spelling)
    concepts = [describe(knowledge, name) for name in dict.fromkeys(name for _, name in found)]
    return concepts if named(knowledge, text) else [*_from_lexicon(knowledge, text), *concepts]


def unknown(knowledge: Knowledge, name: str) -> ShaltError:
    known = sorted({spelling for _, spelling in _spellings(knowledge)})
    close = process.extract(
        name.removeprefix("*"), known, scorer=fuzz.ratio, limit=3, score_cutoff=60
    )
    hint = f"; the nearest are {', '.join(each[0] for each in close)}" if close else ""
    return ShaltError(f"no concept or word {name!r} is known{hint}")


def describe(knowledge: Knowledge, name: str) -> Concept:
    classes = knowledge.classes
    written, virtual = classes.written.get(name), classes.virtual.get(name)
    rules = {code: knowledge.rules.words(code, name) for code in LANGUAGES}
    words = {
        code: list(dict.fromkeys(_word(rule.word) for rule in _by_precedence(knowledge, found)))
        for code, found in rules.items()
    }
    definitions = [written, virtual, *(rule for found in rules.values() for rule in found)]
    place = next((str(each.place) for each in definitions if each), LEXICON)
    members = virtual.members if virtual else ()
    if virtual and virtual.condition:
        members = tuple(each for each in classes.written if classes.is_a(each, name))
    is_a, part_of = classes.superclasses(name), written.part_of if written else ()
    above = tuple(each for each in classes.lineage(name)[1:] if each not in is_a)
    return Concept(name, is_a, words, place, above, part_of, members, _slots(knowledge, name))


def _slots(knowledge: Knowledge, name: str) -> tuple[Slot, ...]:
    """Those of the first superclass at each level, then those that only the others give."""
    classes, slots = knowledge.classes, dict[str, Slot]()
    for role in ("", *sorted(classes.ancestors(name))):
        for ancestor in classes.lineage(name, role):
            own: dict[str, Facets] = dict(getattr(classes.written.get(ancestor), "slots", {}))
            for slot, facets in own.items():
                slots.setdefault(slot, Slot(slot, facets.sem, facets.value, ancestor))
    return tuple(slots.values())


def _from_lexicon(knowledge: Knowledge, text: str) -> Iterator[Concept]:
    for code in LANGUAGES:
        pairs = knowledge.lexicon.pairs(code, text)
        for word in dict.fromkeys(pair.word for pair in pairs):
            translations = [_word(pair.translation) for pair in pairs if pair.word == word]
            words = {code: [_word(word)], other_language(code): translations}
            name = knowledge.class_of(code, word)
            above = knowledge.classes.lineage(name)[1:]
            words = {each: words[each] for each in LANGUAGES}
            yield Concept(name, above[:1], words, LEXICON, above[1:], slots=_slots(knowledge, name))


def _spellings(knowledge: Knowledge) -> Iterator[tuple[str, str]]:
    yield from ((name, name[1:]) for name in knowledge.names)
    rules = knowledge.definitions.lexical_rules
    yield from ((rule.concept, lexeme_of(rule.word)) for rule in rules if rule.word)


def _by_precedence(knowledge: Knowledge, rules: list[LexicalRule]) -> list[LexicalRule]:
    return sorted(rules, key=lambda rule: -knowledge.layer_of(rule))


def _word(word: str) -> Word:
    return Word(lexeme_of(word), category_of(word).lower()) if word else Word("-", "unsaid")
