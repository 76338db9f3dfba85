"""A wording of Shalt's own that loses the meaning is not given out in silence."""

from shalt import Translator


def test_a_line_that_fails_gets_a_warning_and_a_low_confidence(tmp_path):
    rule = "(equiv (*start (:polarity *true)) (*start) (unsayable ja left) (one-way))"
    (tmp_path / "a.kb").write_text(rule)
    said = Translator(tmp_path / "a.db", kb=tmp_path).translate("It does not start.", "ja")
    assert [each.split(": ")[:2] for each in said.warnings] == [["check", "a negation is lost"]]
    assert said.confidence <= 0.2


def test_a_failing_wording_gives_way_to_the_next(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    translator.learn([("Do not open the red folder now.", "今すぐ赤いフォルダーを開きます。")])
    said = translator.translate("Do not open the red box now.", "ja")
    assert "ないで" in said.text or "ません" in said.text
    assert not said.warnings
