import pytest

from shalt.transfer.context import WINDOW


def notes(translator, text, to):
    return " ".join(translator.explain(text, to)["notes"])


@pytest.mark.parametrize(
    ("first", "second", "to", "wanted", "note"),
    [
        (
            "ユーザーを 1 人追加します。",
            "ユーザーを削除します。",
            "en",
            "the user.",
            "mentioned before",
        ),
        ("3 つのファイルを作成します。", "それを削除します。", "en", "them", "stands for ファイル"),
        ("Create a backup.", "Copy it to the server.", "ja", "バックアップを", "stands for backup"),
        ("You can copy files.", "You can also copy folders.", "ja", "ーも", "also covers folders"),
        ("The tool checks names.", "It only checks values.", "ja", "値のみ", "only covers values"),
    ],
)
def test_an_earlier_text_counts_only_in_a_document(translator, first, second, to, wanted, note):
    assert wanted in translator.translate_many([first, second], to, document=True)[1].text
    assert wanted in translator.translate(f"{first} {second}", to).text
    assert note in notes(translator, f"{first} {second}", to)
    assert translator.translate_many([first, second], to)[1] == translator.translate(second, to)


def test_a_pronoun_is_changed_by_its_antecedent(translator):
    assert "them" not in translator.translate("それを削除します。", "en").text


def test_the_topic_is_the_omitted_subject(translator):
    text = "サーバーは要求を受け取ります。応答を返します。"
    assert ". It " in translator.translate(text, "en").text
    assert not translator.translate("応答を返します。", "en").text.startswith("It ")


def test_an_instruction_gets_no_subject(translator):
    assert "subject" not in notes(
        translator, "サーバーは起動します。ボタンをクリックします。", "en"
    )


def test_a_pronoun_with_two_possible_antecedents_stays(translator):
    assert "pronoun" not in notes(translator, "The file contains a table. Copy it.", "ja")


def test_the_window_is_bounded(translator):
    def after(count):
        return notes(translator, f"鍵を作成します。{'待ちます。' * count}鍵を削除します。", "en")

    assert "mentioned before" in after(WINDOW - 1)
    assert "mentioned before" not in after(WINDOW)


def test_a_word_keeps_its_term(translator):
    texts = [f"{verb} the table." for verb in ("Insert", "Drop", "Select", "Query", "Split")]

    def terms(document):
        said = translator.translate_many(texts, "ja", document=document)
        return {each.text.partition("を")[0] for each in said}

    assert len(terms(document=True)) == 1 < len(terms(document=False))


def test_lines_are_independent(shalt):
    lines = "3 つのファイルを作成します。\nそれを削除します。\n"
    assert "them" not in shalt("translate", "--to", "en", "--lines", input=lines).stdout
