import contextlib
import re
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest


class Server(httpx.Client):
    """A running `shalt serve`, and a client of it."""

    url: str
    pid: int
    log: Path

    def terms(self, **terms):
        pairs = [{"english": english, "japanese": each} for english, each in terms.items()]
        assert self.post("/v1/glossary", json={"terms": pairs}).is_success

    def taught(self):
        return [
            (each["english"], each["japanese"]) for each in self.get("/v1/cases").json()["cases"]
        ]


@contextlib.contextmanager
def serving(folder, *flags, db=None):
    log = folder / "server.log"
    command = [sys.executable, "-m", "shalt", "serve", "--port", "0", "--db", db or folder / "a.db"]
    with log.open("w") as output:
        process = subprocess.Popen([*command, *flags], stdout=output, stderr=output)
    try:
        while not (found := re.search(r"http://\S+", log.read_text())):
            assert process.poll() is None, log.read_text()
            time.sleep(0.05)
        with Server(base_url=found[0], timeout=120, trust_env=False) as server:
            server.url, server.pid, server.log = found[0], process.pid, log
            yield server
    finally:
        process.terminate()
        process.wait(60)
    assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture
def serve():
    return serving


@pytest.fixture(scope="session")
def running(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def server(running):
    """As it is with no flags. What a test teaches it is forgotten afterwards."""
    yield running
    if cases := running.get("/v1/cases?limit=1000").json()["cases"]:
        running.post("/v1/forget", json={"ids": [case["id"] for case in cases]})
    if terms := running.get("/v1/glossary").json()["terms"]:
        running.patch("/v1/glossary", json={"remove": terms})
    for file in running.get("/v1/editor/files").json()["files"]:
        running.delete(f"/v1/editor/files/{file['id']}")


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    """Two workers, keys, and every option that opens or narrows it."""
    flags = """--workers 2 --api-key curator-secret --read-only-key reader-secret --echo-unsupported
    --allow-origin https://tool.example --allow-host shalt.example --queue 0 --keep-files 1"""
    with serving(tmp_path_factory.mktemp("guarded"), *flags.split()) as server:
        yield server
