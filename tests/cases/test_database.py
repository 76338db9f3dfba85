import contextlib
import shutil
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from shalt import CaseBase, ShaltError, Translator
from shalt.memory.location import locate
from shalt.memory.models import SCHEMA, Model
from shalt.memory.store import Lesson, Store, pack
from shalt.structures.records import Pair

# Stores 1,200 cases, and stops for good between two of its inserts.
STALLED_WRITER = """
import sys, time
import sqlalchemy as sa
from shalt.memory.location import locate
from shalt.memory.store import Lesson, Store
from shalt.structures.records import Pair

@sa.event.listens_for(sa.Engine, "after_cursor_execute")
def stall(connection, cursor, statement, *rest):
    if statement.lstrip().startswith(sys.argv[2]):
        print("writing", flush=True)
        time.sleep(60)

lessons = {Lesson(Pair(f"line {n}", f"{n} 行")): bytes(20_000) for n in range(1200)}
Store(locate(sys.argv[1])).add(lessons, "learner")
"""


def add(db, *texts):
    lessons = {Lesson(Pair(text, f"{text} です")): pack({}) for text in texts}
    return Store(locate(db)).add(lessons, "learner")


def test_reading_makes_no_file(tmp_path):
    Translator(tmp_path / "new" / "cases.db").translate("Open", "ja")
    assert CaseBase(tmp_path / "new" / "cases.db").list() == []
    assert list(tmp_path.iterdir()) == []


def test_the_migrations_give_the_models(db):
    with Store(locate(db)).database.writing() as session:
        context = MigrationContext.configure(session.connection())
        assert context.get_current_revision() == SCHEMA
        assert compare_metadata(context, Model.metadata) == []


def test_a_newer_database_is_refused_untouched(db):
    add(db, "kept")
    store = Store(locate(db))
    with store.database.writing() as session:
        session.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    for call in (lambda: add(db, "more"), lambda: Translator(db).translate("Open", "ja")):
        with pytest.raises(ShaltError, match="newer release"):
            call()
    assert [case.english for case in store.cases()] == ["kept"]


@pytest.mark.parametrize("damage", ["text", "pages", "foreign"])
def test_a_damaged_or_foreign_file_is_never_overwritten(tmp_path, damage):
    path = tmp_path / "cases.db"
    if damage == "foreign":
        sqlite3.connect(path).execute("CREATE TABLE recipes (name)").connection.close()
    else:
        add(path, "lost")
        whole = path.read_bytes()
        path.write_bytes(
            b"my notes\n" * 99 if damage == "text" else whole[:100] + b"\xff" * (len(whole) - 100)
        )
    before = path.read_bytes()
    for call in (lambda: add(path, "more"), lambda: Translator(path).translate("Open", "ja")):
        with pytest.raises(ShaltError, match=r"cases\.db.*untouched"):
            call()
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("stored", "moment"), [(["before"], "INSERT INTO cases"), ([], "CREATE TABLE terms")]
)
def test_a_killed_writer_leaves_the_database_as_before(db, stored, moment):
    if stored:
        add(db, *stored)
    with subprocess.Popen(
        [sys.executable, "-c", STALLED_WRITER, db, moment], stdout=subprocess.PIPE
    ) as writer:
        assert writer.stdout.readline() == b"writing\n"
        writer.send_signal(signal.SIGKILL)
    add(db, "after")
    assert [case.english for case in CaseBase(db).list()] == [*stored, "after"]


def test_writers_at_once_lose_and_double_nothing(db):
    batches = [["shared", *(f"writer {n} line {m}" for m in range(20))] for n in range(6)]
    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(lambda batch: add(db, *batch), batches)) == 121
    assert len(CaseBase(db).list()) == 121


def test_a_reader_does_not_wait_for_a_writer_and_the_file_alone_is_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("shalt.memory.database.WAIT_SECONDS", 1)
    cases = CaseBase(path := tmp_path / "cases.db")
    cases.add_terms({"tray": "受皿"})
    assert CaseBase(shutil.copy(path, tmp_path / "copy.db")).terms() == [("tray", "受皿")]
    with contextlib.closing(sqlite3.connect(path)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        assert Translator(path).translate("tray", "ja").text == "受皿"


@pytest.mark.parametrize("db", ["postgresql"], indirect=True)
def test_postgresql_in_another_encoding(db):
    import psycopg

    with psycopg.connect(db, autocommit=True) as connection:
        for encoding in ("SQL_ASCII", "EUC_JP"):
            name = f"{db.rpartition('/')[2]}_{encoding.lower()}"
            connection.execute(
                f"CREATE DATABASE {name} ENCODING {encoding} LOCALE 'C' TEMPLATE template0"
            )
            cases = CaseBase(f"{db}_{encoding.lower()}")
            cases.add_terms({"tray": "受皿"})
            assert cases.terms() == [("tray", "受皿")]
            if encoding == "EUC_JP":
                with pytest.raises(ShaltError, match="EUC_JP"):
                    cases.add_terms({"smile": "😀"})
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_a_password_stays_out_of_messages(tmp_path):
    with pytest.raises(ShaltError) as refusal:
        CaseBase(f"postgresql://user:secret@/cases?host={tmp_path}").list()
    assert "secret" not in str(refusal.value)
