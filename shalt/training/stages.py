"""The stages that learn a case base. Each reads the corpus a chunk at a time."""

import functools
import pickle
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import sqrt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from shalt.cases.clues import Fitted
from shalt.cases.counts import Cases, Counts
from shalt.cases.distance import Choice, Distance
from shalt.cases.subjects import Subjects, situate, subject_words
from shalt.generation.templates import templates_for
from shalt.languages import LANGUAGES, adapter
from shalt.learning.alignment import Links
from shalt.learning.arcs import arc_choices, learn_weights
from shalt.learning.corpus import CorpusExtractor, subject_counts
from shalt.learning.extraction import constructions_of, is_well_aligned, regenerated
from shalt.learning.growth import grow
from shalt.learning.learner import AlignedPair
from shalt.learning.significance import Constructions, Rows, Seen, identity
from shalt.pipeline.layers import shipped_knowledge
from shalt.runtime.batches import batched
from shalt.structures.dependency import Node, is_predicate, lexeme_of, root_shape
from shalt.training.aligning import align_corpus
from shalt.training.corpus import Sides, analysed

SMALLEST_ARC_WEIGHT = 0.2
GROWN_TOGETHER = 8
"""Chunks."""


def read(path: Path) -> Any:
    return pickle.loads(path.read_bytes())


class Survey(NamedTuple):
    """What a first look at one language's side of the corpus finds."""

    arcs: Fitted
    corrections: dict[int, list[tuple[int, int]]]
    """By pair: each node and head where the arc cases and the translation overrule the parser."""
    topics: Counts
    subjects: list[str]
    """The guess at each pair's."""
    spellings: dict[str, str]
    """For a word that is spelled in several ways, the commonest."""


class Example(NamedTuple):
    source: list[Node]
    target: list[Node]
    aligned: dict[Node, list[Node]]
    publisher: str


@dataclass(frozen=True)
class Material:
    """Where the results of earlier stages are."""

    chunks: Sequence[Path]
    projects: Sequence[str] = field(repr=False)
    publishers: Sequence[str] = field(repr=False)
    register: Mapping[str, str]
    links: Path = Path()
    surveys: Sequence[Path] = ()

    def pairs(self) -> Iterator[Sides]:
        for chunk in self.chunks:
            yield from analysed(chunk.read_bytes())

    def aligned(self) -> Iterator[AlignedPair]:
        for sides, links in zip(self.pairs(), read(self.links), strict=True):
            yield AlignedPair(sides, list(zip(links[::2], links[1::2], strict=True)))

    def examples(self, side: int) -> Iterator[Example]:
        """With the parses corrected, the source situated and the target in one spelling."""
        surveys: list[Survey] = [read(path) for path in self.surveys]
        spellings = surveys[1 - side].spellings
        for number, pair in enumerate(self.aligned()):
            source, target, aligned = (
                list(pair.sides[side]),
                list(pair.sides[1 - side]),
                pair.partners(),
            )
            for nodes, survey in zip((source, target), surveys[:: -1 if side else 1], strict=True):
                if corrections := survey.corrections.get(number):
                    for node, head in corrections:
                        if nodes[head] not in nodes[node].walk():
                            nodes[head].attach(nodes[node])
                    nodes[:] = [each for root in nodes if root.head is None for each in root.walk()]
            for each in target:
                each.word = spellings.get(each.word, each.word)
            situate(source, surveys[side].subjects[number])
            yield Example(source, target, aligned, self.publishers[number])


def align(material: Material) -> list[tuple[int, ...]]:
    """Each pair's links, end to end."""
    found, flat = align_corpus(material.pairs, shipped_knowledge()), list[tuple[int, ...]]()
    for chunks in batched(material.chunks, GROWN_TOGETHER):
        pairs = [sides for chunk in chunks for sides in analysed(chunk.read_bytes())]
        links: list[Links] = [next(found) for _ in pairs]
        grow(pairs, links)
        flat += [sum(each, ()) for each in links]
    return flat


