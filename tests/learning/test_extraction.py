from shalt.analysis.analyser import analyser_for
from shalt.cases.concepts import settle
from shalt.generation.templates import templates_for
from shalt.learning.extraction import Extractor
from shalt.learning.growth import grow
from shalt.learning.learner import align_pairs
from shalt.pipeline.layers import shipped_knowledge
from shalt.structures.dependency import Node

PAIRS = [
    ("Open the blick.", "絵筆を開きます。"),
    ("Close the blick.", "絵筆を閉じます。"),
    ("Send %s to the dax.", "%s を倉庫に送ります。"),
    ("Close the dax.", "倉庫を閉じます。"),
    ("Enable the blick", "絵筆を有効にする"),
]


def aligned():
    sides = [
        analyser_for(code).analyse([pair[n] for pair in PAIRS])
        for n, code in enumerate(("en", "ja"))
    ]
    return align_pairs(list(zip(*sides, strict=True)), ("en", "ja"), shipped_knowledge())


def test_unknown_words_are_aligned_by_their_company():
    partners = aligned()[2].partners()
    found = {node.text: [each.text for each in others] for node, others in partners.items()}
    assert (found["dax"], found["%s"]) == (["倉庫"], ["%s"])


def test_words_fragments_arcs_and_ngrams_are_extracted():
    extractor = Extractor(shipped_knowledge().rules, templates_for("ja"))
    for pair in aligned():
        extractor.extract(*pair.sides, pair.partners())
    counts = extractor.counts
    assert counts["c N:blick"] == {"N:絵筆": 3}
    assert list(settle(counts["c V:open|0 DOBJECT N:blick"])) == ["V:開く|0 DOBJECT N:絵筆"]
    assert counts["la PPADJUNCT:to V:送る N:dax"] == {"N PPADJUNCT:に": 1}
    assert counts["n 倉庫"] == {"に": 1, "を": 1}
    assert counts["vt D V:閉じる"] == {"D": 2}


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
