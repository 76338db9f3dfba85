import shutil
from collections import namedtuple
from pathlib import Path

import pytest

from shalt import ShaltError, Translator
from shalt.cli import app
from shalt.documents import Output, Settings, Stored, update_document

Done = namedtuple("Done", "status out err")
TAUGHT = {
    "Quit": "終了",
    "Export...": "書き出し...",
    "Cut && Paste": "切り貼り && 複写",
    "_Print": "刷る(_P)",
    "Feed the printer.": "プリンターに給紙してね。",
    "Run `lint` before every release.": "毎回のリリース前に `lint` を走らせてね。",
    "Press <b>Eject</b> twice.": "<b>取り出し</b>を二度押してね。",
    "Restart the server tomorrow.": "明日はサーバーを立ち上げ直してね。",
    "Choose a sign.": '記号は *星* | <角> & "引用" から選んでね。',
}


@pytest.fixture(scope="session")
def taught(tmp_path_factory):
    translator = Translator(tmp_path_factory.mktemp("documents") / "cases.db")
    translator.learn(TAUGHT)
    return translator


@pytest.fixture(scope="session")
def translated(taught):
    def translate(text, format, to="ja", previous="", **settings):
        data = text if isinstance(text, bytes) else text.encode()
        settings = Settings(to, **settings)
        output = Output(f"ja.{format}", Stored(previous.encode() or None))
        updated = update_document(taught, data, f"sample.{format}", settings, None, output)
        return updated.stored.output.decode()

    return translate


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, among the samples. Gives its status and output."""
    shutil.copytree(Path(__file__).with_name("samples"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHALT_DB", str(tmp_path / "cases.db"))

    def run(line):
        try:
            app(line.split(), prog_name="shalt")
        except ShaltError as error:
            return Done(1, capsys.readouterr().out, str(error))
        except SystemExit as exit:
            return Done(exit.code, *capsys.readouterr())

    return run
