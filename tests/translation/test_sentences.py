"""Meaning checks. The sentences, patterns and translations are model-written.

Columns: phenomenon, target language, source, patterns that must all match (joined by " && "),
a pattern that must not match, one good translation.
"""

import re
from pathlib import Path

import pytest

ROWS = [
    line.split("\t")
    for line in Path(__file__).with_name("sentences.tsv").read_text(encoding="utf-8").splitlines()
]


KNOWN_FAULTS = {
    "Open the file and then print it.": "most manuals print to the screen",
    "削除する行を選択してください。": "the cases choose a bare plural",
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row[1]}-{row[0]}")
def test_meaning_is_kept(translator, row, request):
    _, to, source, required, forbidden, _ = row
    if source in KNOWN_FAULTS:
        request.applymarker(pytest.mark.xfail(reason=KNOWN_FAULTS[source], strict=True))
    text = translator.translate(source, to).text
    if to == "ja":
        text = text.replace(" ", "")
    else:
        assert not re.search(r"[\u3040-\u9fff]", text)
    assert not (forbidden and re.search(forbidden, text, re.IGNORECASE))
    for pattern in required.split(" && "):
        assert re.search(pattern, text, re.IGNORECASE), text


@pytest.mark.parametrize(
    ("text", "unwanted"),
    [
        ("安全リストにアドレスを追加します。", "complete"),
        ("興味ある方は連絡してください。", "interesting"),
        ("メニューの「保存」は無効です。", "from"),
        ("単体テストを実行します。", "standalone"),
    ],
)
def test_a_respelling_keeps_to_its_own_construction(translator, text, unwanted):
    assert unwanted not in translator.translate(text, to="en").text
