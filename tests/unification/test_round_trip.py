"""What a grammar generates parses back to its f-structure."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.pipeline.layers import shipped_knowledge
from shalt.unification.examples import failures
from shalt.unification.fstructure import from_dependency
from shalt.unification.grammar import unification_grammar
from shalt.unification.lexicon import listed_rarity


def words(category, lexemes):
    return st.sampled_from([f"{category}:{each}" for each in lexemes.split()])


def node(word, forms, *slots):
    """Each slot is a strategy for a link and its filler, or for None."""
    filled = st.tuples(*slots).map(lambda found: [each for each in found if each])
    return st.builds(from_dependency, word, st.sampled_from(forms), filled)


def slot(links, filler):
    return st.tuples(st.sampled_from(links), filler)


def maybe(links, filler):
    return st.none() | slot(links, filler)


def english():
    nouns, verbs = words("N", "folder server entry disk"), words("V", "delete send create verify")
    adjectives = words("ADJ", "large new efficient")
    plain = node(nouns, ["DEF=def", "DEF=indef", "NUM=pl", "DEF=your,NUM=pl"])
    thing = node(
        nouns,
        ["DEF=def", "DEF=indef", "DEF=def,NUM=pl", "DEF=def,FOCUS=only"],
        maybe(["MODIFIER"], node(adjectives, ["", "DEGREE=more"])),
        maybe(["COMPOUND"], node(nouns, [""])),
        st.none()
        | slot(["COORD:or", "PPADJUNCT:of"], plain)
        | slot(["RELATIVE:that"], node(verbs, ["AGENT=you", "AGENT=you,TENSE=past"])),
    )
    adjuncts = (
        maybe(["PPADJUNCT:in", "PPADJUNCT:from"], plain),
        st.none()
        | slot(["CLAUSE:to", "CLAUSE:without"], node(verbs, [""], slot(["DOBJECT"], plain)))
        | slot(
            ["CLAUSE:if+COMMA+before", "CLAUSE:because"],
            node(adjectives, ["PRED=T", "NEG=T,PRED=T"], slot(["SUBJECT"], plain)),
        ),
    )
    finite = ["", "NEG=T", "TENSE=past", "MODAL=can,NEG=T", "MODAL=must", "MODAL=need,NEG=T"]
    passive = [f"{form},VOICE=passive" for form in finite]
    return (
        node(verbs, ["MOOD=imp", "MOOD=imp,NEG=T"], slot(["DOBJECT"], thing), *adjuncts)
        | node(verbs, finite, slot(["SUBJECT"], plain), slot(["DOBJECT"], thing), *adjuncts)
        | node(verbs, passive, slot(["DOBJECT"], thing), maybe(["SUBJECT"], plain), *adjuncts)
    )


def japanese():
    nouns = words("N", "フォルダー サーバー 項目 ディスク")
    verbs, adjectives = words("V", "削除する 送る 開く 閉じる"), words("ADJ", "大きい 新しい 有効")
    plain = node(nouns, [""])
    thing = node(
        nouns,
        ["", "FOCUS=only"],
        maybe(["MODIFIER"], node(adjectives, [""])),
        st.none()
        | slot(["COORD:または", "PPADJUNCT:の", "COMPOUND"], plain)
        | slot(["RELATIVE"], node(verbs, ["", "TENSE=past", "TENSE=past,VOICE=passive"])),
    )
    adjuncts = (
        maybe(["PPADJUNCT:に", "PPADJUNCT:から"], plain),
        st.none()
        | slot(["CLAUSE:には+COMMA", "CLAUSE:ずに"], node(verbs, [""], slot(["DOBJECT"], plain)))
        | slot(
            ["CLAUSE:場合+COMMA", "CLAUSE:ため+COMMA"],
            node(adjectives, ["PRED=T", "NEG=T,PRED=T"], slot(["SUBJECT"], plain)),
        ),
    )
    finite = ["", "NEG=T", "TENSE=past", "MODAL=may", "MODAL=need,NEG=T", "ASPECT=prog"]
    polite = [f"{form},POLITE=T" for form in (*finite, "MODAL=can,NEG=T", "MOOD=imp,NEG=T")]
    passive = [f"{form},VOICE=passive" for form in finite]
    return node(
        verbs, polite, maybe(["SUBJECT+TOPIC"], plain), slot(["DOBJECT"], thing), *adjuncts
    ) | node(verbs, passive, slot(["DOBJECT"], thing), maybe(["SUBJECT"], plain), *adjuncts)


def required(structure, optional):
    features = tuple(each for each in structure.features if each[0] not in optional)
    functions = tuple((name, required(each, optional)) for name, each in structure.functions)
    return structure._replace(features=features, functions=functions).canonical()


@pytest.mark.parametrize(("language", "structures"), [("en", english()), ("ja", japanese())])
@settings(max_examples=50)
@given(data=st.data())
def test_what_is_generated_parses_back(language, structures, data):
    grammar, structure = unification_grammar(language), data.draw(structures)
    saying = grammar.generate(structure, "full")
    assert saying is not None, str(structure)
    optional = grammar.definitions.optional
    assert required(saying.structure, optional) == required(structure, optional)

    # The parser gets the text and the shared lexicon, and nothing of the generator's.
    text = grammar.spell(saying)
    chart = grammar.parse(text, listed_rarity(language, shipped_knowledge()))
    assert chart.has_reading(saying.structure, "full"), text
    other = saying.structure._replace(features=(*saying.structure.features, ("WH", "T")))
    assert not chart.has_reading(other, "full")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_example_holds(language):
    results = list(failures(unification_grammar(language), shipped_knowledge()))
    assert len(results) > 100
    assert not list(filter(None, results))


def test_discourse_parameters_prefer_rules():
    grammar = unification_grammar("ja")
    structure = from_dependency("V:開く", "", [("DOBJECT", from_dependency("N:箱", "", []))])
    said = [
        grammar.spell(grammar.generate(structure, "full", {"register": register}))
        for register in ("polite", "plain")
    ]
    assert said == ["箱を開きます", "箱を開く"]
