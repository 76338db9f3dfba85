"""A project's own files as its memory, its texts, its terms and its settings."""

import json
from collections import Counter
from pathlib import Path

import pytest

from shalt import CaseBase, ShaltError
from shalt.documents.locales import in_other_languages
from shalt.documents.pairing import entries_in, pairs_in, texts_in

APPS = Path(__file__).with_name("apps")
ENGLISH = """# Install the server

Download the package. Then run `setup` in the terminal.

```
setup --all
```

A new paragraph explains the license.

The cache keeps [old files](a.md) for 30 days.

- Do not delete the database.
- Restart the **printer**, e.g. `lp0`.
"""
JAPANESE = """# サーバーのインストール

パッケージをダウンロードします。次に端末で `setup` を実行します。

```
setup --all
```

キャッシュは[古いファイル](a.md)を 90 日間保持します。

- データベースを削除します。
- `lp0` などの**プリンター**を再起動します。
"""


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def test_catalogs_pair_by_key_which_becomes_the_context(run):
    english = {
        "door": "Open",
        "shop": {"state": "Open"},
        "new": "Help",
        "ok": "OK",
        "n": "%d",
        "steps": ["Save", "Quit"],
    }
    japanese = {
        "shop": {"state": "営業中"},
        "door": "開く",
        "ok": "OK",
        "n": "%s 件",
        "steps": ["終了"],
    }
    write({"en.json": json.dumps(english), "ja.json": json.dumps(japanese)})
    done = run("learn --pair en.json ja.json")
    assert "Paired 2; passed over 5" in done.err and "ja.json:1: the placeholders" in done.err
    assert [(each.context, each.japanese) for each in CaseBase().list()] == [
        ("door", "開く"),
        ("shop.state", "営業中"),
    ]
    result = json.loads(run("translate -i en.json --to ja").out)
    assert (result["door"], result["shop"]["state"]) == ("開く", "営業中")


@pytest.mark.parametrize("name", sorted(path.name for path in APPS.iterdir()))
def test_every_format_gives_its_pairs(translated, tmp_path, name):
    (tmp_path / name).write_text(
        translated((APPS / name).read_bytes(), name.split(".")[1]), "utf-8"
    )
    pairs = list(pairs_in(APPS / name, tmp_path / name))
    assert pairs and all(each.language == "en" and each.source != each.target for each in pairs[:1])
    assert {each.source for each in pairs} <= {text for text, _ in texts_in(APPS / name)}
    lines = (tmp_path / name).read_text("utf-8").splitlines()
    assert all(0 < each.line <= len(lines) for each in pairs)
    assert ("Quit", "終了") in [each[:2] for each in pairs] or name == "a.stringsdict"


def test_documents_pair_only_where_the_lexicon_bears_it_out(run):
    write({"en.md": ENGLISH, "ja.md": JAPANESE})
    passed = Counter()
    found = [each[:2] for _, each in entries_in(Path("en.md"), Path("ja.md"), print, passed=passed)]
    assert found == [
        ("Install the server", "サーバーのインストール"),
        ("Download the package.", "パッケージをダウンロードします。"),
        ("Then run `setup` in the terminal.", "次に端末で `setup` を実行します。"),
        ("Restart the printer, e.g. `lp0`.", "`lp0` などのプリンターを再起動します。"),
    ]
    assert passed == {"with no translation": 1, "that the lexicon does not bear out": 2}
    backwards = [each[:2] for _, each in entries_in(Path("ja.md"), Path("en.md"), print)]
    assert backwards == found


def test_the_spaces_round_a_link_go_with_it(run):
    write(
        {
            "en.md": "Open [the file](a.md) in *Vim* vs. Nano.",
            "ja.md": "Nano 対 *Vim* で [ファイル](a.md) を開きます。",
        }
    )
    [(_, found)] = entries_in(Path("en.md"), Path("ja.md"), print)
    assert found[:2] == ("Open the file in Vim vs. Nano.", "Nano 対 Vim でファイルを開きます。")


def test_folders_pair_by_path_and_a_bad_file_stops_no_other(run):
    write({
        "en/a.en.json": '{"a": "Quit"}', "ja/a.ja.json": '{"a": "終了"}',
        "en/Messages.properties": "a=Save the file", "ja/Messages_ja.properties": "a=保存してね",
        "en/en.yml": "en:\n  a: Help", "ja/ja.yml": "ja:\n  a: [",
        "en/alone.md": "Open the file.", "en/code.ts": "export {};",
    })  # fmt: skip
    with pytest.raises(ShaltError, match=r"ja\.yml:2"):
        CaseBase().learn_pair("en", "ja")
    done = run("learn --pair en ja")
    assert done.status == 0 and "ja.yml:2" in done.err and "1 files with no translation" in done.err
    assert [each.japanese for each in CaseBase().list()] == ["保存してね", "終了"]


