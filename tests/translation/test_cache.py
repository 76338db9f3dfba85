from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from shalt.cases.clues import Clues, Fitted, write_clues
from shalt.cases.ngrams import Ngrams, read_ngrams
from shalt.learning.ngrams import write_ngrams
from shalt.runtime.cache import cached
from shalt.runtime.keyed import hash_of
from shalt.runtime.tables import Table, compile_table, read_table, write_table

PHRASES = ("open", "file"), ("press", "key")


@pytest.fixture
def table_file(tmp_path, monkeypatch):
    monkeypatch.setenv("SHALT_CACHE", str(tmp_path / "cache"))
    write_table(tmp_path / "rows.xz", [(f"key {n}", {"n": n}) for n in range(600)])
    return tmp_path / "rows.xz"


def test_rows_are_found_by_key_and_by_prefix(table_file):
    table = read_table(table_file)
    assert [table.get(key) for key in ("key 7", "key", "", "k" * 900)] == [
        {"n": 7},
        None,
        None,
        None,
    ]
    assert len(list(table.items("key "))) == 600
    assert [key for key, _ in table.items("key 59")] == [
        "key 59",
        *(f"key 59{n}" for n in range(10)),
    ]


def test_rows_are_found_by_prefix_anywhere_in_a_large_table(tmp_path):
    rows = {f"{n:04}": "語" * (40_000 if n % 97 == 0 else n % 300) for n in range(1000)}
    compile_table(tmp_path / "large", rows.items())
    table = Table(tmp_path / "large")
    assert all(table.get(key) == value for key, value in rows.items())
    for prefix in ("", "1", *(f"{n:03}" for n in range(100))):
        wanted = [row for row in rows.items() if row[0].startswith(prefix)]
        assert list(table.items(prefix)) == wanted


def test_an_empty_table_has_no_rows(tmp_path):
    compile_table(tmp_path / "empty", [])
    table = Table(tmp_path / "empty")
    assert (table.get("key"), list(table.items())) == (None, [])


def test_ngrams_prefer_what_they_have_seen(table_file):
    units = [f"<s> {verb} the {noun} {n}".split() for n in range(9) for verb, noun in PHRASES]
    write_ngrams(path := table_file.with_name("ngrams.xz"), units)
    score = Ngrams(read_ngrams(path), {}).score
    assert score(("open", "the", "file")) > score(("open", "the", "key")) > score(("zork",) * 3)


def test_a_damaged_cache_is_made_again(table_file):
    read_table(table_file)
    (compiled,) = (table_file.parent / "cache").iterdir()
    compiled.write_bytes(compiled.read_bytes()[:5000])
    assert read_table(table_file).get("key 599") == {"n": 599}


def test_a_cache_that_cannot_be_written_is_done_without(table_file, monkeypatch):
    monkeypatch.setenv("SHALT_CACHE", str(table_file / "not a folder"))
    assert read_table(table_file).get("key 1") == {"n": 1}


def test_first_runs_at_once_agree(table_file):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: read_table(table_file).get(f"key {n}")["n"], range(4))) == [
            0,
            1,
            2,
            3,
        ]
    assert len(list((table_file.parent / "cache").iterdir())) == 1


def test_a_value_is_built_once_for_its_key(table_file):
    assert [cached("value", key, lambda n=n: n) for n, key in enumerate("aab")] == [0, 0, 2]


def test_clues_scale_only_the_options_that_have_odds(table_file):
    weights = [("語 a", "x", 0.8), ("語 a", "y", -0.8), ("b", "x", 0.4), ("b", "z", 1.2)]
    clues, options, values = zip(*weights, strict=True)
    columns = [*map(hash_of, clues)], [*map("xyz".index, options)], values
    write_clues(path := table_file.with_name("clues.xz"), [Fitted(*map(np.array, columns), "xyz")])
    odds = {"x": 1.0, "y": 4.0, "w": 0.25}
    Clues(path).scale(odds, ["語 a", "absent", "b"])
    assert odds == pytest.approx({"x": np.exp(1.2), "y": 4 * np.exp(-0.8), "w": 0.25})
