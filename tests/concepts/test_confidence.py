import pytest

from shalt import Translator


@pytest.mark.parametrize(
    ("to", "plain", "strange"),
    [
        ("ja", "Delete the file.", "Blorf the snarkle."),
        ("en", "ファイルを削除します。", "ヌポゾギをゲバホムします。"),
    ],
)
def test_unknown_words_lower_confidence(translator, to, plain, strange):
    sure, unsure = translator.translate_many([plain, strange], to)
    assert 0 < unsure.confidence < sure.confidence < 1


def test_lossy_transfer_lowers_confidence(layered):
    rule = "(equiv (*delete (:theme *X)) (*remove! (:theme *X)) (unsayable ja left) ({}))"
    exact, loose = (
        layered({"a.kb": rule.format(flag)}).translate("Delete the file.", "ja")
        for flag in ("one-way", "semi")
    )
    assert loose.text == exact.text
    assert loose.confidence < exact.confidence


FAULTS = [
    ("The server does not stop.", "サーバーは停止します。", "a negation is lost"),
    ("The printer starts.", "プリンターは起動しません。", "a negation is added"),
    ("You must save the file.", "ファイルを保存します。", "obligation is lost"),
    ("You can close the tab.", "タブを閉じる必要があります。", "possibility has become obligation"),
    ("Wait 30 seconds.", "3 秒待ちます。", "the number 30 is lost"),
    (
        "The client calls the server.",
        "サーバーがクライアントを呼び出します。",
        "client and server have swapped roles",
    ),
]


@pytest.fixture(scope="module")
def mistaught(tmp_path_factory):
    translator = Translator(tmp_path_factory.mktemp("faults") / "cases.db")
    translator.learn([fault[:2] for fault in FAULTS])
    return translator


@pytest.mark.parametrize(("text", "wrong", "warning"), FAULTS)
def test_verify_finds_a_fault(mistaught, text, wrong, warning):
    said = mistaught.translate(text, "ja", verify=True)
    assert (said.text, said.warnings) == (wrong, [f"verify: {warning}"])
    assert not mistaught.translate(text, "ja").warnings


def test_verify_passes_sound_translations(translator):
    said = translator.translate_many([fault[0] for fault in FAULTS], "ja", verify=True)
    assert not [warning for each in said for warning in each.warnings]
