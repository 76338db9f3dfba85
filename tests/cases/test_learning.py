import pytest

from shalt import CaseBase, ShaltError, Translator
from shalt.memory import lessons, snapshot

LAYER = ("Delete the selected layer.", "選んだレイヤーを消します。")


def test_a_learned_sentence_comes_back_both_ways(db):
    assert Translator(db).learn([LAYER]) == 1
    translator = Translator(db)
    assert translator.translate(LAYER[0], "ja").text == LAYER[1]
    assert translator.translate(LAYER[1], "en").text == LAYER[0]
    assert translator.translate(f"Save it. {LAYER[0]}", "ja").text.endswith(LAYER[1])


@pytest.mark.parametrize(
    ("learned", "to", "text", "expected"),
    [
        (LAYER, "ja", "Delete the selected path.", "選んだパスを消します。"),
        (LAYER, "en", "選んだパスを消します。", "Delete the selected path."),
        (
            ("Pick a layer now.", "今すぐレイヤーを選ぼう。"),
            "en",
            "今すぐアイコンを選ぼう。",
            "Pick an icon now.",
        ),
        (
            ("Wait 5 seconds for %s.", "%s を 5 秒お待ちを。"),
            "ja",
            "Wait 30 seconds for {name}.",
            "{name} を 30 秒お待ちを。",
        ),
    ],
)
def test_a_near_match_is_repaired(tmp_path, learned, to, text, expected):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([learned])
    result = translator.translate(text, to)
    assert (result.text, result.from_memory) == (expected, False)


def test_a_learned_word_carries_over_to_other_sentences(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn(
        [
            ("Rename the folder.", "書類入れの名前を変更します。"),
            ("Open the brush.", "絵筆を開きます。"),
        ]
    )
    assert "絵筆" in translator.translate("You cannot delete two brushes.", "ja").text


@pytest.mark.parametrize(
    ("correction", "word"),
    [
        (("Restart the server.", "給仕機を再起動します。"), "給仕機"),
        (("Open the file.", "書類を開きます。"), "書類"),
    ],
)
def test_one_correction_outweighs_a_very_common_word(tmp_path, correction, word):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([correction])
    texts = ["The server cannot read this file.", "Copy the configuration file to each server."]
    assert all(word in each.text for each in translator.translate_many(texts, "ja"))


def test_a_pair_that_agrees_with_shalt_changes_no_other_sense(tmp_path):
    translator, text = Translator(tmp_path / "cases.db"), "The upgrade needs more time."
    assert "時間" in translator.translate(text, "ja").text
    translator.learn([("Display the current time.", "現在の時刻を表示します。")])
    assert "時間" in translator.translate(text, "ja").text


def test_a_word_left_over_in_a_free_translation_is_not_learned(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([("Run the tests quickly.", "夕方の会議の前にテストを必ず手元で実行します。")])
    assert "必ず" not in translator.translate("The cache grows quickly.", "ja").text


def test_a_name_that_the_memory_keeps_is_kept_and_its_words_are_not(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn(
        [
            ("Start the Image Store first.", "最初に Image Store を起動します。"),
            ("Files go to the Image Store.", "ファイルは Image Store に送られます。"),
            ("Image Store", "画像の保管"),
        ]
    )
    assert "Image Store" in translator.translate("Do not stop the Image Store.", "ja").text
    assert "image" not in translator.translate("Delete the image.", "ja").text


def test_a_verb_that_the_memory_copies_is_still_conjugated(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([("You can ping the router.", "ルーターに ping できます。")])
    assert translator.translate("You cannot ping the node.", "ja").text.endswith("できません。")


def test_lead_ins_end_as_those_of_the_memory_and_labels_keep_their_colon(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    pairs = {"Run": "実行", "Check": "確認", "Copy": "コピー"}.items()
    translator.learn([(f"{en} this command:", f"次のコマンドを{ja}します。") for en, ja in pairs])
    assert translator.translate("You can also edit the following file:", "ja").text.endswith("。")
    assert translator.translate("File name:", "ja").text.endswith(":")


def test_a_learned_label_is_used_where_a_sentence_names_it(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([("Merge Down", "下の層とひとつにする...")])
    assert (
        "下の層とひとつにするコマンド"
        in translator.translate("Use the Merge Down command.", "ja").text
    )


def test_a_near_match_with_another_meaning_is_not_taken(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([("You can delete the layer here.", "ここでレイヤーとはお別れできます。")])
    assert "できません" in translator.translate("You cannot delete the layer here.", "ja").text


def test_learning_twice_changes_nothing(db):
    cases, pairs = CaseBase(db), [LAYER, (LAYER[0], "レイヤーを捨てます。"), LAYER[::-1]]
    cases.learn(pairs)
    before = cases.list()
    assert cases.learn(pairs) == 0
    assert cases.list() == before


def test_the_newest_correction_wins_and_forgetting_undoes_it(db):
    translator, cases = Translator(db), CaseBase(db)
    texts = [LAYER[0], "Delete the selected path.", "You can delete the layer later."]
    untaught = translator.translate_many(texts, "ja")
    for japanese in (LAYER[1], "選んだレイヤーを捨てます。", LAYER[1]):
        cases.learn([(LAYER[0], japanese)])
        assert translator.translate(LAYER[0], "ja").text == japanese
        assert translator.translate(texts[1], "ja").text == japanese.replace("レイヤー", "パス")
    assert cases.forget(LAYER[1]) == 1
    assert translator.translate(LAYER[0], "ja").text == "選んだレイヤーを捨てます。"
    assert cases.forget(cases.list()[0].id) == 1
    assert translator.translate_many(texts, "ja") == untaught


def test_a_large_memory_is_compiled_and_still_takes_corrections(db, monkeypatch):
    monkeypatch.setattr(snapshot, "MAX_RECENT", 4)
    pairs = [(f"Open tray {n}.", f"{n} 番の受け皿を開けます。") for n in range(2, 12)]
    translator = Translator(db)
    translator.learn(pairs)
    assert translator.translate(pairs[0][0], "ja").text == pairs[0][1]
    translator.learn([(pairs[0][0], "二番目を開けます。")])
    for each in (translator, Translator(db)):
        found = each.translate_many([english for english, _ in pairs[:2]], "ja")
        assert [result.text for result in found] == ["二番目を開けます。", pairs[1][1]]
    CaseBase(db).forget(everything=True)
    assert not translator.translate(pairs[1][0], "ja").from_memory


def test_counts_are_derived_again_after_an_upgrade(db, monkeypatch):
    with monkeypatch.context() as older:
        older.setattr(lessons, "learner_version", lambda: "older")
        older.setattr(lessons, "derive", lambda given, _: [lessons.pack({}) for _ in given])
        Translator(db).learn([LAYER])
    assert Translator(db).translate(LAYER[0], "ja").text == LAYER[1]


def test_a_malformed_row_is_reported_and_the_rest_is_learned(tmp_path):
    memory = tmp_path / "memory.tsv"
    memory.write_text(
        'Say "hi".\t「やあ」と言います。\nno tab here\nQuit\tやめる\n', encoding="utf-8"
    )
    cases, skipped = CaseBase(tmp_path / "cases.db"), []
    with pytest.raises(ShaltError, match=r"memory\.tsv:2"):
        cases.learn_files(memory)
    assert cases.list() == []
    assert cases.learn_files(memory, report=skipped.append) == 2
    assert len(skipped) == 1
    assert [case.english for case in cases.list()] == ['Say "hi".', "Quit"]
    assert cases.stats()["origins"] == {str(memory): 2}
