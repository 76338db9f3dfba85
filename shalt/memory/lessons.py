"""Derives the counts of the user's cases, which are stored beside them."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from shalt.analysis.analyser import analyser_for
from shalt.analysis.attachments import possible_heads
from shalt.analysis.mapper import Mapper
from shalt.cases import contexts, memory
from shalt.cases.counts import Cases, Counts, add_counts
from shalt.cases.distance import Choice, Distance, lexical_cases
from shalt.cases.shipped import FOLDER, learned, read_weights, subjects
from shalt.cases.subjects import situate
from shalt.generation.templates import templates_for
from shalt.knowledge.base import Knowledge
from shalt.languages import LANGUAGES, adapter, other_language
from shalt.learning.arcs import arc_choices
from shalt.learning.habits import habit_cases
from shalt.learning.learner import align_pairs
from shalt.learning.sentences import sentence_cases
from shalt.learning.user import UserExtractor
from shalt.memory.store import Lesson, pack
from shalt.runtime.cache import digest
from shalt.runtime.resources import shipped
from shalt.structures.expressions import Expression

REVIEWED = 3
"""A reviewer's choice counts as this many sentences."""
MAX_ANALYSED = 5000
"""A longer segment is only remembered whole."""


@functools.cache
def learner_version() -> str:
    """It changes with anything that changes what a case gives."""
    package = Path(__file__).parents[1]
    code = [
        Path(__file__),
        *sorted((package / "learning").glob("*.py")),
        *(package / "cases" / f"{name}.py" for name in ("contexts", "distance", "memory")),
    ]
    grammars = [
        file for each in LANGUAGES for file in sorted(shipped(f"grammars/{each}").rglob("*.grade"))
    ]
    # Each build of the case base has its own weights, and its tables are too large to read here.
    return digest([*code, *grammars, FOLDER / "weights.toml"])


def derive(lessons: Sequence[Lesson], knowledge: Knowledge) -> list[bytes]:
    """For each lesson, its packed counts in both directions."""
    pairs = [lesson for lesson in lessons if not lesson.choice]
    derived = dict(zip(pairs, _from_pairs(pairs, knowledge), strict=True))
    return [derived.get(lesson) or _from_choice(lesson, knowledge) for lesson in lessons]


def _from_pairs(lessons: Sequence[Lesson], knowledge: Knowledge) -> Iterable[bytes]:
    sides = [
        analyser_for(language).analyse([each.pair[side] * _teaches(each) for each in lessons])
        for side, language in enumerate(LANGUAGES)
    ]
    passages = list(zip(*sides, strict=True))
    aligned = align_pairs(passages, knowledge, learned(LANGUAGES[0]).counts)
    distances = [Distance(language, knowledge, Cases({})) for language in LANGUAGES]
    for lesson, both, pair in zip(lessons, passages, aligned, strict=True):
        partners, derived = pair.partners(), {}
        for side, other in ((0, 1), (1, 0)):
            extractor = UserExtractor(knowledge.rules, _untaught(LANGUAGES[side], knowledge))
            templates, counts = templates_for(LANGUAGES[other]), extractor.counts
            extractor.learn(pair.sides[side], pair.sides[other], partners, templates)
            text, said = lesson.pair[side], lesson.pair[other]
            seen = [(memory.segment(text), said), (memory.in_context(text, lesson.context), said)]
            habits = sorted(habit_cases(adapter(LANGUAGES[other]), both[side], both[other]))
            seen += [*sentence_cases(both[side], both[other], partners, habits), *habits]
            for *_, choice in arc_choices(pair.sides[side], partners, distances[side]):
                seen += lexical_cases(choice)
            add_counts(counts, _counted(seen, 1))
            derived[LANGUAGES[side]] = counts
        yield pack(derived)


@functools.cache
def _untaught(source: str, knowledge: Knowledge) -> Mapper:
    counts, clues, _ = learned(source)
    cases, weights = Cases(counts, None, clues), read_weights("weights", source)
    return Mapper(source, other_language(source), knowledge, cases, weights, subjects(source))


def _teaches(lesson: Lesson) -> bool:
    """Whether its words become cases. A name that stays as it is says nothing of other text."""
    return max(map(len, lesson.pair)) <= MAX_ANALYSED and lesson.pair[0] != lesson.pair[1]


def _from_choice(lesson: Lesson, knowledge: Knowledge) -> bytes:
    """A choice binds its own sentence, and counts as cases for others."""
    language, text = next(each for each in zip(LANGUAGES, lesson.pair, strict=True) if each[1])
    subject, _, value = lesson.choice.partition("=")
    kind, at = subject.split()
    (passage,) = analyser_for(language).analyse([text])
    seen = [(memory.reviewed(passage.text), lesson.choice)]
    for root in passage.roots():
        situate(list(root.walk()), "")
        for node in (node for node in root.walk() if node.at == int(at)):
            if kind == "sense":
                seen.append((contexts.concept(node.word), value))
                seen += [(key, Expression.read(value).words) for key in contexts.word_clues(node)]
                continue
            heads = possible_heads(root).get(node, [])
            for winner in (index for index, head in enumerate(heads) if head.at == int(value)):
                keys = Distance(language, knowledge, Cases({})).contexts(node, heads)
                seen += lexical_cases(Choice(keys, winner))
    return pack({language: _counted(seen, REVIEWED)})


def _counted(seen: Iterable[tuple[str, str]], amount: int) -> Counts:
    counts: Counts = defaultdict(dict)
    for key, option in seen:
        counts[key][option] = counts[key].get(option, 0) + amount
    return counts
