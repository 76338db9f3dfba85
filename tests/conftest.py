import os
import subprocess
import sys
import uuid

import pytest
from hypothesis import settings

from shalt import Translator

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_real_database(tmp_path_factory):
    """No test reads or writes the database of whoever runs it."""
    os.environ["SHALT_DB"] = str(tmp_path_factory.mktemp("default") / "absent.db")


@pytest.fixture(scope="session")
def translator(tmp_path_factory):
    """It has learned nothing, and no test teaches it."""
    return Translator(tmp_path_factory.mktemp("shared") / "absent.db")


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        yield str(tmp_path / "cases.db")
        return
    server = os.environ.get("SHALT_TEST_POSTGRESQL")
    if not server:
        pytest.skip("no PostgreSQL server: set SHALT_TEST_POSTGRESQL to the URL of one")
    import psycopg

    name = f"shalt_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{server.rpartition('/')[0]}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def shalt(tmp_path):
    """Runs the command line in a scratch folder, with a database of its own."""

    def run(*arguments, input=None, **environment):
        done = subprocess.run(
            [sys.executable, "-m", "shalt", *map(str, arguments)],
            input=input.encode() if isinstance(input, str) else input or b"",
            capture_output=True,
            cwd=tmp_path,
            env={**os.environ, "SHALT_DB": str(tmp_path / "cases.db"), **environment},
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


def pytest_collection_modifyitems(items):
    """The manual's examples take a third of the time, so one worker starts on them at once."""
    items.sort(key=lambda item: item.path.name != "test_manual.py")
