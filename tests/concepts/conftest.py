import pytest

from shalt import Translator


@pytest.fixture
def layered(tmp_path):
    """Makes a translator with these files in a folder of knowledge."""

    def make(files, **options):
        for name, text in files.items():
            path = tmp_path / "kb" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return Translator(tmp_path / "absent.db", kb=tmp_path / "kb", **options)

    return make
