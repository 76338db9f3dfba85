import pytest

from shalt.languages.ja.romanisation import origins, romanise


@pytest.mark.parametrize(
    ("word", "sound"),
    [("さっと", "satto"), ("マッチャー", "matchā"), ("東京", "toukyou"), ("ヴィッツ", "vittsu")],
)
def test_romanises_kana_and_readings(word, sound):
    assert romanise(word) == sound


@pytest.mark.parametrize(
    ("word", "english"),
    [("スロットリング", "throttling"), ("エクスポージャー", "exposure"), ("チョーク", "choke")],
)
def test_finds_the_english_that_a_loanword_sounds_like(word, english):
    assert english in origins(word)


def test_a_native_word_has_no_origin():
    assert origins("ちょうく") == []


def test_an_unknown_word_is_romanised_and_still_reported(translator):
    result = translator.translate("ヌポゾギを閉じます。", "en")
    assert "nupozogi" in result.text
    assert result.unknown_words == ["ヌポゾギ"]
    assert result.confidence < translator.translate("窓を閉じます。", "en").confidence


@pytest.mark.parametrize(
    "text", ["でもベータは使えません。", "幅は 1〜9 です。", "コピー＆ペースト", "鍵の磨き方"]
)
def test_no_japanese_is_left(translator, text):
    assert translator.translate(text, "en").text.replace("–", "-").isascii()


@pytest.mark.parametrize(("word", "name"), [("Debian-specific", "Debian"), ("non-ASCII", "ASCII")])
def test_a_hyphenated_word_keeps_its_name(translator, word, name):
    text = translator.translate(f"Remove the {word} files.", "ja").text
    assert name in text
    assert word not in text


@pytest.mark.parametrize(
    ("text", "to", "opposite"),
    [("Unmaximize", "ja", "最大化"), ("Unshelved", "ja", "退避"), ("非明示的", "en", "Explicit")],
)
def test_a_negating_prefix_is_not_lost(translator, text, to, opposite):
    assert translator.translate(text, to=to).text not in (opposite, opposite + "する")


def test_an_affix_is_not_put_on_an_inflected_verb(translator):
    text = translator.translate("Ports are auto-allocated.", "ja").text
    assert "自動割り当て" in text or "自動確保" in text
    assert "割り当てる" not in text and "確保する" not in text


def test_a_new_verb_that_undoes_another_takes_an_object(translator):
    assert "を" in translator.translate("Unflag the selected photos.", "ja").text
