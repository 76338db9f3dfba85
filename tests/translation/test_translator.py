import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import shalt
from shalt import ShaltError, Translator


def test_the_public_names():
    names = {"CaseBase", "Grammar", "KnowledgeBase", "ShaltError", "Translation", "Translator"}
    assert set(shalt.__all__) == names
    assert all(isinstance(getattr(shalt, name), type) for name in names)


def test_a_translation_has_confidence_and_other_wordings(translator):
    result = translator.translate("Copy the pictures to another folder.", "ja")
    assert 0 < result.confidence <= 1
    assert result.warnings == []
    assert result.alternatives
    assert result.text not in result.alternatives


@pytest.mark.parametrize(
    ("text", "to", "word"),
    [("Close the zorblat.", "ja", "zorblat"), ("齉龘を閉じます。", "en", "齉龘")],
)
def test_an_unknown_word_passes_through_with_a_warning(translator, text, to, word):
    result = translator.translate(text, to)
    assert word in result.text
    assert any(word in warning for warning in result.warnings)


@pytest.mark.parametrize("text", ["", "  ", "\n\n", "---", "42"])
@pytest.mark.parametrize("to", ["ja", "en"])
def test_what_has_no_words_stays(translator, text, to):
    assert translator.translate(text, to).text == text


def test_text_in_the_target_language_is_left_alone(translator):
    assert translator.translate("Git のログを表示します。", "ja").text == "Git のログを表示します。"
    assert translator.translate("Show the log.", "en").text == "Show the log."


def test_spaces_and_line_breaks_around_sentences_stay(translator):
    text = translator.translate("  Open the file.\r\n\r\nClose it. ", "ja").text
    assert text.startswith("  ファイル")
    assert "。\r\n\r\n" in text
    assert text.endswith("。 ")


@pytest.mark.parametrize(
    ("text", "to", "word"),
    [
        ("行を追加して、" * 300, "en", "add"),
        ("add a row, " * 300, "ja", "追加"),
        ("(" * 500 + "add", "ja", "追加"),
    ],
    ids=["ja", "en", "brackets"],
)
def test_an_endless_sentence_is_split_and_nothing_is_lost(translator, text, to, word):
    assert translator.translate(text, to).text.lower().count(word) == text.count(
        "追加"
    ) + text.count("add")


def test_the_alignment_points_into_both_texts(translator):
    source = "ﾌﾟﾛｸﾞﾗﾑのウィンドウを閉じます。"
    result = translator.translate(source, "en")
    pairs = {source[a:b]: result.text[c:d] for (a, b), (c, d) in result.alignment}
    assert pairs["ﾌﾟﾛｸﾞﾗﾑ"].startswith("program")
    assert pairs["ウィンドウ"].startswith("window")


def test_threads_get_the_serial_result(tmp_path):
    texts = [f"Move {n} files to the folder if the disk is full." for n in range(32)]
    serial = [each.text for each in Translator(tmp_path / "none.db").translate_many(texts, "ja")]
    shared = Translator(tmp_path / "none.db")
    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(lambda text: shared.translate(text, "ja").text, texts)) == serial


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: t.translate("a", "fr"), "unsupported language 'fr'"),
        (lambda t: t.translate(None, "ja"), "must be str"),
        (lambda t: t.translate_many("text", "ja"), "list of texts"),
        (lambda t: t.translate("a", "ja", style={"spacing": "wide"}), "spaced"),
        (lambda t: t.learn([("only one",)]), "pair 1"),
    ],
)
def test_a_wrong_call_names_its_cause(translator, call, message):
    with pytest.raises(ShaltError, match=message):
        call(translator)


def test_explain_names_rules_and_cases_and_what_lost(translator):
    explained = translator.explain("Keep the diskette in the drive.", "ja")
    assert json.loads(json.dumps(explained)) == explained
    assert explained["analysis_rules"][0]["place"].startswith("grammars/en/analysis/")
    (unit,) = explained["units"]
    assert "(:theme (*diskette" in unit["concept_graph"]
    keep, _, drive = unit["words"]
    assert [each["chosen"] for each in drive["attachments"]] == [True, False]
    assert "times as likely" in drive["attachments"][0]["case"]
    assert keep["senses"][0]["chosen"]
    assert not keep["senses"][1]["chosen"]
    assert any(sense["cases"] for sense in keep["senses"])
    assert keep["generation_rules"]
    assert explained["translation"] in str(explained)


@pytest.mark.parametrize("noun", ["出力", "応答", "変更", "引数", "エラー", "入力", "名前"])
def test_no_construction_swallows_a_negation(translator, noun):
    said = translator.translate(f"サーバーから{noun}がない...", "en").text.lower()
    assert any(word in said for word in ("no ", "not ", "missing", "without", "unchanged"))


@pytest.mark.parametrize(("adjective", "said"), [("old", "古い"), ("new", "新しい")])
def test_no_construction_leaves_an_adjective_for_its_noun(translator, adjective, said):
    assert said in translator.translate(f"Jobs will still use the {adjective} one.", "ja").text
