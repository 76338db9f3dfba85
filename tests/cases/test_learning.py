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
