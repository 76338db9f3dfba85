import pytest

from shalt.analysis.analyser import analyser_for
from shalt.cases.concepts import settle
from shalt.knowledge.naming import name_of
from shalt.learning.extraction import Extractor, constructions_of
from shalt.learning.growth import grow
from shalt.learning.learner import align_pairs
from shalt.pipeline.layers import shipped_knowledge
from shalt.structures.dependency import Node
from shalt.structures.expressions import Concept

PAIRS = [
    ("Open the blick.", "絵筆を開きます。"),
    ("Close the blick.", "絵筆を閉じます。"),
    ("Send %s to the dax.", "%s を倉庫に送ります。"),
    ("Close the dax.", "倉庫を閉じます。"),
    ("Enable the blick", "絵筆を有効にする"),
]


def aligned(pairs=PAIRS):
    sides = [
        analyser_for(code).analyse([pair[n] for pair in pairs])
        for n, code in enumerate(("en", "ja"))
    ]
    return align_pairs(list(zip(*sides, strict=True)), shipped_knowledge())


def test_unknown_words_are_aligned_by_their_company():
    partners = aligned()[2].partners()
    found = {node.text: [each.text for each in others] for node, others in partners.items()}
    assert (found["dax"], found["%s"]) == (["倉庫"], ["%s"])


def test_words_arcs_and_valencies_are_extracted():
    extractor = Extractor(shipped_knowledge().rules)
    for pair in aligned():
        extractor.extract(pair.sides[0], pair.partners(), {})
    counts = extractor.counts
    assert counts["c N:blick"] == {"N:絵筆": 3}
    assert counts["la PPADJUNCT:to V:送る N:dax"] == {"N PPADJUNCT:に": 1}
    assert counts["vt D V:閉じる"] == {"D": 2}


@pytest.mark.parametrize(
    ("pair", "name"),
    [
        (("Open the file.", "ファイルを開きます。"), "*open-file.v.ファイル-開く"),
        # The object goes inside the verb's phrase.
        (("Rename the file.", "ファイルの名前を変更します。"), "*rename-X.v.X-の-名前-変更する"),
        # The head changes places with its dependent.
        (("Open a set of files.", "一連のファイルを開きます。"), "*set-of-X.n.一連-の-X"),
    ],
)
def test_a_construction_is_extracted_with_its_variables(pair, name):
    (both,), rules = aligned([pair]), shipped_knowledge().rules
    words = {node.lexeme: node for side in both.sides for node in side}
    links = {"open": "開く", "file": "ファイル", "rename": "変更する 名前", "set": "一連"}
    partners = {}
    for ours, theirs in links.items():
        for each in theirs.split() if ours in words else ():
            partners.setdefault(words[ours], []).append(words[each])
            partners[words[each]] = [words[ours]]
    found = constructions_of(*both.sides, partners, rules)
    assert name in {name_of(Concept("en", key, said)) for _, key, said in found}


def test_a_concept_takes_in_a_negation_only_if_it_usually_does():
    negating = "V:ある|NEG=T||"
    assert settle({negating: 5, "V:ある": 1})["V:ある"][0].members[0].form == "NEG=T"
    assert settle({negating: 2, "V:ある": 9})["V:ある"][0].members[0].form == ""
    assert settle({negating: 1}) == {}


def test_a_link_takes_in_the_word_that_usually_stands_beside_it():
    def pair(*words):
        *modifiers, head = (Node(f"N:{word}", "COMPOUND", at=at) for at, word in enumerate(words))
        for modifier in modifiers:
            head.attach(modifier)
        return [Node("N:blick")], [head, *modifiers]

    pairs = [pair("絵", "筆"), pair("絵", "筆"), pair("毛", "筆")]
    links = [[(0, 0)] for _ in pairs]
    grow(pairs, links)
    assert links == [[(0, 0), (0, 1)], [(0, 0), (0, 1)], [(0, 0)]]
