import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.languages import adapter

SPANS = [
    "%s", "%-10.3f", "%(name)s", "%2$s", "%lu", "%1", "{0}", "{user_name}", "{{ item.title }}",
    "${HOME}", "$PATH", "`git log -p`", "--no-color", "max_size", "readFile()", "ls(1)",
    "C:\\Temp\\a.txt", "/var/log/app.log", "~/.config", "https://example.org/a?b=c&d=e#f",
    "me@example.org", "👩‍💻", "🇯🇵", "v2.10.3", "1,024", "-3.5", "12:30", "<path>", "[X25X]",
    "Привет", "std::vector", "a[i]", "\x1b[1m", "=SUM(A1:B6; MAX(C1; 2))",
]  # fmt: skip
FRAMES = {
    "ja": ["Send {} to the server.", "{} was not found", "If you delete {}, restart it (see {})."],
    "en": [
        "{} をサーバーに送信します。",
        "{}が見つかりません",
        "{} を削除した場合 ({} を参照)、再起動します。",
    ],
}


@pytest.mark.parametrize("to", FRAMES)
def test_spans_come_back_byte_for_byte(translator, to):
    cases = [(span, frame.replace("{}", span)) for span in SPANS for frame in FRAMES[to]]
    results = translator.translate_many([text for _, text in cases], to)
    damaged = [
        (text, result.text)
        for (span, text), result in zip(cases, results, strict=True)
        if result.text.count(span) != text.count(span)
    ]
    assert damaged == []


@pytest.mark.parametrize(
    ("to", "text"),
    [
        ("ja", "Removed %d entries from %s."),
        ("ja", "Cannot read the header of %s in %x before %d."),
        ("ja", "Keep %s (%d) if %f is missing."),
        ("ja", "Run {} after you edit {:>4}."),
        ("en", "%s の %d 行目に %x があります。"),
        ("en", "%s に %d をコピーできません"),
        ("en", "「%s」を開く前に %d を設定します。"),
    ],
)
def test_unnumbered_placeholders_keep_their_order(translator, to, text):
    found = re.compile(r"%\S*?[sdxf]|\{.*?\}")
    assert found.findall(translator.translate(text, to).text) == found.findall(text)


def test_placeholders_are_numbered_where_the_format_allows(translator):
    text = "Restart %s after you edit %d."
    numbered = translator.translate(text, "ja", style={"placeholders": "numbered"}).text
    assert re.findall(r"%\S*?[sd]", numbered) == ["%2$d", "%1$s"]
    assert "%2$zu" in translator.translate(text.replace("%d", "%zu"), "ja").text


@pytest.mark.parametrize(
    ("text", "number"), [("上限は2万5000行です。", "25,?000"), ("ＩＤは１２です。", "12")]
)
def test_numbers_keep_their_value(translator, text, number):
    assert re.search(number, translator.translate(text, "en").text)


WORDS = st.sampled_from([
    "open", "the", "file", "not", "if", "of", "and", "ファイル", "を", "の", "削除", "しない",
    "、", "。", ",", ".", ":", "(", ")", "「", "」", '"', "'", "-", "→", "\t", "\ue000", "…",
    "%s", "%d", "7", "a_b",
])  # fmt: skip


@settings(max_examples=150)
@given(st.lists(WORDS, max_size=14), st.sampled_from(["ja", "en"]))
def test_no_word_salad_loses_a_span_or_reorders_placeholders(translator, words, to):
    text = " ".join(words)
    kept = re.compile(r"%[sd]")
    result = translator.translate(text, to, source="en" if to == "ja" else "ja").text
    assert kept.findall(result) == kept.findall(text)
    assert [result.count(span) for span in ("7", "a_b")] == [
        text.count(span) for span in ("7", "a_b")
    ]
    assert result.strip() or not text.strip()


@settings(max_examples=150)
@given(st.text(max_size=30), st.sampled_from(["ja", "en"]))
def test_any_text_gives_some_text(translator, text, to):
    assert translator.translate(text, to).text.strip() or not text.strip()


@pytest.mark.parametrize("number", ["16", "%d"])
def test_the_native_counter_follows_small_numbers_only(number):
    assert adapter("ja").spell([(number, True), ("つ", False)], {})[1].strip() == "個"
    assert adapter("ja").spell([("3", True), ("つ", False)], {})[1].strip() == "つ"


def test_a_clause_that_moves_to_keep_the_order_leaves_no_comma_behind(translator):
    style = {"placeholders": "ordered"}
    text = translator.translate("Delete %s if %s exists.", "ja", style=style).text
    assert text.startswith("%s を")
