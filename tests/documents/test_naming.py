"""Where the translation of each file of a folder goes."""

import json

import pytest

from shalt import ShaltError
from shalt.documents.naming import outputs_of


def named(tmp_path, names, output="app", held="", to="ja", folder="app"):
    (folder := tmp_path / folder).mkdir(exist_ok=True)
    output, files = tmp_path / output, [folder / each for each in names.split()]
    existing = files if output == folder else [output / each for each in held.split()]
    found = outputs_of(files, folder, existing, output, to)
    return " ".join(f"{a.relative_to(folder)}>{b.relative_to(output)}" for a, b in found.items())


@pytest.mark.parametrize(
    ("source", "beside", "apart"),
    [
        ("X.resx", "X.ja.resx", "X.ja.resx"),
        ("m.properties", "m_ja.properties", "m_ja.properties"),
        ("app_en_US.ts", "app_ja.ts", "app_ja.ts"),
        ("en.json", "ja.json", "ja.json"),
        ("en-US/base.ftl", "ja/base.ftl", "ja/base.ftl"),
        ("values/strings.xml", "values-ja/strings.xml", "values-ja/strings.xml"),
        ("Base.lproj/a.strings", "ja.lproj/a.strings", "ja.lproj/a.strings"),
        ("knowledge-base.md", "knowledge-base.ja.md", "knowledge-base.md"),
        ("app.pot", "ja.po", "app.pot"),
        ("a.xcstrings", "a.xcstrings", "a.xcstrings"),
    ],
)
def test_a_translation_is_named_as_its_platform_expects(tmp_path, source, beside, apart):
    assert named(tmp_path, source) == f"{source}>{beside}"
    assert named(tmp_path, f"{source} {beside}").split() == [f"{source}>{beside}"]
    assert named(tmp_path, source, "out") == f"{source}>{apart}"


def test_names_that_are_there_already_stay(tmp_path):
    assert named(tmp_path, "X.resx X.en.resx X.ja-JP.resx") == "X.resx>X.ja-JP.resx"
    assert named(tmp_path, "en.json", "out", held="en.json") == "en.json>en.json"
    assert named(tmp_path, "X.resx", "ja") == "X.resx>X.resx"
    assert named(tmp_path, "a.md", "ja", folder="ja") == "a.md>a.md"
    assert named(tmp_path, "a.md", "app-ja", folder="app-ja") == "a.md>a.ja.md"
    assert named(tmp_path, "en.json ja.json", to="en") == "ja.json>en.json"


@pytest.mark.parametrize("folder", ["en", "values", "Base.lproj"])
def test_a_folder_of_sources_takes_no_translations(tmp_path, folder):
    with pytest.raises(ShaltError, match="it holds the sources"):
        named(tmp_path, "a.json", folder, folder=folder)


def test_a_project_translates_a_folder_beside_its_sources(shalt, tmp_path):
    (source := tmp_path / "app/en.json").parent.mkdir()
    source.write_text(text := '{"a": "Open the file."}')
    (tmp_path / "shalt.toml").write_text('to = "ja"\n[[files]]\nsource = "app"\noutput = "app"\n')
    assert shalt("translate").returncode == 0 and source.read_text() == text
    assert not json.loads(source.with_stem("ja").read_bytes())["a"].isascii()