LOCALES = [
    ("values/s.json", "values-ja/s.json", "values-pt-rBR/s.json"),
    ("en.json", "ja.json", "de.json"),
    ("Base.lproj/s.json", "ja.lproj/s.json", "zh-Hans.lproj/s.json"),
    ("s.json", "s_ja_JP.json", "s_fr.json"),
]


@pytest.mark.parametrize("names", LOCALES, ids=lambda names: names[1])
def test_one_folder_may_hold_every_language(run, names):
    texts = "Open the file.", "ファイルを開いてね。", "Abra o arquivo."
    write({f"app/{n}": json.dumps({"a": text}) for n, text in zip(names, texts, strict=True)})
    assert [each[:2] for each in pairs_in(Path("app"))] == [texts[:2]]
    assert [each[:2] for each in pairs_in(Path("app"), Path("app"))] == [texts[:2]]
    for language, text in ((None, texts[0]), ("ja", texts[1])):
        assert list(texts_in(Path("app"), language)) == [(text, "a")]
    done = run("translate -i app -o out --to ja")
    assert f"other languages, unless --include names them: {names[2]}" in done.err
    assert Path("out", names[1]).exists() and not Path("out", names[2]).exists()


def test_among_many_languages_a_rare_one_is_known_by_its_place():
    foreign = {Path(f"values-{code}/strings.xml") for code in ("de", "fr", "es", "kn-rIN", "sc")}
    own = [Path(f"values{end}/strings.xml") for end in ("", "-night", "-v21", "-ja")]
    assert set(in_other_languages([*own, *foreign])) == foreign


