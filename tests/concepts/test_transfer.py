import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt import ShaltError
from shalt.cases.shipped import read_weights
from shalt.knowledge.equivalences import read_equivalence
from shalt.knowledge.notation import read_definitions
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.stages import Pipeline

RULES = [read_equivalence(each) for each in shipped_knowledge().definitions.paraphrasing_rules]


def offered(pipeline, text):
    """The steps of each variant that transfer gives the graph of a text."""
    roots = pipeline.analyse(pipeline.analyser.analyse([text])[0]).roots()
    for root in roots:
        pipeline.concept_mapper.transfer(root)
    readings = (each for root in roots for one in root.every() for each in one.readings())
    steps = ([step.note for step in each.steps] for each in readings)
    return [notes for notes in steps if notes and notes[0].startswith("paraphrase")]


@pytest.fixture(scope="module")
def pipelines():
    return {source: Pipeline(source, shipped_knowledge()) for source in ("en", "ja")}


def test_sixty_rules_serve_translation():
    assert sum(bool(rule.unsayable) for rule in RULES) >= 60


@pytest.mark.parametrize(
    ("text", "to", "wanted", "unwanted"),
    [
        ("This option allows you to change the font.", "ja", "を使用すると、", "許可"),
        ("Take a look at the log.", "ja", "ログ", "取"),
        ("This page explains how to build it.", "ja", "方法", "どのように"),
        ("設定の変更を行います。", "en", "hange", "perform"),
        ("2 番目の引数を省略します。", "en", "the 2nd argument", "argument 2"),
        ("記録は 30 日間保存されます。", "en", "for 30 days", "period"),
        ("What if I lose my key?", "ja", "どうなりますか", "何"),
        ("ログが無効になっています。", "en", "is disabled", "Disables"),
        ("保存した場合", "en", "If ", "Saved"),
        ("画像や音声などを保存します。", "en", "and so on", "etc"),
    ],
)
def test_a_rule_changes_the_translation(translator, text, to, wanted, unwanted):
    explained = translator.explain(text, to)
    assert wanted in explained["translation"]
    assert unwanted not in explained["translation"]
    assert "paraphrase " in str(explained)


def test_a_graph_that_the_target_can_say_is_left_alone(pipelines):
    assert not offered(pipelines["en"], "Insert a diskette into the drive.")


def test_rules_compose(pipelines):
    variants = offered(pipelines["en"], "This option lets you take a look at the log.")
    assert max(map(len, variants)) == 2


def test_a_paraphrase_competes_with_the_literal_reading():
    def said(weight):
        weights = read_weights("weights", "en") | {"paraphrase": weight}
        pipeline = Pipeline("en", shipped_knowledge(), weights=weights)
        (passage,) = pipeline.analyser.analyse(["This option allows you to change the font."])
        return list(pipeline.derive(passage, {}).steps())

    assert said(50) and not said(-50)


def test_unbound_slots_are_carried_over(translator):
    said = translator.translate("This option does not allow you to rename %s (yet).", "ja").text
    assert all(each in said for each in ("を使用すると", "%s", "(", "ません"))


def test_an_inner_negation_is_not_merged_with_a_new_modal(pipelines):
    assert not offered(pipelines["en"], "This option allows you to not save the file.")


def test_a_glossary_term_is_never_paraphrased_away(translator):
    said = translator.translate("Take a look at the log.", "ja", glossary={"look": "ルック"})
    assert "ルック" in said.text


def test_a_coordination_is_a_set(translator):
    graph = translator.explain("Delete files and folders.", "ja")["units"][0]["concept_graph"]
    assert "(*set (:conjunction *and) (:member" in graph


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Tom is a good singer.", "Tom sings well."),
        ("Tom sings well.", "Tom is a good singer."),
        ("Mary was not a careful driver.", "Mary did not drive carefully."),
        ("Tom and Mary are good swimmers.", "Tom and Mary swim well."),
        ("They dance well.", "They are good dancers."),
        ("設定の変更を行います。", "設定を変更します。"),
    ],
)
def test_paraphrase(translator, text, wanted):
    assert translator.paraphrase(text)[0] == wanted


def test_the_rule_of_the_paper_runs_as_printed(layered):
    rule = """(equiv (*equal (:agent (*X (:num (*V))))
                             (:theme (*Y/*person (:def *indef) (:num (*W)))))
                     (*Z/*action (:agent (*X) (:num (*V))))
                (such-that (humanization *Z *Y) (sibling *V *W)) (unsayable ja left))"""
    assert "うまく歌" in layered({"a.kb": rule}).translate("Tom is a good singer.", "ja").text


WORDLESS = """
(entry *blorf *printer (en n blorf))
(entry *quux *device (en n quux))
(entry *small-quux *quux (ja n 小型クークス))
(entry *blithely *degree-word (en adv blorfingly))
"""


@pytest.mark.parametrize(
    ("text", "wanted", "rule"),
    [
        ("Restart the blorf.", "プリンタ", "generalisation"),
        ("Restart the quux.", "小型クークス", "specialisation"),
        ("The server is blorfingly fast.", "速", "projection"),
    ],
)
def test_a_concept_with_no_word_is_said_nearly(layered, text, wanted, rule):
    explained = layered({"a.kb": WORDLESS}).explain(text, "ja")
    assert wanted in explained["translation"]
    assert "blorf" not in explained["translation"]
    assert explained["notes"][0].startswith(rule)
    assert explained["warnings"][0].startswith("lossy transfer")


def test_an_equivalent_rule_wins_over_generalisation(layered):
    rule = "(equiv (*blorf) (*printer (:property *fast)))"
    said = layered({"a.kb": WORDLESS + rule}).translate("Restart the blorf.", "ja")
    assert "速" in said.text
    assert not said.warnings


def test_rules_that_undo_each_other_end(layered):
    rules = """(equiv (*copy (:theme *X)) (*move (:theme *X)) (unsayable ja left))
               (equiv (*move (:theme *X)) (*copy (:theme *X)) (unsayable ja left))"""
    assert "コピー" in layered({"a.kb": rules}).translate("Copy the file.", "ja").text


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("(equiv (*a))", "two patterns"),
        ("(equiv (*a (:theme *X)) (*b))", r"\*X is on one side only"),
        ("(equiv (*a (theme *X)) (*b))", "expected a slot"),
        ("(equiv (*a) (*b) (such-that (akin *a *b)))", "expected one of the relations"),
        ("(equiv (*a) (*b) (such-that (sibling *a *Q)))", "of the rule's variables"),
        ("(equiv (*a) (*b) (one-way) (unsayable ja right))", "must be sayable"),
    ],
)
def test_a_faulty_rule_is_refused_with_its_place(rule, cause):
    with pytest.raises(ShaltError, match=rf"a\.kb:2:\d+: .*{cause}"):
        read_definitions("\n" + rule, "a.kb")


ATOMS = "*a *X *X/*a *equal *a! :theme :agent? AGENT such-that pair is-a unsayable ja left semi"
EXPRESSIONS = st.recursive(
    st.sampled_from([*ATOMS.split(), '""']),
    lambda inner: st.lists(inner, max_size=4).map(lambda items: f"({' '.join(items)})"),
)


@given(st.lists(EXPRESSIONS, max_size=4))
def test_any_rule_is_read_or_refused(parts):
    with contextlib.suppress(ShaltError):
        assert read_definitions(f"(equiv {' '.join(parts)})", "a.kb").paraphrasing_rules
