import pytest

from shalt import ShaltError, Translator


@pytest.mark.parametrize(
    ("text", "key", "value", "ending"),
    [
        ("The server stops.", "register", "polite", "ます。"),
        ("The server stops.", "register", "です・ます", "ます。"),
        ("The server stops.", "register", "である", "する。"),
        ("The server stops.", "register", "de-aru", "する。"),
        ("Save the file.", "instructions", "してください", "保存してください。"),
        ("Save the file.", "instructions", "shimasu", "保存します。"),
        ("Do not delete the file.", "instructions", "statement", "ないでください。"),
        ("Save the file.", "role", "heading", "保存する"),
        ("Save the file.", "role", "label", "保存"),
        ("Save the file", "role", "sentence", "ます"),
    ],
)
def test_japanese_endings(translator, text, key, value, ending):
    assert translator.translate(text, "ja", style={key: value}).text.endswith(ending)


def test_english_honours_the_role(translator):
    heading, label = (
        translator.explain("ファイルを保存します。", "en", style={"role": role})
        for role in ("heading", "label")
    )
    assert heading["translation"].startswith("Saving ")
    assert label["translation"] in ("Save file", "Save files")
    assert label["notes"] == ["style role=label"]


def test_a_profile_yields_to_a_setting(translator):
    def said(**style):
        return translator.translate("Restart the HTTP server (if needed).", "ja", style=style).text

    assert "HTTPサーバー" in said(profile="jtf")
    assert "（" in said(profile="jtf")
    assert "HTTP サーバを" in said(profile="debian")
    assert "HTTPサーバを" in said(profile="debian", spacing="tight")


def test_an_unknown_value_is_refused(translator):
    with pytest.raises(ShaltError, match="choose polite or plain"):
        translator.translate("Save.", "ja", style={"register": "rude"})


def test_the_default_follows_the_memory(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    text = "The DNS printer stops (again)."
    assert "ます" in translator.translate(text, "ja").text
    translator.learn(
        (f"The {name} server reads a key (default).", f"{name}サーバは鍵を読む（既定）。")
        for name in ("HTTP", "FTP", "SSH")
    )
    said = translator.translate(text, "ja").text
    assert said.startswith("DNSプリンタ")
    assert not any(each in said for each in ("ます", "プリンター", "("))
    assert "ます" in translator.translate(text, "ja", style={"register": "polite"}).text


def test_the_memory_sets_how_instructions_end(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    nouns = {"door": "ドア", "lid": "蓋", "box": "箱"}
    translator.learn((f"Open the {en}.", f"{ja}を開けてください。") for en, ja in nouns.items())
    assert "style instructions=request" in translator.explain("Click a tab.", "ja")["notes"]
    assert translator.translate("Click a tab.", "ja").text.endswith("ください。")


def test_a_memory_with_wide_brackets_may_keep_narrow_colons(tmp_path):
    translator = Translator(tmp_path / "cases.db")
    nouns = {"Name": "名前", "Size": "サイズ", "Title": "題名"}
    translator.learn(
        [(f"{en} (optional) value:", f"{ja}（任意）の値:") for en, ja in nouns.items()]
    )
    said = translator.translate("Open the file (if any):", "ja").text
    assert "（" in said and said.endswith(":")
