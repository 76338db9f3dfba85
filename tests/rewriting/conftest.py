import pytest

from shalt.rewriting import Grammar


@pytest.fixture
def load(tmp_path):
    """Makes a grammar of some text: `load(text)`, or `load(gwl=text)`, or both in one folder."""

    def load(grade=None, gwl=None, **options):
        for suffix, text in (("grade", grade), ("gwl", gwl)):
            if text is not None:
                (tmp_path / f"rules.{suffix}").write_text(text, encoding="utf-8")
        return Grammar(tmp_path, **options)

    return load
