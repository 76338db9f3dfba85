from concurrent.futures import ThreadPoolExecutor

import pytest

from shalt.formats.cache import cached
from shalt.formats.tables import read_table, write_table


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