def survey(material: Material, side: int) -> Survey:
    language, places = LANGUAGES[side], list[tuple[int, int, int]]()
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    distance, words = Distance(language, shipped_knowledge(), Cases({})), list[set[str]]()

    def choices() -> Iterator[Choice]:
        for number, pair in enumerate(material.aligned()):
            nodes = pair.sides[side]
            uses[material.publishers[number]].update(
                [node.word for node in nodes if not node.protected]
            )
            words.append(subject_words(nodes))
            for node, heads, choice in arc_choices(nodes, pair.partners(), distance):
                head = heads[choice.winner]
                places.append(
                    (number, nodes.index(node), -1 if head is node.head else nodes.index(head))
                )
                winners.append(choice.winner)
                yield choice

    winners: list[int] = []
    arcs, picks = learn_weights(choices(), SMALLEST_ARC_WEIGHT)
    corrections = defaultdict(list)
    for (number, node, head), pick, winner in zip(places, picks, winners, strict=True):
        if head >= 0 and pick == winner:
            corrections[number].append((node, head))
    topics = subject_counts(zip(words, material.projects, strict=True))
    guess = Subjects(topics).guess
    subjects = [guess(*each) for each in zip(words, material.projects, strict=True)]
    return Survey(arcs, dict(corrections), topics, subjects, _spellings(language, uses.values()))


def _spellings(language: str, publishers: Iterable[Counter[str]]) -> dict[str, str]:
    """Each publisher votes for a spelling with the root of how often it uses it."""
    votes: dict[str, float] = defaultdict(float)
    for word, count in (item for uses in publishers for item in uses.items()):
        votes[word] += sqrt(count)
    commonest: dict[tuple[str, str], str] = {}
    respelled = {}
    for word in sorted(votes, key=votes.__getitem__, reverse=True):
        lexeme = lexeme_of(word)
        standard = () if lexeme.isascii() else adapter(language).relatives(lexeme)
        spelled = lexeme_of(standard[0]) if standard else lexeme
        # Another ideograph makes another word, whatever the dictionary folds together.
        is_variant = all(char in spelled for char in lexeme if char >= "\u4e00")
        key = word.partition(":")[0], spelled if is_variant else lexeme
        if (usual := commonest.setdefault(key, word)) != word:
            respelled[word] = usual
    return respelled


def choices(material: Material, side: int) -> tuple[Counts, list[Fitted], list[tuple[str, ...]]]:
    """The rows and clues of words, forms, links and order; and the units for the n-grams."""
    extractor, units = CorpusExtractor(shipped_knowledge().rules), list[tuple[str, ...]]()
    templates = templates_for(LANGUAGES[1 - side])
    templates.template = functools.cache(templates.rewrite)
    register = material.register.get(LANGUAGES[1 - side], "")
    for source, target, aligned, extractor.damper.publisher in material.examples(side):
        shapes: dict[Node, str] = {}
        roots = (node for node in target if node.head is None and root_shape(node) == "main")
        if all(register in root.form for root in roots if is_predicate(root)):
            units += regenerated(target, templates, shapes)
        if is_well_aligned(source, target, aligned):
            extractor.extract(source, aligned, shapes)
    return *extractor.finish(), units


def candidates(material: Material, side: int) -> list[bytes]:
    """Each pair's constructions."""
    rules = shipped_knowledge().rules
    return [
        pickle.dumps([
            (source.index(root), key, identity(said, rules), said.write())
            for root, key, said in constructions_of(source, target, aligned, rules)
        ])
        for source, target, aligned, _ in material.examples(side)
    ]  # fmt: skip


def constructions(material: Material, side: int, found: Path, words: Path) -> tuple[Rows, Fitted]:
    knowledge, packed = shipped_knowledge(), read(found)

    def seen() -> Iterator[list[Seen]]:
        return map(pickle.loads, packed)

    hashes = np.fromiter((hash(each[1:3]) for own in seen() for each in own), np.int64)
    unique, counts = np.unique(hashes, return_counts=True)
    everything = zip(material.publishers, seen(), strict=True)
    learner = Constructions(
        ((publisher, each) for publisher, own in everything for each in own),
        set(unique[counts > 1].tolist()),
        knowledge.rules,
    )
    distance = Distance(LANGUAGES[side], knowledge, Cases({}))
    for example, own in zip(material.examples(side), seen(), strict=True):
        if own or is_well_aligned(*example[:3]):
            learner.damper.publisher = example.publisher
            learner.match(example.source, own, distance)
    return learner.finish(read(words)[0])
