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
