from concurrent.futures import ThreadPoolExecutor

import pytest
from shalt.runtime.factors import Factors, compile_factors
from shalt.runtime.tallies import Tallies, compile_tallies

from shalt.runtime.cache import cached
from shalt.runtime.tables import Table, compile_table, read_table, write_table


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


def test_tallies_are_found_by_key(tmp_path):
    compile_tallies(tmp_path / "tallies", ((f"語 {n}", n, 1) for n in range(5000)))
    tallies = Tallies(tmp_path / "tallies")
    assert [tallies.get(f"語 {n}") for n in range(5000)] == [(n, 1) for n in range(5000)]
    assert {tallies.get(f"語 {n}") for n in range(5000, 9000)} == {(0, 0)}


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


def test_factors_scale_only_the_options_that_have_odds(tmp_path):
    rows = {"語 a": {"x": 2.0, "y": 0.5}, "b": {"x": 1.5, "z": 3.0}, "c": {}}
    compile_factors(tmp_path / "factors", rows.items())
    odds = {"x": 1.0, "y": 4.0, "w": 0.25}
    Factors(tmp_path / "factors").scale(odds, ["語 a", "absent", "b", "c"])
    assert odds == {"x": 3.0, "y": 2.0, "w": 0.25}
