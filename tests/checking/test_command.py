import json

QA = """msgid ""
msgstr "Language: ja\\nContent-Type: text/plain; charset=UTF-8\\n"

msgid "Do not close the window."
msgstr "ウィンドウを閉じてください。"

msgid "Hello, {name}."
msgstr "こんにちは、{名前}。"

msgid "Delete %d files."
msgstr "ファイルを削除します。"

msgid "Wait 30 seconds."
msgstr "3 秒待ちます。"

msgid "Open the bucket."
msgstr "バケツを開きます。"

msgid "Not translated yet."
msgstr ""
"""


def test_findings_gate_until_they_are_accepted(shalt, tmp_path):
    (tmp_path / "qa.po").write_text(QA)
    (tmp_path / "terms.tsv").write_text("bucket\tバケット\n")
    done = shalt("check", "qa.po", "--glossary", "terms.tsv", "--json", "--accept", "qa.po:4")
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == 1
    assert list(found[0]) == ["file", "line", "source", "target", "kind", "message"]
    assert {(each["line"], each["kind"]) for each in found} == {
        (7, "placeholder"),
        (10, "placeholder"),
        (13, "number"),
        (16, "glossary"),
    }
    done = shalt("check", "qa.po", "--only", "negation,number", "--skip", "number")
    assert (done.returncode, done.stdout) == (0, "")


def test_two_files_are_checked_together_for_consistency(shalt, tmp_path):
    rows = [
        ("Stop the server.", "サーバーを停止します。"),
        ("Start the server.", "サーバーを起動します。"),
        ("Stop the server.", "サーバを停止する。"),
    ]
    for side, name in enumerate(["en.json", "ja.json"]):
        texts = [row[side] for row in rows]
        (tmp_path / name).write_text(json.dumps({"steps": texts}, ensure_ascii=False, indent=1))
    lines = shalt("check", "--pair", "en.json", "ja.json").stdout.splitlines()
    assert [line.split(": ")[:2] for line in lines] == [
        ["ja.json:5", kind] for kind in ("inconsistent", "register", "spelling")
    ]


def test_keys_may_differ_in_role_and_labels_have_no_register(shalt, tmp_path):
    rows = {
        "a": ("Back", "戻る"),
        "b": ("Back", "末尾"),
        "c": ("Add a file", "ファイルを追加"),
        "d": ("Add a file", "ファイルの追加"),
        "e": ("Add a file", "画像を追加します"),
        "f": ("Add a file", "書類を追加"),
        "g": ("The disk seems to be full.", "ディスクがいっぱいのように見えます。"),
        "h": ("The server stops.", "サーバーが停止します。"),
        "i": ("Show the logs", "ログを表示する。"),
    }
    for side, name in enumerate(["en.json", "ja.json"]):
        (tmp_path / name).write_text(json.dumps({k: v[side] for k, v in rows.items()}, indent=1))
    [line] = shalt("check", "--pair", "en.json", "ja.json").stdout.splitlines()
    assert line.startswith("ja.json:7: inconsistent") and "“ファイルを追加”" in line


def test_bad_input_gets_one_message(shalt, tmp_path):
    assert "unknown kind 'typo'" in shalt("check", "a.po", "--only", "typo").stderr
    assert shalt("check", "absent.po").stderr == "shalt: absent.po: No such file or directory\n"
    (tmp_path / "shalt-accepted.jsonl").write_text("\n[1]\n")
    assert "shalt-accepted.jsonl:2: expected a JSON object" in shalt("check", "a.po").stderr


def test_verify_checks_a_file_as_it_is_translated(shalt, tmp_path):
    (tmp_path / "a.tsv").write_text("The server does not stop.\tサーバーは停止します。\n")
    (tmp_path / "en.json").write_text('{"a": "The server does not stop."}')
    shalt("learn", "a.tsv")
    done = shalt("translate", "--to", "ja", "--verify", "-i", "en.json", "-o", "ja.json")
    assert "verify: a negation is lost" in done.stderr
