import pytest

from shalt import Translator
from shalt.documents import Output, Settings, Stored, update_document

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
