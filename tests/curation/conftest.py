import pytest

from shalt import KnowledgeBase


@pytest.fixture
def base(tmp_path):
    return KnowledgeBase(tmp_path / "cases.db")


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return write