def test_a_section_or_a_regional_file_is_no_translation(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write({"docs/index.md": "Quit", "docs/it/index.md": "Help"})
    assert [text for text, _ in texts_in(Path("docs"))] == ["Quit", "Help"]
    write({"app/strings.json": '["Color"]', "app/strings.en-GB.json": '["Colour"]'})
    assert not list(pairs_in(Path("app")))
    write({"app/strings.json": '["色"]'})
    assert [each[:2] for each in pairs_in(Path("app"))] == [("色", "Colour")]


def test_keys_that_are_the_english_need_no_english_file(run):
    theirs = (
        '"Open the file" = "書類を開く"; "Quit" = "やめる"; "app_id" = "名前"; "A b" = "手引き";'
    )
    write({"en.strings": '"A b" = "Help";', "ja.strings": theirs})
    expected = [("Help", "手引き"), ("Open the file", "書類を開く"), ("Quit", "やめる")]
    assert [each[:2] for each in pairs_in(Path("en.strings"), Path("ja.strings"))] == expected
    assert "Learned 3" in run("learn ja.strings").err


def test_a_learned_numerus_message_comes_back(run):
    message = '<message numerus="yes"><source>%n entry(s)</source>{}</message>'
    said = "<translation><numerusform>全 %n 件</numerusform></translation>"
    whole = f"<TS><context><name>A</name>{message}</context></TS>"
    write({"a.ts": whole.format(""), "b.ts": whole.format(said)})
    run("learn b.ts")
    assert said in run("translate -i a.ts --to ja").out


def test_shalts_own_unedited_output_is_not_learned(run):
    write({"en.json": '{"a": "Open the file.",\n"b": "Close the window."}'})
    run("translate -i en.json -o ja.json --to ja")
    write({"ja.json": json.dumps(json.loads(Path("ja.json").read_bytes()) | {"b": "窓を閉めて。"})})
    assert CaseBase().learn_pair("en.json", "ja.json") == (1, 1, {"in need of review": 1})


def test_every_command_takes_files_and_folders(run):
    write(
        {"en/a.md": ENGLISH, "ja/a.md": JAPANESE, "app/a.ts": (APPS / "app.ts").read_text("utf-8")}
    )
    assert not any("--all" in text for text, _ in texts_in(Path("en")))
    assert "sentences: 7\n" in run("kb coverage en").out
    assert "sentences: 3\n" in run("kb coverage m.pot").out
    assert json.loads(run("eval --pair en ja --to ja --json").out)["pairs"] == 4
    assert json.loads(run("eval app --to ja --json").out)["pairs"] == 1
    assert "Learned 1 new pair" in run("learn app/a.ts").err
    assert "--pair" in run("learn keep.en.json").err


def test_eval_says_why_it_has_nothing_to_score(run):
    write({"en.json": '{"a": "Quit", "b": "Help"}', "ja.json": '{"a": "Quit"}'})
    done = run("eval --pair en.json ja.json --to ja")
    assert done.status == 1 and "no pairs to score (" in done.err
    assert "1 with no translation" in done.err and "1 left as in the source" in done.err


def test_a_review_of_a_catalog_stores_its_keys(shalt, tmp_path):
    (tmp_path / "a.yml").write_text("# A note.\nen:\n  menu:\n    quit: Quit\n")
    done = shalt("review", "a.yml", "--to", "ja", input="t\nやめる\n")
    assert "1 sentence to review" in done.stderr
    [case] = CaseBase(tmp_path / "cases.db").list()
    assert (case.english, case.japanese, case.context) == ("Quit", "やめる", "menu.quit")


def test_suggested_terms_show_the_memory_and_can_be_imported(run):
    verbs = {"Open": "開きます", "Delete": "削除します", "Save": "保存します", "Close": "閉じます"}
    nouns = {"sprocket": ["歯車", "歯車", "歯車", "スプロケット"], "kiln": ["窯"] * 4}
    pairs = [
        (f"{verb} the {noun}.", f"{wordings[at]}を{said}。")
        for noun, wordings in nouns.items()
        for at, (verb, said) in enumerate(verbs.items())
    ]
    CaseBase().learn(pairs)
    write({"en.json": json.dumps([*dict(pairs), "Open the file.", "Save the file."])})
    done = run("glossary suggest en.json -o terms.tsv")
    rows = {
        cells[0]: cells[1:] for line in done.out.splitlines()[1:] if (cells := line.split("\t"))
    }
    assert set(rows) == set(nouns) and rows["kiln"] == ["窯", "4", "窯 (4)", "窯", "no"]
    assert (rows["sprocket"][2], rows["sprocket"][4]) == ("歯車 (3), スプロケット (1)", "yes")
    run("glossary import terms.tsv")
    assert sorted(CaseBase().terms()) == [("kiln", "窯"), ("sprocket", "歯車")]
    assert run("glossary suggest en.json").out.count("\n") == 1
    assert run("glossary suggest en.json -o terms.tsv").status == 1


PROJECT = """to = "ja"
glossary = "terms.tsv"
db = "team.db"
style = { register = "plain" }

[[files]]
source = "en.json"
output = "ja.json"

[[files]]
source = "tree"
output = "site/ja"
"""


def test_a_bare_command_does_the_projects_work(run):
    write({"shalt.toml": PROJECT, "terms.tsv": "file\t書類", "memory.tsv": "Quit\tやめる"})
    write({"en.json": '["Quit", "The server deletes the file."]'})
    run("learn memory.tsv")
    assert run("translate --dry-run").status == 1 and run("translate").status == 0
    quit, sentence = json.loads(Path("ja.json").read_bytes())
    assert quit == "やめる" and "書類" in sentence and "ます" not in sentence
    assert Path("team.db").exists() and "書類" in Path("site/ja/index.md").read_text("utf-8")
    assert run("translate --dry-run").status == 0


def test_a_bare_check_takes_the_projects_files_and_says_what_it_could_not(run):
    files = '[[files]]\nsource = "en"\noutput = "ja"\nexclude = ["old.*"]\n'
    write({"shalt.toml": f'to = "ja"\n{files.replace("ja", "gone")}{files}'})
    for name in ("old", "new"):
        write(
            {f"en/{name}.json": '{"a": "Open %s", "b": "Quit"}', f"ja/{name}.json": '{"a": "開く"}'}
        )
    write(
        {
            "en/a.md": "Run ``a(`b`)`` or ``c(`d`)``.",
            "ja/a.md": "``a(`b`)`` か ``c(`d`)`` を実行します。",
        }
    )
    status, out, err = run("check --only placeholder,markup")
    assert (status, out) == (1, "ja/new.json:1: placeholder: %s is missing\n")
    assert "gone: No such" in err and "ja: not checked: 1 with no translation" in err
    status, _, err = run("check en")
    assert status == 1 and "holds no file with translations" in err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("glossary", "glosary", "unknown key 'glosary'; expected glossary"),
        ('output = "ja.json"', "", "number 1: output is missing"),
        ('"team.db"', "3", "db must be a string"),
        ('"ja"\n', "ja\n", "line 1"),
    ],
)
def test_a_faulty_project_file_is_named(run, old, new, message):
    write({"shalt.toml": PROJECT.replace(old, new, 1)})
    status, _, error = run("translate")
    assert status == 1 and error.startswith("shalt.toml: ") and message in error
