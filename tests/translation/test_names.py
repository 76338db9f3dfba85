"""Names and signs are copied, and the words around them are still translated."""

import pytest

from shalt import Translator


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Deploy the app with Docker Compose first.", "Docker Compose"),
        ("The report is sent to Acme Pigeon Post every day.", "Acme Pigeon Post"),
        ("Read the Debian Policy Manual before you upload.", "マニュアル"),
        ("Open the PDF Export dialog from the menu.", "エクスポート"),
        ("The names of these APIs are fixed.", "API "),
        ("Rows that start with a # are skipped.", "# で始まる"),
    ],
)
def test_a_name_is_copied_and_a_description_translated(translator, text, wanted):
    assert wanted in translator.translate(text, to="ja").text


def test_a_glossary_term_wins_inside_a_name(tmp_path):
    translator = Translator(tmp_path / "cases.db", {"compose": "作曲"})
    assert "作曲" in translator.translate("Deploy it with Docker Compose first.", to="ja").text


def test_the_name_of_a_button_is_no_sentence(translator):
    said = translator.translate("Select Print to File and close the dialog.", to="ja").text
    assert "ファイルに" in said
    assert "ますを" not in said


def test_a_quoted_command_with_a_number_is_copied(translator):
    assert '"sleep -t 5 now"' in translator.translate('Wait with "sleep -t 5 now".', to="ja").text


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("ウィンドウの 新しいタブで開く ボタンをクリックします。", "the Open in "),
        ("Ctrl + Shift + T を押します。", "Ctrl + Shift + T"),
    ],
)
def test_spaces_in_japanese_set_off_a_name(translator, text, wanted):
    assert wanted in translator.translate(text, to="en").text


def test_a_gloss_is_left_out_only_if_the_translation_has_its_word(translator):
    texts = ["名前空間 (namespace) を作成します。", "名前空間 (cgroup) を作成します。"]
    restored, other = translator.translate_many(texts, to="en")
    assert restored.text.count("namespace") == 1
    assert "namespace (cgroup)" in other.text
