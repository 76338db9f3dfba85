import contextlib
import sqlite3
from pathlib import Path

from shalt import CaseBase, Translator


def test_a_database_of_the_first_release_opens_whole(tmp_path):
    db = tmp_path / "cases.db"
    with contextlib.closing(sqlite3.connect(db)) as connection:
        connection.executescript(Path(__file__).with_name("first-release.sql").read_text("utf-8"))
    text = Translator(db).translate("Move the brush from the bucket to the blick.", "ja").text
    assert [word in text for word in ("絵筆", "保管庫", "画布")] == [True] * 3
    assert [(case.english, case.origin) for case in CaseBase(db).list()] == [
        ("Delete the brush.", "memory.tsv")
    ]
