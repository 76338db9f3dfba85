"""What the search keeps together, though the cases choose its parts apart."""

import re

import pytest


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Compress the archive and send it to the server.", "圧縮.*サーバー"),
        ("Install Python 3.11 on the server.", "Python 3.11"),
        ("A module can run without them.", "なし|ずに|なく"),
        ("The message has no from address.", "ありません"),
    ],
)
def test_the_meaning_survives_the_search(translator, text, wanted):
    assert re.search(wanted, translator.translate(text, "ja").text)


def test_a_voice_goes_with_the_roles_that_are_filled(translator):
    pipeline = translator.workspace.pipeline("en")
    (root,) = pipeline.analyser.analyse(["The file is deleted."])[0].roots()
    losses = pipeline.inverse.valencies.losses(root, "V:削除する")
    assert losses["Dp"] == 0
    assert losses["Sp"] < -3


def test_a_pronoun_goes_between_a_verb_and_its_particle(translator):
    assert "turn it on" in translator.translate("それをオンにしてください。", to="en").text.lower()


def test_a_paraphrase_keeps_the_negation_of_a_copula_on_the_clause(translator):
    assert translator.translate("The name cannot be a number.", to="ja").text.endswith("ません。")


def test_a_shared_object_stands_before_both_of_its_verbs(translator):
    text = translator.translate("Add or remove users.", to="ja").text
    assert text.index("ユーザ") < text.index("追加") < text.index("削除")
    text = translator.translate("Create, change, or delete a user's password", to="ja").text
    assert text.index("パスワード") < text.index("作成") < text.index("削除")


def test_the_name_of_a_language_has_no_article(translator):
    assert translator.translate("言語はフランス語です。", to="en").text.endswith("is French.")
