from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt import CaseBase, KnowledgeBase, Translator

TERMS = {
    "bucket": "保管庫",
    "Harbor": "Harbor",
    "point of sale": "売り場端末",
    "purge": "一掃",
    "file": "書類",
    "retention policy": "保全方針",
}


@pytest.mark.parametrize(
    ("to", "text", "expected"),
    [
        ("ja", "Harbor deletes empty buckets.", ["Harbor", "保管庫"]),
        ("ja", "Enter the bucket name.", ["保管庫"]),
        ("ja", "Open the points of sale.", ["売り場端末"]),
        ("ja", "The logs were purged.", ["一掃"]),
        ("ja", "File name", ["書類"]),
        ("ja", "Edit Retention Policies", ["保全方針"]),
        ("ja", "Use a bucket-specific key.", ["保管庫"]),
        ("en", "3 個の保管庫を削除しました。", ["3 buckets"]),
        ("en", "保管庫内のデータを削除します。", ["bucket"]),
        ("en", "保管庫名を入力してください。", ["bucket", "name"]),
        ("en", "ログが一掃されました。", ["purged"]),
        ("en", "売り場端末を再起動してください。", ["point of sale"]),
    ],
)
def test_a_term_wins_in_any_form(translator, to, text, expected):
    result = translator.translate(text, to, glossary=TERMS).text
    assert [each for each in expected if each not in result] == [], result


@pytest.mark.parametrize(
    ("term", "text"),
    [
        ("Web サイト", "Webサイトを開きます。"),
        ("初期設定", "初期設定では鍵を使います。"),
        ("大文字小文字", "大文字小文字を変えます。"),
        ("遅い", "処理が遅くなります。"),
        ("優先する", "この設定は鍵より優先されます。"),
        ("大きい", "値を大きくする"),
        ("必要", "名前を変更する必要があります。"),
        ("記載する", "使い方はヘルプに記載されています。"),
    ],
)
def test_a_term_wins_where_analysis_would_read_another_word(translator, term, text):
    assert "zork" in translator.translate(text, "en", glossary={"zork": term}).text


def test_the_words_around_a_term_are_still_respelled(translator):
    terms = {"portal": "Web サイト", "day": "日"}
    text = translator.translate("2024年3月5日にWeb サイトを開きます。", "en", glossary=terms).text
    assert "2024/3/5" in text
    assert "portal" in text


def test_a_name_that_stays_leaves_the_common_word_alone(translator):
    assert "Harbor" not in translator.translate("Leave the harbor.", "ja", glossary=TERMS).text


def test_a_term_is_not_found_inside_another_word(translator):
    assert (
        "journal"
        not in translator.translate("ログインします。", "en", glossary={"journal": "ログ"}).text
    )


def test_stored_terms_act_at_once_and_beat_the_memory(db):
    translator, cases = Translator(db), CaseBase(db)
    translator.learn([("Open the bucket.", "バケツを開けます。")])
    assert translator.translate("Open the bucket.", "ja").from_memory
    assert cases.add_terms({"bucket": "保管庫"}) == 1
    assert cases.add_terms({"bucket": "保管庫"}) == 0
    assert "保管庫" in translator.translate("Open the bucket.", "ja").text
    cases.add_terms({"bucket": "入れ物"})
    assert "入れ物" in translator.translate("Open the bucket.", "ja").text
    assert cases.remove_term("Bucket") == 2
    assert translator.translate("Open the bucket.", "ja").text == "バケツを開けます。"


LABELS = [
    tuple(line.split("\t"))
    for line in Path(__file__).with_name("labels.tsv").read_text("utf-8").splitlines()
]
FRAMES = {
    "ja": [
        "{}",
        "Status: {}",
        "Click {} to continue.",
        'Select "{}" from the menu.',
        "The {} option cannot be changed.",
        "If {} is shown, restart %s.",
        "Open the list (see {}).",
    ],
    "en": [
        "{}",
        "状態: {}",
        "{}をクリックしてください。",
        "メニューから「{}」を選択します。",
        "{}オプションは変更できません。",
        "{}が表示されたら %s を再起動します。",
    ],
}


@pytest.mark.parametrize("to", FRAMES)
@settings(max_examples=6)
@given(st.randoms(use_true_random=True))
def test_any_label_wins_in_any_sentence(translator, to, random):
    """Each label gets another's translation, which nothing but the glossary would give it."""
    english, japanese = (random.sample(side, 25) for side in zip(*LABELS, strict=True))
    sources, wanted = (english, japanese) if to == "ja" else (japanese, english)
    texts = [random.choice(FRAMES[to]).format(each) for each in sources]
    results = translator.translate_many(texts, to, glossary=zip(english, japanese, strict=True))
    pairs = zip(texts, wanted, results, strict=True)
    assert [(t, w, r.text) for t, w, r in pairs if w.lower() not in r.text.lower()] == []


def test_a_term_wins_as_a_capitalised_plural_and_by_its_own_capitals(translator):
    terms = {"finalizer": "終了子", "Harbor": "Harbor", "harbor": "波止場"}
    texts = ["Finalizers", "Start Harbor.", "Leave the harbor."]
    results = translator.translate_many(texts, "ja", glossary=terms)
    assert [w in r.text for w, r in zip(terms.values(), results, strict=True)] == [True] * 3


def test_an_added_word_wins_though_it_looks_like_code(tmp_path):
    KnowledgeBase(tmp_path / "cases.db").add(en="OAuth token", ja="認可の証")
    result = Translator(tmp_path / "cases.db").translate("Renew the OAuth tokens.", "ja")
    assert "認可の証" in result.text


def test_one_of_two_terms_that_share_a_word_is_removed_alone(tmp_path):
    cases = CaseBase(tmp_path / "cases.db")
    cases.add_terms([("delete", "削除"), ("remove", "削除")])
    assert cases.remove_term("remove", "削除") == 1
    assert cases.terms() == [("delete", "削除")]
