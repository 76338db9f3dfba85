import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.languages.adapter import GLUE, NAME_MASK, NUMBER_MASK
from shalt.languages.ja import ADAPTER

PIECES = [
    *"をはがのにでとてたないするある、・ 　ー",
    *[
        "ファイル",
        "ワークスペース",
        "削除",
        "読み込め",
        "ことができ",
        "ます",
        "場合",
        "㍿",
        "😀",
        "\ud800",
    ],
    *[NAME_MASK, NUMBER_MASK],
]
texts = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=14).map("".join)


def leaves(text):
    *found, _stop = ADAPTER.parse([(text, "")])[0]
    return found


def lexemes(text):
    return [leaf.properties["LEX"] for leaf in leaves(text)]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(texts)
def test_leaves_cover_the_text_in_order(text):
    end, covered = 0, ""
    for leaf in leaves(text):
        at, to = int(leaf.properties["AT"]), int(leaf.properties["TO"])
        assert end <= at < to <= len(text)
        end, covered = to, covered + text[at:to]
    assert [c for c in covered if c.isalnum()] == [c for c in text if c.isalnum()]
    assert [x for x in lexemes(text) if x in (NAME_MASK, NUMBER_MASK)] == [
        char for char in text if char in (NAME_MASK, NUMBER_MASK)
    ]


def test_text_past_the_limit_of_sudachi_is_read_whole():
    assert lexemes("鍵を消す" * 6000).count("消す") == 6000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("使えます", ["使う", "ます"]),
        ("鍵について", ["鍵", "について"]),
        ("鍵としている", ["鍵", "と", "する", "ている"]),
        ("鍵にはならない", ["鍵", "に", "は", "なる", "ない"]),
        ("ワークスペースリスト", ["ワークスペース", "リスト"]),
        ("シェーダーノードツリー", ["シェーダー", "ノード", "ツリー"]),
        ("行番号", ["行", "番号"]),
        ("文字列", ["文字列"]),
    ],
)
def test_words(text, expected):
    assert lexemes(text) == expected


@pytest.mark.parametrize(
    ("lexeme", "forms"),
    [
        ("開く", "開き 開か 開いて 開け 開か"),
        ("行く", "行き 行か 行って 行け 行か"),
        ("行う", "行い 行わ 行って 行え 行わ"),
        ("選ぶ", "選び 選ば 選んで 選べ 選ば"),
        ("切る", "切り 切ら 切って 切れ 切ら"),
        ("切り替える", "切り替え 切り替え 切り替えて 切り替えられ 切り替えら"),
        ("見る", "見 見 見て 見られ 見ら"),
        ("する", "し し して でき さ"),
        ("削除する", "削除し 削除し 削除して 削除でき 削除さ"),
        ("grepする", "grepし grepし grepして grepでき grepさ"),
        ("削除", "削除し 削除し 削除して 削除でき 削除さ"),
        ("生ずる", "生じ 生じ 生じて 生じられ 生じら"),
        ("くる", "き こ きて こられ こら"),
        ("めくる", "めくり めくら めくって めくれ めくら"),
    ],
)
def test_conjugation(lexeme, forms):
    names = ["stem", "irrealis", "te", "potential", "passive"]
    assert [ADAPTER.inflect("V", lexeme, name) for name in names] == forms.split()
    assert ADAPTER.inflect("V", lexeme, "") == lexeme


def test_adjectives():
    assert [ADAPTER.inflect("ADJ", word, "ta") for word in ("古い", "いい", "きれい")] == [
        "古かった",
        "よかった",
        "きれい",
    ]
    classes = [
        ADAPTER.word_class("ADJ", word)["CLASS"] for word in ("古い", "有効", "既定", "同じ")
    ]
    assert classes == ["i", "na", "no", "bare"]


@pytest.mark.parametrize(
    ("term", "word"),
    [
        ("保存する", ("V", "保存する")),
        ("書き出す", ("V", "書き出す")),
        ("書き出し", ("N", "書き出し")),
        ("作業ツリー", ("N", "作業ツリー")),
        ("安全な", ("ADJ", "安全")),
        ("速い", ("ADJ", "速い")),
        ("自動的に", ("ADV", "自動的に")),
        ("", ("N", "")),
    ],
)
def test_glossary_words(term, word):
    assert ADAPTER.lexeme(term) == word


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        ("ﾃﾞｰﾀ　ＡＢ１．５", "データ AB1.5"),
        ("3万件", "30,000件"),
        ("1億2000万", "120,000,000"),
        ("1.5万", "15,000"),
        ("2万5千人", "25,000人"),
        ("二十五個", "25個"),
        ("一覧は十分で、同一行の数十個は万一のため", "一覧は十分で、同一行の数十個は万一のため"),
        ("2031 年 4 月 9 日と5月6日", "2031/4/9と5/6"),
        ("続けますか。鍵か値か。", "続けますか？鍵か値か。"),
    ],
)
def test_normalisation(text, normal):
    assert ADAPTER.normalise(text) == normal


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123,.一二十百千万億兆個 ", max_size=40))
def test_any_numeral_can_be_normalised(text):
    assert ADAPTER.normalise(text).count("個") == text.count("個")


PHRASE = [("サーバー", False), ("%s", True), ("%d", True), ("の", False), ("ユーザ", False)]


@pytest.mark.parametrize(
    ("style", "text"),
    [
        ({}, "サーバー %s %d のユーザ"),
        ({"spacing": "tight"}, "サーバー%s %dのユーザ"),
        ({"long-vowels": "keep"}, "サーバー %s %d のユーザー"),
        ({"long-vowels": "drop"}, "サーバ %s %d のユーザ"),
    ],
)
def test_spelling(style, text):
    assert "".join(ADAPTER.spell(PHRASE, style)) == text


def test_spelling_leaves_alone_what_it_must():
    words = [("データ", False), ("キー", False), ("エラー", False), ("ユーザー", True)]
    for vowels in ("keep", "drop"):
        assert ADAPTER.spell(words, {"long-vowels": vowels}) == [word for word, _ in words]
    glued = [("%s", True), (GLUE + "%d", True), ("、", False), ("%c", True)]
    assert "".join(ADAPTER.spell(glued, {})) == "%s%d、%c"


def test_punctuation():
    assert [ADAPTER.punctuate(mark, {}) for mark in ".？（“…"] == [*"。?(「…"]
    assert [ADAPTER.punctuate(mark, {"brackets": "full"}) for mark in "?(:"] == [*"？（："]
