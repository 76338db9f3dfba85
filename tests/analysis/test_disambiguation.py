import tempfile
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.analysis.attachments import crosses, possible_heads
from shalt.analysis.disambiguation import Disambiguator
from shalt.cases.clues import Clues, Fitted, write_clues
from shalt.cases.counts import Cases
from shalt.cases.distance import WON, Choice, Distance
from shalt.knowledge.base import Knowledge
from shalt.knowledge.notation import read_definitions
from shalt.learning.arcs import learn_weights
from shalt.pipeline.layers import shipped_knowledge
from shalt.runtime.keyed import hash_of
from shalt.structures.dependency import Node


def sentence(verb, theme, *phrases):
    """A verb and its object, with each phrase on the noun before it."""
    nodes = [Node(f"V:{verb}", at=0, to=1), Node(f"N:{theme}", "DOBJECT", at=1, to=2)]
    for at, phrase in enumerate(phrases, 2):
        preposition, noun = phrase.split()
        nodes.append(Node(f"N:{noun}", f"PPADJUNCT:{preposition}", at=at, to=at + 1))
    for head, node in pairwise(nodes):
        head.attach(node)
    return nodes


def disambiguator(weights, knowledge=None):
    """`weights` are fitted ones, or a weight for each context."""
    if isinstance(weights, dict):
        hashes, values = np.array([*map(hash_of, weights)], int), np.array([*weights.values()])
        weights = Fitted(hashes, np.zeros(len(hashes), int), values, [WON])
    with tempfile.TemporaryDirectory() as folder:
        write_clues(path := Path(folder, "clues.xz"), [weights])
        cases = Cases({}, clues=Clues(path))
    knowledge = knowledge or shipped_knowledge()
    return Disambiguator("en", knowledge, Distance("en", knowledge, cases))


def test_a_phrase_may_hang_from_any_word_on_the_frontier():
    put, disk, drive, desk = sentence("put", "disk", "in drive", "on desk")
    assert possible_heads(put) == {drive: [disk, put], desk: [drive, disk, put]}


def test_cases_reach_unseen_words_along_is_a():
    distance, choices = disambiguator({}).distance, []
    for noun, winner in [("hammer", 1), ("keyboard", 1), ("title", 0), ("comment", 0)] * 8:
        verb, theme, phrase = sentence("make", "copy", f"with {noun}")
        choices.append(Choice(distance.contexts(phrase, [theme, verb]), winner))
    trained = disambiguator(learn_weights(choices)[0])
    for noun, winner in [("pump", 0), ("message", 1)]:
        nodes = sentence("make", "copy", f"with {noun}")
        trained.settle(nodes[0])
        assert nodes[2].head is nodes[winner]


def test_a_selectional_restriction_decides_a_close_call():
    frame = "(entry *stow *action (en v stow :goal in) (:goal *device))"
    knowledge = Knowledge([read_definitions(frame, "frame.kb")])
    for noun, winner in [("printer", 0), ("week", 1)]:
        nodes = sentence("stow", "disk", f"in {noun}")
        disambiguator({"ah PPADJUNCT:in V:stow": 0.5}, knowledge).settle(nodes[0])
        assert nodes[2].head is nodes[winner]


def test_the_clearer_arc_wins_and_its_deletions_propagate():
    put, disk, drive, desk = sentence("put", "disk", "in drive", "on desk")
    rows = {"ah PPADJUNCT:in V:put": 5, "ah PPADJUNCT:on N:disk": 3}
    knowledge = Knowledge([read_definitions("(entry *lay *action (en v put))", "frame.kb")])
    disambiguator(rows, knowledge).settle(put)
    assert (drive.head, desk.head) == (put, drive)
    assert disk in [each.head for each in desk.attachments[1:]]


def test_one_filler_a_slot():
    links = ["SUBJECT", "RELATIVE", "SUBJECT", "ROOT"]
    nodes = [
        Node(word, link, at=at, to=at + 1)
        for at, (word, link) in enumerate(zip(["N:a", "V:b", "N:c", "V:d"], links, strict=True))
    ]
    for node, head in pairwise(nodes):
        head.attach(node)
    assert nodes[3] in possible_heads(nodes[3])[nodes[0]]
    disambiguator({"ah SUBJECT V:d": 5}).settle(nodes[3])
    assert nodes[0].head is nodes[1]


@settings(max_examples=30)
@given(st.lists(st.integers(-9, 9), min_size=90, max_size=90))
def test_thirty_ambiguous_phrases_end_as_one_tree_without_crossings(weights):
    nodes = sentence("put", "n0", *(f"in n{n}" for n in range(1, 31)))
    keys = [f"aa PPADJUNCT:in N:n{n - back} N:n{n}" for n in range(1, 31) for back in (1, 2, 3)]
    rows = {key: weight / 2 for key, weight in zip(keys, weights, strict=True)}
    disambiguator(rows).settle(nodes[0])
    assert set(nodes[0].walk()) == set(nodes)
    assert not any(crosses(a, a.head, b, b.head) for a, b in combinations(nodes[1:], 2))
