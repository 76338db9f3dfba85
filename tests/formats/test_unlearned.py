"""What a file holds that is no approved pair, and pairs that are easily misread."""

import tracemalloc
from pathlib import Path

import openpyxl
import pytest

from shalt import ShaltError
from shalt.formats.pairs import entries_in, read_pairs, refuse

SAMPLES = Path(__file__).with_name("samples")


@pytest.mark.parametrize(
    ("name", "pairs"),
    [
        ("header-row.tsv", {"Save": "保存", "English": "日本語", "Help": "ヘルプ"}),
        (
            "excel-quoted.tsv",
            {
                'Click "Save".': "「保存」をクリックします。",
                "Line one\nLine two": "一行目\n二行目",
                "Quit": "終了",
            },
        ),
        ("po-octal-learn.po", {"Open": "開く"}),
        ("tbx-status.tbx", {"server": "サーバー", "user": "ユーザー", "key": "キー"}),
        ("tbx3-dct.tbx", {"server": "サーバー"}),
        ("tmx-ut.tmx", {"Bold": "太字"}),
        ("xliff-half-segmented.xlf", {}),
        ("xliff-unapproved.xlf", {}),
    ],
)
def test_samples(name, pairs):
    assert list(read_pairs(SAMPLES / name, refuse)) == list(pairs.items())


def test_english_may_quote_japanese():
    [entry] = entries_in("Select 日本語 (にほんご)\t選択\n".encode(), "a.tsv", refuse)
    assert entry.japanese == "選択"


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.py", "import os\n\nprint(1, 2)\n" * 50), ("a.txt", "One line.\nもう一行。\n" * 50)],
)
def test_a_file_in_no_format_gets_one_message(name, text):
    with pytest.raises(ShaltError, match="not a table"):
        list(entries_in(text.encode(), name, pytest.fail))


def test_a_workbook_takes_no_memory_for_its_empty_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (*range(1, 100), 20_000):
        for column, text in ((1, f"row {row}"), (2, "行"), (16_000, "note")):
            book.active.cell(row, column, text)
    book.save(tmp_path / "a.xlsx")
    tracemalloc.start()
    try:
        assert len(list(read_pairs(tmp_path / "a.xlsx", refuse, columns="1,2"))) == 100
        assert tracemalloc.get_traced_memory()[1] < 8 * 100 * 16_000 / 2
    finally:
        tracemalloc.stop()
