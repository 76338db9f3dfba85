"""The written lexicon is consistent, answers a curator's questions, and acts in translation."""

from collections import Counter

import pytest

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import OBJECT, PREDICATE, THING
from shalt.knowledge.equivalences import read_equivalence
from shalt.knowledge.lexicon import spelling_key
from shalt.knowledge.notation import read_definitions
from shalt.languages import LANGUAGES
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline


@pytest.fixture(scope="module")
def knowledge():
    return Knowledge()


@pytest.fixture(scope="module")
def translate(knowledge):
    pipelines = {source: Pipeline(source, knowledge) for source in LANGUAGES}

    def translate(text):
        pipeline = pipelines["en" if text.isascii() else "ja"]
        (passage,) = pipeline.analyser.analyse([text])
        return outcome(pipeline, pipeline.derive(passage, {})).text

    return translate


def defined_names(definitions):
    return [each.name for each in (*definitions.classes, *definitions.virtual_classes)]


def test_no_name_is_defined_twice(knowledge):
    counts = Counter(defined_names(knowledge.definitions))
    assert [name for name, count in counts.items() if count > 1] == []


def test_a_concept_has_its_class_and_its_words_in_one_file(knowledge):
    definitions = knowledge.definitions
    homes = {(each.name, each.place.file) for each in definitions.classes}
    homes |= {(rule.concept, rule.place.file) for rule in definitions.lexical_rules}
    assert [name for name, count in Counter(name for name, _ in homes).items() if count > 1] == []


def test_the_senses_of_a_word_are_ranked_whatever_its_files_are_called(knowledge):
    ranked = {
        (language, spelling_key(lexeme)): set(concepts)
        for language, lexeme, concepts in knowledge.definitions.sense_orders
    }
    for rule in knowledge.definitions.lexical_rules:
        lexeme = rule.word.partition(":")[2]
        senses = {each.concept for each in knowledge.rules.spelled(rule.language, lexeme)}
        expected = senses if len(senses) > 1 else None
        assert ranked.get((rule.language, spelling_key(lexeme))) == expected, rule.place


def test_a_layer_can_rank_the_senses_of_a_word(knowledge):
    usual = [rule.concept for rule in knowledge.rules.rules_for("ja", "V:選ぶ")]
    layer = read_definitions(f"(senses ja 選ぶ {usual[-1]})", "mine.kb")
    ranked = [rule.concept for rule in Knowledge([layer]).rules.rules_for("ja", "V:選ぶ")]
    assert ranked == [usual[-1], *usual[:-1]] != usual


def test_no_name_dangles(knowledge):
    definitions = knowledge.definitions
    used = {rule.concept for rule in (*definitions.lexical_rules, *definitions.structural_rules)}
    for each in definitions.classes:
        used.update(each.is_a, each.part_of)
        for facets in each.slots.values():
            used.update(facets.value, facets.sem)
    for each in definitions.virtual_classes:
        used.update(each.members, each.condition[1:] if each.condition else ())
    undefined = used - set(defined_names(definitions))
    assert {name for name in undefined if not knowledge.lexicon.superclass(name)} == set()


def test_every_class_leads_to_the_top(knowledge):
    classes = knowledge.classes
    assert [name for name in classes.written if classes.lineage(name)[-1] != THING] == []


def test_a_concept_has_a_word_in_each_language_unless_a_paraphrase_brings_it_in(knowledge):
    concepts = {rule.concept for rule in knowledge.definitions.lexical_rules}
    for rule in map(read_equivalence, knowledge.definitions.paraphrasing_rules):
        concepts -= {each.concept for each in rule.right.walk() if each.pinned}
    wordless = [
        (concept, language)
        for concept in sorted(concepts)
        for language in LANGUAGES
        if not any(rule.word for rule in knowledge.rules.words(language, concept))
    ]
    assert wordless == []


def test_only_function_words_may_go_unsaid(knowledge):
    light = {"*pronoun", "*determiner", "*manner"}
    unsaid = {rule.concept for rule in knowledge.definitions.lexical_rules if not rule.word}
    assert "*it" in unsaid
    assert [name for name in unsaid if light.isdisjoint(knowledge.classes.ancestors(name))] == []


@pytest.mark.parametrize(
    ("name", "superclass", "holds"),
    [
        ("*printer", "*device", True),
        ("*diskette", "*storage-device", True),
        ("*drive", "*storage-device", True),
        ("*printer", "*storage-device", False),
        ("*checkbox", "*widget", True),
        ("*who", "*var", True),
        ("*compiler", "*option", True),
        ("*keyboard", "*option", False),
        ("*diskette", "*portable-medium", True),
        ("*hard-disk", "*portable-medium", False),
    ],
)
def test_kinds(knowledge, name, superclass, holds):
    assert name in knowledge.classes.written
    assert knowledge.classes.is_a(name, superclass) is holds


@pytest.mark.parametrize(
    ("action", "takes"),
    [("*insert", True), ("*eject", True), ("*remove", True), ("*encrypt", False)],
)
def test_actions_that_take_a_diskette(knowledge, action, takes):
    allowed = knowledge.classes.slots(action, PREDICATE)[":theme"].sem
    assert any(knowledge.classes.is_a("*diskette", each) for each in allowed) is takes


def test_a_verb_inherits_its_class_frame_and_its_noun_does_not(knowledge):
    def links(word, kind):
        rule = knowledge.rules.rules_for("ja", word)[0]
        assert rule.concept == "*convert"
        return [way.link for way in knowledge.rules.links_of("ja", rule, kind, ":goal")]

    assert links("V:変換する", "V") == ["PPADJUNCT:に"]
    assert links("N:変換", "N") == ["PPADJUNCT:への"]
    assert ":source" in knowledge.classes.slots("*convert", PREDICATE)
    assert ":source" not in knowledge.classes.slots("*convert", OBJECT)


def test_an_agent_noun_names_its_action(knowledge):
    (action,) = knowledge.classes.slots("*singer")[":humanizes"].value
    assert knowledge.rules.words("en", action)[0].word == "V:sing"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Insert a diskette into the drive.", "ディスケットを"),
        ("Deploy the container to the cluster.", "クラスターに"),
        ("Deploy the container to the cluster.", "デプロイ"),
        ("The attacker accesses the bucket.", "バケットにアクセス"),
        ("Open a pull request.", "プルリクエスト"),
        ("受信トレイをスワイプしてください。", "inbox"),
        ("ロードバランサーを再起動します。", "load balancer"),
    ],
)
def test_written_words_act_in_translation(translate, text, expected):
    assert expected in translate(text)
