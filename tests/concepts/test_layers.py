import pytest

from shalt import ShaltError

MEDICINE = """
(defclass *tablet-pill (is-a (value *physical-object)))
(entry *tablet-pill (en n tablet) (ja n 錠剤))
(entry *swallow *action (en v swallow) (ja v 服用する))
(defvclass *medicine (def (*tablet-pill)))
(equiv (*take (:theme *X/*medicine)) (*swallow (:theme *X)) (unsayable ja left))
"""


def test_a_domain_adds_classes_words_and_rules_only_when_chosen(layered):
    files = {"domains/medicine/words.kb": MEDICINE}
    assert "錠剤を服用" in layered(files, domain="medicine").translate("Take a tablet.", "ja").text
    assert "服用" not in layered(files).translate("Take a tablet.", "ja").text


def test_domains_compose_and_a_later_one_wins(layered):
    files = {
        "domains/medicine/words.kb": MEDICINE,
        "domains/kampo/words.kb": "(entry *tablet-pill (ja n 丸薬))",
    }
    both = layered(files, domain=["medicine", "kampo"])
    assert "丸薬を服用" in both.translate("Take a tablet.", "ja").text


def test_a_concept_that_is_shipped_too_takes_the_users_words(layered):
    translator = layered({"a.kb": "(entry *delete *action (en v delete) (ja v 抹殺する))"})
    result = translator.translate("Delete the server.", "ja")
    assert all("抹殺" in text for text in [result.text, *result.alternatives])


def test_a_case_frame_chooses_the_particle(layered):
    files = {"a.kb": "(entry *dock *action (en v blorf) (ja v 接岸する :theme PPADJUNCT:に))"}
    assert "サーバーに接岸" in layered(files).translate("You can blorf the server.", "ja").text


def test_a_rule_of_the_user_wins_over_a_shipped_one(layered):
    rule = """(equiv (*take (:theme (*looking (:def *indef) (:location *T)))) (*open! (:theme *T))
                (unsayable ja left) (one-way))"""
    assert "開" in layered({"a.kb": rule}).translate("Take a look at the log.", "ja").text


GRADE = """
GENERATION.before;
  ALWAYS_PLAIN.rr;
    matching_condition; %(PHRASE[POLITE=T]);
    substructure_operation; PHRASE.POLITE <= NIL;
  end_rr.ALWAYS_PLAIN;
end_before.GENERATION;
"""


def test_a_generation_rule_is_layered_on(layered):
    explained = layered({"ja/generation/plain.grade": GRADE}).explain("The server stops.", "ja")
    assert explained["translation"].endswith("する。")
    assert "ALWAYS_PLAIN" in str(explained)


def test_a_copied_subgrammar_may_list_a_rule_that_has_been_retired(layered):
    copy = "NUMBER.sg; sg_mode; order(2); rr_in_sg; KIND_OF; MANY; end_sg.NUMBER;"
    translator = layered({"ja/analysis/number.grade": copy})
    assert "MANY" in str(translator.explain("複数のファイルを開きます。", "en"))


def test_a_gwl_analysis_rule_is_layered_on(layered):
    files = {
        "en/analysis/bare.gwl": "Bare-RR. Begin (V! ADV! N!) (V N) Bare-RR. End",
        "en/analysis/use.grade": "ANALYSIS.after; Bare-RR; end_after.ANALYSIS;",
    }
    assert "自動" not in layered(files).translate("Automatically save the file.", "ja").text


def test_an_unknown_domain_is_refused(layered):
    with pytest.raises(ShaltError, match=r"unknown domain 'law': choose from .*medicine"):
        layered({"domains/medicine/words.kb": MEDICINE}, domain="law")
